package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;

/** A party to an emergency private call whose leg may be dead is called again, and keeps that leg until it answers. */
class PrivateEmergencyRecoveryTest extends EmergencyRig {
    private static void assertHears(Line listener, Line talker) {
        listener.floorMessages();
        talker.press();
        assertThat(listener.floorMessages()).contains("TAKEN " + talker.phone.name);
    }

    @Test
    void anotherRadioRingsWhenTheFirstIsSilent() {
        Line call = ann.privately("bob");
        Line dead = bob.invitation();
        Phone pager = phone("pager");
        site.bind("pager", "bob", "auto");
        bob.ringing().silent = true;
        reinvite(call, EMERGENCY + ALERT);
        seconds(6);

        Line fresh = pager.invitation();
        assertThat(gist(fresh.invitation)).startsWith("ann emergency=true alert=true");
        assertThat(dead.wasHungUp()).isTrue();
        assertHears(fresh, call);
    }

    @Test
    void aRefusedInvitationLeavesTheOldLegInTheCall() {
        Line call = ann.privately("bob");
        Line old = bob.invitation();
        bob.ringing().silent = true;
        reinvite(call, EMERGENCY);
        old.last("INVITE").reply(SipResponse.of(500));
        bob.silent = false;
        seconds(3);
        assertThat(bob.invitations).hasSize(2);

        bob.invitation().invitation.reply(SipResponse.of(486));
        assertHears(old, call);
        seconds(7);
        assertThat(old.all("INVITE")).hasSize(2);
        assertThat(old.wasHungUp()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPartyThatRegistersAnewIsCalledBack(boolean callee) {
        Phone restarting = callee ? bob : ann;
        site.unbind(restarting.name);
        restarting.register("good-" + restarting.name, Phone.FOREVER);
        Line call = ann.privately("bob");
        Line answered = bob.invitation();
        reinvite(call, EMERGENCY);
        int before = restarting.invitations.size();
        restarting.silent = true;
        restarting.register("good-" + restarting.name, Phone.FOREVER);
        seconds(11);

        assertThat(restarting.invitations).hasSize(before + 1);
        assertHears(restarting.invitation(), callee ? call : answered);
    }

    @Test
    void theInvitationEndsWithTheEmergency() {
        Line call = ann.privately("bob");
        bob.ringing().silent = true;
        reinvite(call, EMERGENCY);
        seconds(6);
        reinvite(call, NO_EMERGENCY);

        assertThat(bob.invitations).hasSize(2);
        assertThat(bob.invitation().invitation.cancelled).isTrue();
    }
}
