package org.mcptt.noncontrolling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.testkit.EmergencyRig.ALERT;
import static org.mcptt.testkit.EmergencyRig.EMERGENCY;
import static org.mcptt.testkit.EmergencyRig.NO_ALERT;
import static org.mcptt.testkit.EmergencyRig.NO_EMERGENCY;
import static org.mcptt.testkit.EmergencyRig.call;
import static org.mcptt.testkit.EmergencyRig.gist;
import static org.mcptt.testkit.EmergencyRig.message;
import static org.mcptt.testkit.EmergencyRig.reinvite;
import static org.mcptt.testkit.EmergencyRig.told;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.PatchRig;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

/** The groups of a patch share one emergency, whichever of them it is declared or cancelled in. */
class PatchEmergencyTest extends PatchRig {
    private Phone ann;
    private Phone bob;
    private Phone cat;
    private Phone dan;

    @BeforeEach
    void fleet() {
        patch();
        ann = responder("ann", "north");
        bob = responder("bob", "north");
        cat = responder("cat", "south");
        dan = responder("dan", "south");
    }

    private void patch() {
        site.together(() -> {
            temporary("both", "north", "south");
            constituent("north", "both", "ann", "bob");
            constituent("south", "both", "cat", "dan");
        });
    }

    private void unpatch() {
        site.together(() -> {
            site.delete("groups/both.xml");
            site.group("north", Site.PREARRANGED, RULES, "ann", "bob");
            site.group("south", Site.PREARRANGED, RULES, "cat", "dan");
        });
    }

    private Phone responder(String name, String group) {
        site.profile(
                name,
                4,
                8,
                Site.actions(
                        "allow-emergency-group-call=true",
                        "allow-activate-emergency-alert=true",
                        "allow-cancel-group-emergency=true"),
                group);
        site.bind(name, name, "auto");
        return phone(name);
    }

    @Test
    void aSecondUsersEmergencyAndItsCancellationReachThoseOutsideTheCall() {
        Line call = call(ann, "both", EMERGENCY);
        dan.ringing().invitation().hangUp();
        List.of(cat, dan).forEach(EmergencyRig::told);

        reinvite(bob.invitation(), EMERGENCY);
        assertThat(told(cat)).containsExactly("bob emergency=true");
        assertThat(told(dan)).containsExactly("bob emergency=true");

        reinvite(call, NO_EMERGENCY);
        assertThat(gist(cat.invitation().last("INVITE"))).startsWith("ann emergency=false");
        assertThat(told(dan)).containsExactly("ann emergency=false");
    }

    @Test
    void aMessageToAConstituentCancelsThePatchsEmergency() {
        Line call = call(ann, "both", EMERGENCY);

        assertThat(message(cat, "south", NO_EMERGENCY).status()).isEqualTo(200);
        assertThat(List.of(call, bob.invitation(), dan.invitation()))
                .allMatch(line -> gist(line.last("INVITE")).contains("emergency=false"));
        assertThat(reading("groups_in_emergency")).isZero();
    }

    @Test
    void anEmergencyRejoinBySessionIdentityIsTaken() {
        Line call = ann.prearranged("both");
        Line left = cat.invitation();
        left.hangUp();

        assertThat(cat.call(cat.invite(left.session(), Texts.call("prearranged", "south") + EMERGENCY))
                        .opening
                        .status())
                .isEqualTo(200);
        assertThat(List.of(call, bob.invitation(), dan.invitation()))
                .allMatch(line -> gist(line.last("INVITE")).startsWith("cat emergency=true"));
    }

    @Test
    void anEmergencyCallIsCarriedIntoAPatchAndOutOfIt() {
        unpatch();
        Line own = call(ann, "north", EMERGENCY);
        patch();
        assertThat(own.wasHungUp()).isTrue();
        ann.invitation().press();
        assertThat(List.of(bob, cat, dan)).allSatisfy(member -> {
            assertThat(gist(member.invitation().invitation)).startsWith("ann emergency=true");
            assertThat(member.invitation().floorMessages()).contains("TAKEN ann");
        });

        unpatch();
        ann.invitation().press();
        assertThat(bob.invitations).hasSize(3);
        assertThat(bob.invitation().floorMessages()).contains("TAKEN ann");
        assertThat(dan.invitations).singleElement().matches(Line::wasHungUp);
    }

    @Test
    void anEmergencyWithoutACallIsCarriedWithoutOne() {
        unpatch();
        call(ann, "north", EMERGENCY).hangUp();
        patch();

        assertThat(told(dan)).containsExactly("ann emergency=true");
        assertThat(dan.invitations).isEmpty();
    }

    @Test
    void aRadioNeedNotRingToFollowItsCallAndIsFreedIfItIsBusy() {
        unpatch();
        site.bind("ann", "ann", "manual");
        Line own = call(ann.ringing(), "north", EMERGENCY);
        patch();
        assertThat(ann.invitation().invitation.header("Answer-Mode")).isEqualTo("Auto");

        ann.invitation().invitation.reply(SipResponse.of(486));
        assertThat(own.wasHungUp()).isTrue();
        seconds(3);
        ann.invitation().answer().press();
        assertThat(dan.invitation().floorMessages()).contains("TAKEN ann");
    }

    @Test
    void anAlertInAConstituentIsCancelledThroughThePatch() {
        message(ann, "north", ALERT);
        told(bob);
        message(ann, "both", NO_ALERT);

        assertThat(told(bob)).containsExactly("ann alert=false");
        assertThat(told(dan)).isEmpty();
        assertThat(reading("emergency_alerts")).isZero();
    }

    @Test
    void aUserCanWithdrawWhatAFormerPatchLeftInAnotherGroup() {
        call(ann, "both", EMERGENCY + ALERT);
        unpatch();
        told(dan);

        assertThat(message(bob, "south", NO_EMERGENCY).outcome()).startsWith("403 116");
        assertThat(message(ann, "south", NO_EMERGENCY + NO_ALERT).status()).isEqualTo(200);
        assertThat(told(dan)).contains("ann emergency=false", "ann alert=false");
    }

    @Test
    void aPatchTakesNoRightAway() {
        site.group("both", temporaryOf("north", "south"), Site.MEMBERS_MAY);

        assertThat(call(ann, "both", EMERGENCY).outcome()).isEqualTo("200");
        assertThat(gist(dan.invitation().invitation)).startsWith("ann emergency=true");
    }

    @Test
    void aCallerWhoRestartsIsInvitedThroughTheOwnGroup() {
        site.unbind("ann");
        ann.register("good-ann", Phone.FOREVER);
        Line forgotten = call(ann, "north", EMERGENCY);
        assertThat(ann.invitations).isEmpty();

        ann.register("good-ann", Phone.FOREVER);
        seconds(5);
        assertThat(gist(ann.invitation().invitation)).startsWith("ann emergency=true");
        assertThat(forgotten.wasHungUp()).isTrue();
    }

    @Test
    void aCancellationFromBeforeThePatchEndsNothingInTheOtherGroup() {
        unpatch();
        site.group("south", Site.PREARRANGED, RULES, "ann", "cat", "dan");
        call(ann, "north", EMERGENCY);
        seconds(1);
        call(ann, "south", EMERGENCY);
        dan.invitation().hangUp();
        dan.messageStatus = 504;
        message(ann, "south", NO_EMERGENCY);
        patch();
        crashAndRestartAfter(2);
        dan.messageStatus = 200;
        seconds(25);

        assertThat(reading("groups_in_emergency")).isPositive();
        assertThat(told(dan)).endsWith("ann emergency=true");
    }

    @Test
    void aCallerWhoJoinsThePatchIsNotLeftAloneInTheOwnGroupsCall() {
        unpatch();
        Line own = call(ann.ringing(), "north", EMERGENCY);
        patch();
        Line patched = ann.prearranged("both");
        ann.invitation().invitation.reply(SipResponse.of(480));
        seconds(3);

        assertThat(patched.outcome()).startsWith("200");
        assertThat(own.wasHungUp()).isTrue();
    }
}
