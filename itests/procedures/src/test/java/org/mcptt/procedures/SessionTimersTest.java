package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.Delivery;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Site;

/** RFC 4028. */
class SessionTimersTest extends Rig {
    private Phone ann;
    private Phone bob;

    @BeforeEach
    void fleet() {
        site.chat("yard", "ann");
        site.prearranged("fire", Site.setting("on-network-hang-timer", "PT9H"), "ann", "bob");
        ann = user("ann", "fire");
        bob = user("bob", "fire");
    }

    private Line join(String sessionExpires) {
        return ann.call(ann.invite("chat", "yard")
                .with("Supported", "timer")
                .with("Session-Expires", sessionExpires)
                .with("Allow", "INVITE, UPDATE"));
    }

    @Test
    void anIntervalBelowTheMinimumIsRefused() {
        Exchange refused = join("89").opening;
        assertThat(refused.status() + " " + refused.header("Min-SE")).isEqualTo("422 90");
    }

    @Test
    void aSessionLivesByItsRefreshesAndEndsWithoutThem() {
        Line call = join("120");
        seconds(60);
        assertThat(call.send(call.request("UPDATE").with("Supported", "timer").with("Session-Expires", "120"))
                        .header("Session-Expires"))
                .isEqualTo("120;refresher=uac");

        seconds(87);
        assertThat(call.received).isEmpty();
        seconds(1);

        assertThat(call.wasHungUp()).isTrue();
        assertThat(relay.open).isEmpty();
    }

    @Test
    void asRefresherWeUpdateAtHalfTime() {
        Line call = join("120;refresher=uas");
        assertThat(call.opening.header("Session-Expires")).isEqualTo("120;refresher=uas");

        seconds(180);

        assertThat(call.received)
                .extracting(delivery -> delivery.request.method() + ' ' + delivery.header("Session-Expires"))
                .hasSize(3)
                .containsOnly("UPDATE 120;refresher=uac");
    }

    @Test
    void aPeerWithoutTimersIsRefreshedByReinviteWithTheSameOffer() {
        Line call = ann.chat("yard");
        assertThat(call.opening.header("Require")).isEmpty();

        seconds(900);

        assertThat(call.opening.body()).contains(call.last("INVITE").body());
        assertThat(call.last("ACK").header("CSeq")).isEqualTo("1 ACK");
    }

    @Test
    void aRadioThatHasVanishedIsFoundByTheRefresh() {
        join("120;refresher=uas");
        ann.silent = true;

        seconds(60 + 32);

        assertThat(relay.open).isEmpty();
    }

    @Test
    void aRefreshThatFailsForAMomentIsTriedAgain() {
        Line call = join("120;refresher=uas");
        ann.silent = true;
        seconds(60);
        call.last("UPDATE").reply(SipResponse.of(503));
        ann.silent = false;

        seconds(100);

        assertThat(call.wasHungUp()).isFalse();
    }

    @Test
    void anInvitationRefusedWith422IsSentAgainWithTheLongerInterval() {
        bob.ringing();
        Line call = ann.prearranged("fire");
        bob.rings = false;

        bob.invitation().invitation.reply(SipResponse.of(422).with("Min-SE", "3600"));

        Delivery second = bob.invitation().invitation;
        assertThat(List.of(second.header("CSeq"), second.header("Session-Expires"), second.header("Min-SE")))
                .containsExactly("2 INVITE", "3600", "3600");
        assertThat(call.outcome()).isEqualTo("200");
    }

    @Test
    void theLargestIntervalOverflowsNoTimer() {
        Line call = join("99999999999999999999999");
        assertThat(call.opening.header("Session-Expires")).isEqualTo("4294967295;refresher=uac");

        seconds(3600);

        assertThat(call.received).isEmpty();
    }
}
