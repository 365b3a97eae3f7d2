package org.mcptt.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import gov.nist.core.CommonLogger;
import org.mcptt.api.sip.SipResponse;

/** Any datagram is a request that can be passed up, or one that can be refused. */
class SipFuzzTest {
    static {
        // As the stack does before it parses anything.
        CommonLogger.legacyLogger = new StackLog();
    }

    @FuzzTest(maxDuration = "60s")
    void datagram(byte[] bytes) {
        String text = new String(bytes, ISO_8859_1);
        if (Shedding.isOrdinaryNewWork(text) && Shedding.transactionOf(text).isPresent()) {
            Shedding.refusal(text, "host")
                    .ifPresent(refusal -> assertThat(refusal).startsWith("SIP/2.0 500".getBytes(UTF_8)));
        }
        WireMessage.ofDatagram(bytes, 65_535)
                .filter(WireMessage::isRequest)
                .ifPresent(message -> message.requestFault()
                        .ifPresentOrElse(
                                fault -> assertThat(new String(
                                                WireText.refusal(
                                                        message.fields,
                                                        SipResponse.of(fault.status())
                                                                .withWarning("host", fault.text())),
                                                UTF_8))
                                        .startsWith("SIP/2.0 " + fault.status()),
                                () -> assertThat(message.toRequest().callId()).isNotNull()));
    }
}
