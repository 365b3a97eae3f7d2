package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.StandingLine;

/** Emergencies on pre-established sessions. */
class SessionEmergencyTest extends EmergencyRig {
    private static String urgently(String group) {
        return StandingLine.target(group, "<session-type>" + typeOf(group) + "</session-type>" + EMERGENCY, "", "");
    }

    @Test
    void aPlainReferIntoAnEmergencyIsToldOfIt() {
        call(ann, "yard", EMERGENCY);
        bob.invitation().hangUp();
        StandingLine session = new StandingLine(bob).start("chat", "yard");

        assertThat(gist(session.line.last("INVITE"))).isEqualTo("emergency=true / mcpttp.15");
    }

    @Test
    void aRefusedEmergencyLeavesTheSessionsCallAsItWas() {
        Line listener = bob.chat("yard");
        StandingLine session = new StandingLine(ann).start("chat", "yard");
        groups("", "allow-MCPTT-emergency-call");

        assertThat(session.refer(urgently("fire")).outcome()).startsWith("403 131");
        assertThat(session.told()).isEmpty();
        session.line.press();
        assertThat(listener.floorMessages()).endsWith("TAKEN ann");
    }

    @Test
    void anAcceptedEmergencyTakesTheSessionOver() {
        StandingLine session = new StandingLine(ann).start("chat", "yard");
        bob.ringing();
        cat.ringing();
        Exchange refer = session.refer(urgently("fire"));
        assertThat(session.told()).isEmpty();

        bob.invitation().answer();
        assertThat(refer.status()).isEqualTo(200);
        assertThat(session.told())
                .last()
                .asString()
                .startsWith("Connect prearranged")
                .endsWith("fire");
        session.acknowledge(0).line.press();
        assertThat(bob.invitation().floorMessages()).endsWith("TAKEN ann");
    }

    @Test
    void aReferIsAnsweredWithinTwoSecondsWhileTheMembersRing() {
        StandingLine session = new StandingLine(ann).start("chat", "yard");
        bob.ringing();
        cat.ringing();
        Exchange refer = session.refer(urgently("fire"));
        seconds(2);

        assertThat(refer.status()).isEqualTo(200);
        assertThat(session.told()).containsExactly("Disconnect");
    }

    @Test
    void aRadioThatIsBusyForConnectIsInvitedToAnEmergency() {
        StandingLine session = new StandingLine(bob);
        call(ann, "yard", EMERGENCY);
        session.acknowledge(CallControlMessage.Acknowledgement.BUSY);

        assertThat(gist(bob.invitation().invitation)).startsWith("ann emergency=true");
    }
}
