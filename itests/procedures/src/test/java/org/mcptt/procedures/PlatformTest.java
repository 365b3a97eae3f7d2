package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.example.checkin.CheckIn;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.operations.ControlRoom.View;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.Facts;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.Slice;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;

/** What the runtime does for any procedure that a bundle registers. */
class PlatformTest extends DeskRig {
    /** The state of the first version of a procedure that counts requests. */
    record Count(int requests) {}

    /** That of the second. */
    record Tally(String requests) {}

    /** State that no format can hold. */
    record Untidy(Thread thread) {}

    private final List<String> reviews = new ArrayList<>();

    @BeforeEach
    void route() {
        CheckIn example = new CheckIn();
        install(example);
        uninstall(example);
    }

    /** It takes the example's name, and so its routes. It answers with its next state. */
    private <S> Procedure<S> procedure(Slice<S> slice, UnaryOperator<S> change, Set<Facts.Kind> follows) {
        return new Procedure<>() {
            @Override
            public ProcedureDefinition<S> definition() {
                return new ProcedureDefinition<>(
                        "check-in",
                        ProcedureDefinition.Scope.USER,
                        slice,
                        Map.of("report", "MESSAGE"),
                        Set.of("check-in"),
                        follows);
            }

            @Override
            public String keyOf(Arrival arrival, ProcedureContext context) {
                return context.facts().senderOf(arrival.request()).orElseThrow().uri();
            }

            @Override
            public S begin(String key, S state, RequestId id, Arrival arrival, ProcedureStep step) {
                S next = change.apply(state);
                step.respond(id, SipResponse.of(200).with("Subject", next));
                return next;
            }

            @Override
            public S handle(String key, S state, Event event, ProcedureStep step) {
                GroupId group = new GroupId(key);
                reviews.add(brief(key + " " + step.facts().inCallOf(group) + " "
                        + step.facts().emergenciesOf(group).size()));
                return state;
            }

            @Override
            public String summary(S state) {
                return state.toString();
            }
        };
    }

    private Procedure<Count> counter(Slice<Count> slice) {
        return procedure(slice, count -> new Count(count.requests() + 1), Set.of());
    }

    private Exchange checkIn() {
        return send(ann.request("MESSAGE", SipUri.parse("sip:check-in@mcptt.example.org")));
    }

    @Test
    void aRequestWaitsOutAnUpdateAndTheNextVersionReadsTheState() {
        Procedure<Count> first = counter(Slice.of(Count.class, new Count(0)));
        install(first);
        checkIn();
        uninstall(first);
        Exchange waiting = checkIn();
        assertThat(waiting.isAnswered()).isFalse();
        assertThat(view(View.PROCEDURES, "", "procedure", "key", "installed", "version"))
                .containsExactly("check-in ann false 1");

        install(procedure(
                Slice.of(Tally.class, new Tally(""))
                        .succeeding(Count.class, count -> new Tally("|".repeat(count.requests()))),
                tally -> new Tally(tally.requests() + "|"),
                Set.of()));
        assertThat(waiting.header("Subject")).isEqualTo("Tally[requests=||]");
        assertThat(view(View.PROCEDURES, "ann", "version", "summary")).containsExactly("2 Tally[requests=||]");
    }

    @Test
    void aStateOfALaterVersionIsLeftAsItIs() {
        Procedure<Count> later = counter(Slice.of(Count.class, new Count(0)).succeeding(Count.class, count -> count));
        Procedure<Count> earlier = counter(Slice.of(Count.class, new Count(0)));
        install(later);
        checkIn();
        uninstall(later);
        install(earlier);
        assertThat(checkIn().status()).isEqualTo(500);

        uninstall(earlier);
        install(later);
        assertThat(checkIn().header("Subject")).isEqualTo("Count[requests=2]");
    }

    @ParameterizedTest
    @CsvSource({"true, 2", "false, 1"})
    void onlyTheDurablePartOutlivesARestartAndItWaitsForItsBundle(boolean durable, int expected) {
        Slice<Count> slice = Slice.of(Count.class, new Count(0));
        Procedure<Count> counter = counter(durable ? slice.keeping(count -> count) : slice);
        install(counter);
        checkIn();
        uninstall(counter);
        crashAndRestartAfter(1);
        seconds(20);
        assertThat(engine.obstacles()).isEmpty();
        assertThat(checkIn().status()).isEqualTo(400);

        install(counter);
        assertThat(checkIn().header("Subject")).isEqualTo("Count[requests=" + expected + "]");
    }

    @Test
    void aRequestForAProcedureThatStaysAwayIsRefused() {
        Procedure<Count> counter = counter(Slice.of(Count.class, new Count(0)));
        install(counter);
        uninstall(counter);
        Exchange waiting = checkIn();
        seconds(9);

        assertThat(waiting.outcome()).isEqualTo("500 no procedure check-in is installed");
    }

    @Test
    void aProcedureIsToldOfTheFactsThatItFollowsAndOfNoOthers() {
        install(procedure(
                Slice.of(Count.class, new Count(0)),
                count -> count,
                Set.of(Facts.Kind.CALL_MEMBERS, Facts.Kind.EMERGENCIES)));
        cat.affiliate("fire");
        ann.chat("yard");
        message(bob, "fire", ALERT);

        assertThat(reviews).containsExactly("yard [ann] 0", "fire [] 1");
    }

    @Test
    void aProcedureThatFailsHarmsNoCall() {
        Line call = ann.chat("yard");
        install(procedure(
                Slice.of(Count.class, new Count(0)),
                count -> {
                    throw new IllegalStateException("broken");
                },
                Set.of()));

        assertThat(checkIn().status()).isEqualTo(500);
        assertThat(call.wasHungUp()).isFalse();
    }

    @Test
    void aProcedureThatHangsHoldsUpOneEventAndIsNamed() {
        CompletableFuture<Count> stuck = new CompletableFuture<>();
        AtomicInteger entered = new AtomicInteger();
        engine.whiteboard.add(
                procedure(
                        Slice.of(Count.class, new Count(0)),
                        count -> {
                            entered.incrementAndGet();
                            return stuck.join();
                        },
                        Set.of()),
                Map.of());

        assertThat(List.of(checkIn().outcome(), checkIn().outcome()))
                .containsOnly("500 the procedure check-in does not answer");
        assertThat(entered.get()).isLessThan(2);
        assertThat(message(bob, "fire", ALERT).status()).isEqualTo(200);
        assertThat(engine.complaints()).singleElement().asString().startsWith("the procedure check-in did not answer");

        stuck.complete(new Count(7));
        seconds(1);
        assertThat(checkIn().header("Subject")).isEqualTo("Count[requests=7]");
    }

    @Test
    void aSliceThatIsNotPlainDataIsReported() {
        install(procedure(Slice.of(Untidy.class, new Untidy(null)), state -> state, Set.of()));

        assertThat(engine.complaints()).singleElement().asString().endsWith("java.lang.Thread is not plain data");
    }
}
