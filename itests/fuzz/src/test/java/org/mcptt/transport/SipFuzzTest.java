package org.mcptt.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import gov.nist.core.CommonLogger;

/** Any datagram is a request that can be passed up, or one that can be refused. */
class SipFuzzTest {
    static {
        // As the stack does before it parses anything.
        CommonLogger.legacyLogger = new StackLog();
    }

    @FuzzTest(maxDuration = "60s")
    void datagram(byte[] bytes) {
        WireMessage.ofDatagram(bytes, 65_535)
                .filter(WireMessage::isRequest)
                .ifPresent(message -> message.requestFault()
                        .ifPresentOrElse(
                                fault -> assertThat(new String(JainMessages.refusal(message, fault, "host"), UTF_8))
                                        .startsWith("SIP/2.0 " + fault.status()),
                                () -> assertThat(message.toRequest().callId()).isNotNull()));
    }
}
