package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Policy;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;

/** An operator's policy or catalogue that throws or hangs. */
class FaultyExtensionsTest extends Rig {
    private static final Map<String, Object> FIRST = Map.of("service.ranking", 5);

    private Phone ann;

    @BeforeEach
    void fleet() {
        site.chat("yard", "ann");
        ann = user("ann");
    }

    @Test
    void aPolicyThatThrowsIsPassedOverAndNamedUntilItIsRemoved() {
        Policy faulty = question -> {
            throw new NoClassDefFoundError("a deliberate fault");
        };
        engine.extensions.addPolicy(faulty, FIRST);
        assertThat(ann.chat("yard").outcome()).isEqualTo("200");
        assertThat(engine.complaints())
                .singleElement()
                .asString()
                .startsWith("the policy org.mcptt.procedures.FaultyExtensionsTest")
                .endsWith("threw java.lang.NoClassDefFoundError on MAKE_CHAT_CALL, so the next one is asked");
        assertThat(engine.readings().get("mcptt_extension_faults_total")).isPositive();
        engine.extensions.remove(engine.services.policies, faulty);
        assertThat(engine.complaints()).isEmpty();
    }

    @Test
    void aPolicyThatHangsDelaysOneQuestionAndIsAskedAgainLater() {
        CompletableFuture<Optional<Decision>> stuck = new CompletableFuture<>();
        AtomicInteger asked = new AtomicInteger();
        engine.extensions.addPolicy(
                question -> asked.incrementAndGet() == 1 ? stuck.join() : Optional.of(Decision.deny("no")), FIRST);
        assertThat(ann.chat("yard").outcome()).isEqualTo("200");
        assertThat(asked).hasValue(1);
        assertThat(engine.complaints())
                .singleElement()
                .asString()
                .contains("did not answer MAKE_CHAT_CALL within 500 ms");
        seconds(1);
        assertThat(ann.chat("yard").outcome()).startsWith("403 108");
        stuck.complete(Optional.empty());
    }

    @Test
    void aCatalogueThatGivesNullLeavesTheStandardWords() {
        engine.extensions.addCatalogue(reason -> null, FIRST);
        assertThat(ann.chat("nowhere").outcome()).startsWith("404 113");
        assertThat(engine.complaints()).singleElement().asString().startsWith("the warning catalogue");
    }

    @Test
    void aTransportThatThrowsDoesNotBlockTheUser() {
        Phone caller = privateCaller("caller");
        Phone callee = privateCaller("callee");
        wire.phones.remove("callee");
        caller.privately("callee").cancel();
        wire.phones.put("callee", callee);
        seconds(250);

        assertThat(caller.privately("callee").outcome()).isEqualTo("200");
        assertThat(callee.invitations).hasSize(1);
    }
}
