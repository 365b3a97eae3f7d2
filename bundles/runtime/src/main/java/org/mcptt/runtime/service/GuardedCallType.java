package org.mcptt.runtime.service;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.procedure.CallAttempt;
import org.mcptt.api.procedure.CallStatus;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.state.Immutable;
import org.mcptt.runtime.mailbox.Scheduler;

/**
 * A call type behind a {@link Guard}. One that throws or hangs claims no call, admits nobody and ends no call. One that is
 * often slow is treated alike for a while, since a group's emergencies wait behind its other events.
 */
final class GuardedCallType implements CallType {
    private static final Duration SLOW = Duration.ofMillis(100);
    private static final int TOLERATED = 2;
    private static final Duration MEMORY = Duration.ofSeconds(10);

    private final String name;
    private final CallType type;
    private final Guard guard;
    private final Scheduler scheduler;
    private final Deque<Instant> slowAnswers = new ArrayDeque<>();

    GuardedCallType(String name, CallType type, Guard guard, Scheduler scheduler) {
        this.name = name;
        this.type = type;
        this.guard = guard;
        this.scheduler = scheduler;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public boolean claims(CallAttempt attempt, ProcedureContext context) {
        return ask("claims", () -> type.claims(attempt, context), thrown -> false)
                .map(Supplier::get)
                .orElse(false);
    }

    @Override
    public void checkStart(CallAttempt attempt, ProcedureContext context) {
        answerOrRefusal("checkStart", () -> {
            type.checkStart(attempt, context);
            return true;
        });
    }

    @Override
    public void checkJoin(CallAttempt attempt, ProcedureContext context) {
        answerOrRefusal("checkJoin", () -> {
            type.checkJoin(attempt, context);
            return true;
        });
    }

    @Override
    public Optional<Set<McpttId>> invitees(CallAttempt attempt, ProcedureContext context) {
        return answerOrRefusal("invitees", () -> type.invitees(attempt, context).map(Immutable::setOf));
    }

    @Override
    public boolean isOver(CallStatus call) {
        return ask("isOver", () -> type.isOver(call), thrown -> false)
                .map(Supplier::get)
                .orElse(false);
    }

    private <T> T answerOrRefusal(String method, Supplier<T> question) {
        return ask(method, question, Refusal.class::isInstance)
                .orElseThrow(() -> new Refusal(500, "the call type " + name + " has failed"))
                .get();
    }

    private <T> Optional<Supplier<T>> ask(String method, Supplier<T> question, Predicate<Throwable> isOutcome) {
        Instant asked = scheduler.now();
        Optional<Supplier<T>> outcome = guard.outcomeOf(method, question, isOutcome);
        if (!guard.neverBlocks && scheduler.now().isAfter(asked.plus(SLOW))) {
            noteSlowAnswer(asked);
        }
        return outcome;
    }

    private synchronized void noteSlowAnswer(Instant at) {
        slowAnswers.removeIf(earlier -> earlier.plus(MEMORY).isBefore(at));
        slowAnswers.add(at);
        if (slowAnswers.size() > TOLERATED) {
            guard.suspend(MEMORY, "often takes more than " + SLOW.toMillis() + " ms");
        }
    }
}
