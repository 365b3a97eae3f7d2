package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Policy;
import org.mcptt.api.routing.Role;
import org.mcptt.api.warning.Warning;
import org.mcptt.controlling.ControllingFunction;
import org.mcptt.participating.ParticipatingFunction;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;

/** What happens to events while services come and go, and when one of them is faulty. */
class ReplacementTest extends Rig {
    private Phone ann;
    private Phone bob;

    @BeforeEach
    void fleet() {
        site.chat("yard", "ann", "bob");
        ann = user("ann");
        bob = user("bob");
    }

    @ParameterizedTest
    @EnumSource(names = {"PARTICIPATING", "CONTROLLING"})
    void eventsWaitForTheNextFunctionAndTheCallGoesOn(Role role) {
        Line call = ann.chat("yard");
        Line watch = call.subscribe("yard", 600);
        uninstall(procedure(role.procedure()));

        Line joining = bob.chat("yard");
        seconds(3);
        assertThat(joining.opening.isAnswered()).isFalse();
        install(role == Role.CONTROLLING ? new ControllingFunction() : new ParticipatingFunction());

        assertThat(joining.ack().session()).isEqualTo(call.session());
        assertThat(watch.rosters()).containsExactly("1 full +ann", "2 partial +bob");
        call.press();
        assertThat(joining.floorMessages()).endsWith("TAKEN ann");
    }

    @Test
    void aFunctionThatStaysAwayRefusesNewWorkAndLosesNoEnding() {
        Line call = ann.chat("yard");
        uninstall(procedure("controlling"));

        Line refused = bob.chat("yard");
        call.hangUp();
        seconds(8);
        assertThat(refused.outcome()).isEqualTo("500 no controlling function is installed");
        assertThat(engine.obstacles()).containsExactly("no controlling function is installed");
        seconds(600);
        install(new ControllingFunction());

        assertThat(relay.open).isEmpty();
    }

    @Test
    void aMailboxThatIsFullRefusesNewRequests() {
        Line call = ann.chat("yard");
        uninstall(procedure("controlling"));
        IntStream.range(0, 5000).forEach(i -> call.release());

        Exchange refused = bob.chat("yard").opening;
        install(new ControllingFunction());

        assertThat(call.floorMessages()).hasSizeLessThan(4200);
        assertThat(refused.isAnswered()).isTrue();
    }

    @Test
    void theFirstPolicyToDecideWins() {
        engine.services.policies.add(
                question -> question.user().uri().contains("bob")
                        ? Optional.of(Decision.deny("not bob"))
                        : Optional.empty(),
                5);
        engine.services.policies.add(question -> Optional.of(Decision.deny("never asked")), -5);

        assertThat(ann.chat("yard").outcome()).isEqualTo("200");
        assertThat(bob.chat("yard").outcome()).startsWith("403 108");
    }

    @Test
    void withNoPolicyTheAnswerIsNoButAnUpdateOfItRefusesNobody() {
        engine.services.policies.remove(policy);
        Line waiting = ann.chat("yard");
        engine.services.policies.add(policy, 0);
        time.settle();
        assertThat(waiting.ack().outcome()).isEqualTo("200");

        engine.services.policies.remove(policy);
        seconds(8);
        assertThat(bob.chat("yard").outcome()).startsWith("403 108");
    }

    @Test
    void aFaultAnswers500AndUndoesItsStepAndHarmsNoOtherCall() {
        Line call = ann.chat("yard");
        Policy faulty = question -> {
            if (question.permission() == Permission.SEE_PRIVATE_IDENTITIES) {
                throw new IllegalStateException("a deliberate fault, after the ports were taken");
            }
            return Optional.empty();
        };
        engine.services.policies.add(faulty, 5);

        assertThat(bob.chat("yard").outcome()).isEqualTo("500");
        engine.services.policies.remove(faulty);

        assertThat(relay.open).hasSize(1);
        assertThat(call.subscribe("yard", 0).rosters()).containsExactly("1 full +ann");
    }

    @Test
    void aCatalogueCannotTurnARefusalIntoAnAcceptance() {
        engine.services.catalogues.add(reason -> Optional.of(new Warning(200, 999, "fine\r\nEvil: \"1\"")), 5);

        assertThat(ann.chat("nowhere").outcome()).isEqualTo("403 999 fine  Evil: \\\"1\\\"");
    }

    @Test
    void whenTheRelayGoesItsCallsAreEndedSoThatRadiosCallAgain() {
        Line call = ann.chat("yard");

        engine.services.relay.remove(relay);
        engine.services.relay.add(relay, 0);
        time.settle();

        assertThat(call.wasHungUp()).isTrue();
    }
}
