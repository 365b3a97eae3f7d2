package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Explanation;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.warning.Warning;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Site;

/** "Why could this radio not call?", asked beforehand and afterwards. */
class ExplainingTest extends DeskRig {
    /** The explanation must agree with the call itself, and with what is noted of it. */
    private void refused(Phone phone, String group, String indications, String outcome, String because) {
        Map<String, Long> before = engine.readings();
        int sent = wire.fromServer.size();
        Explanation explanation =
                desk.explain(phone.name, group, indications.isEmpty() ? Urgency.NORMAL : Urgency.EMERGENCY);
        assertThat(explanation.allowed()).isFalse();
        assertThat(explanation.outcome()).startsWith(outcome);
        assertThat(explanation.because()).contains(because);
        assertThat(engine.readings()).isEqualTo(before);
        assertThat(wire.fromServer).hasSize(sent);
        assertThat(call(phone, group, indications).outcome()).isEqualTo(explanation.outcome());
        assertThat(view(ControlRoom.View.REFUSALS, phone.name, "status", "warning", "because"))
                .containsExactly(brief(explanation.outcome() + ' ' + explanation.because()));
    }

    @Test
    void aRuleOfTheGroup() {
        site.group("yard", "", Site.MEMBERS_MAY.replace("<join-handling>true", "<join-handling>false"), "ann");
        refused(ann, "yard", "", "403 106", "rule \"members\" in groups/yard.xml sets <join-handling> to false");
    }

    @Test
    void aRuleOfTheProfileThatOnlyAnEmergencyMeets() {
        responder("ann", "allow-emergency-group-call");
        assertThat(desk.explain("ann", "yard", Urgency.NORMAL).allowed()).isTrue();
        refused(
                ann,
                "yard",
                EMERGENCY,
                "403 131",
                "rule \"r\" in users/ann.xml sets <allow-emergency-group-call> to false");
    }

    @Test
    void theMemberList() {
        refused(user("zed"), "yard", "", "403 116", "the member list in groups/yard.xml");
    }

    @Test
    void aLimitThatTheUserHasReached() {
        ann.chat("yard");
        refused(ann, "fire", "", "486 103", "<MaxSimultaneousCallsN6> in users/ann.xml");
    }

    @Test
    void aRadioThatIsNotSignedIn() {
        refused(subscriber("dan"), "yard", "", "404 141", "has not signed in");
    }

    @Test
    void anOperatorsOwnPolicyInItsOwnCatalogueWords() {
        engine.extensions.addPolicy(
                question -> Optional.of(Decision.deny("the night rule"))
                        .filter(any -> question.permission() == Permission.MAKE_CHAT_CALL),
                Map.of("service.ranking", 5));
        engine.extensions.addCatalogue(
                reason -> Optional.of(new Warning(403, 108, "not at night")), Map.of("service.ranking", 5));
        refused(ann, "yard", "", "403 108 not at night", "the night rule");
        assertThat(view(ControlRoom.View.POLICIES, "", "kind", "ranking"))
                .containsExactly("policy 5", "warning catalogue 5");
    }

    @Test
    void aCallThatWouldGoThroughRingsNobodyAndTakesNoPort() {
        Explanation explanation = desk.explain("ann", "fire", Urgency.EMERGENCY);
        assertThat(explanation.outcome())
                .isEqualTo("The call would go through once a member answers; 2 would be invited.");
        assertThat(explanation.questions())
                .extracting(Explanation.Asked::permission)
                .contains(
                        Permission.MAKE_PREARRANGED_CALL,
                        Permission.MAKE_EMERGENCY_CALL,
                        Permission.INITIATE_GROUP_CALL);
        assertThat(bob.invitations).isEmpty();
        assertThat(relay.open).isEmpty();
        assertThat(view(ControlRoom.View.EMERGENCIES, "", "user")).isEmpty();
    }

    @Test
    void aNoisyRadioKeepsItsLastTwentyAndPushesOutNobodyElses() {
        bob.chat("nowhere");
        IntStream.range(0, 50).forEach(i -> ann.chat("nowhere"));
        assertThat(view(ControlRoom.View.REFUSALS, "", "user")).hasSize(21).contains("bob");
    }
}
