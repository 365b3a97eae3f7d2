package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;

/** RFC 3262, on both legs of a private call. */
class ReliableProvisionalsTest extends Rig {
    private Phone ann;
    private Phone bob;

    @BeforeEach
    void fleet() {
        ann = privateCaller("ann");
        bob = privateCaller("bob").ringing();
        configure("call.invitation-seconds", "60");
    }

    private Line callRequiringThem() {
        return ann.with("Require", "100rel").privately("bob");
    }

    private Exchange prack(Line call, long sequence, String acknowledged) {
        return send(SipRequest.of("PRACK", Phone.PARTICIPATING)
                .with(call.opening.responses().get(0).headers().only("From", "To", "Call-ID"))
                .with("CSeq", sequence + " PRACK")
                .with("RAck", acknowledged));
    }

    private static List<Long> numbers(Line call) {
        return call.opening.responses().stream()
                .flatMap(response -> response.headers().seconds("RSeq").stream())
                .toList();
    }

    @Test
    void ringingIsRepeatedUntilItsPrackAndTheNextWaitsItsTurn() {
        Line call = callRequiringThem();
        assertThat(call.opening.responses().get(0).headers().first("Require")).contains("100rel");
        long first = numbers(call).get(0);
        bob.invitation().invitation.reply(SipResponse.of(180));
        seconds(1.5);
        assertThat(numbers(call)).containsExactly(first, first, first);
        assertThat(prack(call, 2, (first + 1) + " 1 INVITE").status()).isEqualTo(481);
        assertThat(prack(call, 3, first + " 1 INVITE").status()).isEqualTo(200);
        assertThat(numbers(call)).endsWith(first, first + 1);
        bob.invitation().answer();
        assertThat(call.ack().outcome()).isEqualTo("200");
        seconds(10);
        assertThat(numbers(call)).hasSize(4);
        assertThat(prack(call, 4, (first + 1) + " 1 INVITE").status()).isEqualTo(200);
        bob.invitation().hangUp();
    }

    @Test
    void withNoPrackTheCallIsGivenUp() {
        Line call = callRequiringThem();
        seconds(32);
        assertThat(call.outcome()).isEqualTo("504");
        assertThat(bob.invitation().invitation.cancelled).isTrue();
    }

    @Test
    void aCallerWhoOnlySupportsThemIsSparedThem() {
        Line call = ann.with("Supported", "100rel").privately("bob");
        assertThat(call.opening.responses()).extracting(SipResponse::status).containsExactly(180);
        assertThat(numbers(call)).isEmpty();
    }

    @Test
    void aCalleeWhoInsistsGetsOnePrackForEachAndItsEarlyAnswerCounts() {
        Line call = ann.privately("bob");
        bob.invitation().invitation.reply(SipResponse.of(421).with("Require", "100rel"));
        Line callee = bob.invitation();
        assertThat(callee.invitation.header("Supported")).contains("100rel", "timer");
        SipResponse early = new SipResponse(
                        183, callee.acceptance().headers(), callee.acceptance().body())
                .with("Require", "100rel")
                .with("RSeq", 7)
                .with("Record-Route", "<sip:scscf.example.org;lr>");
        callee.invitation.reply(early);
        callee.invitation.reply(early);
        assertThat(callee.all("PRACK"))
                .singleElement()
                .extracting(prack -> prack.header("RAck") + ' ' + prack.header("CSeq") + ' ' + prack.header("Route"))
                .isEqualTo("7 2 INVITE 3 PRACK <sip:scscf.example.org;lr>");
        callee.invitation.reply(callee.acceptance().withBody(Body.EMPTY));
        assertThat(call.ack().outcome()).isEqualTo("200");
        assertThat(callee.wasHungUp()).isFalse();
    }
}
