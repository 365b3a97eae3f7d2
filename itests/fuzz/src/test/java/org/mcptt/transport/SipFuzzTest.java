package org.mcptt.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import gov.nist.core.CommonLogger;
import java.util.Arrays;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.transport.message.LoadShedding;
import org.mcptt.transport.message.WireMessage;
import org.mcptt.transport.socket.MessageWriter;
import org.mcptt.transport.stack.StackLog;

/** Any datagram is refused, or is a message that can be passed up and that has only one reading. */
class SipFuzzTest {
    static {
        // As the stack does before it parses anything.
        CommonLogger.legacyLogger = new StackLog();
    }

    @FuzzTest(maxDuration = "10m")
    void datagram(byte[] bytes) {
        String text = new String(bytes, ISO_8859_1);
        if (LoadShedding.isOrdinaryNewWork(text)
                && LoadShedding.transactionOf(text).isPresent()) {
            LoadShedding.refusal(text, "host").ifPresent(refusal -> assertIsAResponse(refusal, 500));
        }
        WireMessage message = WireMessage.ofDatagram(bytes, 65_535).orElse(null);
        if (message != null && message.isRequest()) {
            message.requestFault()
                    .ifPresentOrElse(
                            fault -> assertIsAResponse(
                                    MessageWriter.refusal(
                                            message.fields,
                                            SipResponse.of(fault.status()).withWarning("host", fault.text())),
                                    fault.status()),
                            () -> assertHasOneReading(text, message));
        }
    }

    private static void assertIsAResponse(byte[] bytes, int status) {
        String text = new String(bytes, UTF_8);
        assertThat(text).startsWith("SIP/2.0 " + status);
        assertThat(text.replace("\r\n", "")).doesNotContain("\r", "\n", "\0");
    }

    /** A parser that ends lines at CR LF alone finds the same fields, and JAIN-SIP finds the same To tag. */
    private static void assertHasOneReading(String text, WireMessage message) {
        String head = text.replaceFirst("^[\r\n]+", "").split("\r\n\r\n", 2)[0];
        assertThat(head.replace("\r\n", "")).doesNotContain("\r", "\n", "\0");
        assertThat(Arrays.stream(head.split("\r\n(?![ \t])"))
                        .skip(1)
                        .map(line -> Header.longName(line.split("[ \t:]", 2)[0])))
                .containsExactlyElementsOf(
                        message.fields.all().stream().map(Header::name).toList());
        assertThat(message.toRequest().to().tag().isPresent())
                .isEqualTo(message.parsed().getToTag() != null);
    }
}
