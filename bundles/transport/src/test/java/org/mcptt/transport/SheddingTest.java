package org.mcptt.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.load.Pressure;

/** A server that is overloaded refuses from the text alone. */
class SheddingTest extends TransportFixture implements Pressure {
    private volatile boolean overloaded = true;

    @Override
    public boolean refusesNewWork(Duration waited) {
        return overloaded;
    }

    private String invite(String branch, String body) {
        return options("UDP", branch)
                        .replace("OPTIONS", "INVITE")
                        .replace(
                                "Content-Length: 0",
                                "Contact: <sip:a@127.0.0.1>\nContent-Type: text/plain\nContent-Length: "
                                        + body.length())
                + body;
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<emergency-ind><mcpttBoolean>false</mcpttBoolean></emergency-ind>"})
    void ordinaryNewWorkGets500AndItsAckGoesNoFurther(String body) throws Exception {
        peer.send(invite("1", body), port);
        assertThat(peer.receive())
                .startsWith("SIP/2.0 500 ")
                .contains("Retry-After: 1\r\n", "branch=z9hG4bK1\r\n", "CSeq: 1 INVITE\r\n");
        peer.send(
                options("UDP", "1")
                        .replace("OPTIONS", "ACK")
                        .replace("To: <sip:b@example.org>", "To: <sip:b@example.org>;tag=refused"),
                port);
        peer.send(options("UDP", "2"), port);
        assertThat(next(requests).request().method()).isEqualTo("OPTIONS");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<emergency-ind type=\"Normal\"><mcpttBoolean>true</mcpttBoolean></emergency-ind>",
                "<m:alert-ind><m:mcpttBoolean> 1 </m:mcpttBoolean>",
                "<imminentperil-ind>true<",
                "emergency%2Dind%3Etrue",
                "Content-Transfer-Encoding: base64"
            })
    void whatMayBeUrgentIsPassedOn(String body) throws Exception {
        peer.send(invite("1", body), port);
        assertThat(next(requests).request().method()).isEqualTo("INVITE");
    }

    @Test
    void aRequestInADialogAndTheRepetitionOfOneThatWasLetInAreNotRefused() throws Exception {
        overloaded = false;
        peer.send(invite("1", ""), port);
        assertThat(peer.receive()).startsWith("SIP/2.0 100 ");
        overloaded = true;
        peer.send(invite("1", ""), port);
        assertThat(peer.receive()).startsWith("SIP/2.0 100 ");
        peer.send(invite("2", "").replace("To: <sip:b@example.org>", "To: <sip:b@example.org>;tag=2"), port);
        assertThat(peer.receive()).startsWith("SIP/2.0 100 ").contains("z9hG4bK2");
    }

    @ParameterizedTest
    @CsvSource({"REGISTER, ''", "PUBLISH, ''", "MESSAGE, <alert-ind>false</alert-ind>"})
    void signInsAffiliationsAndCancellationsArePassedOn(String method, String body) throws Exception {
        peer.send(invite("1", body).replace("INVITE", method), port);

        assertThat(next(requests).request().method()).isEqualTo(method);
    }
}
