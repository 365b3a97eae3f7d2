package org.mcptt.runtime.service;

import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.procedure.CallAttempt;
import org.mcptt.api.procedure.CallStatus;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.state.Immutable;

/** A call type behind a {@link Guard}. One that throws or hangs claims no call, admits nobody and ends no call. */
record GuardedCallType(String name, CallType type, Guard guard) implements CallType {
    @Override
    public boolean claims(CallAttempt attempt, ProcedureContext context) {
        return guard.ask("claims", () -> Optional.of(type.claims(attempt, context)))
                .orElse(false);
    }

    @Override
    public void checkStart(CallAttempt attempt, ProcedureContext context) {
        refusable("checkStart", () -> {
            type.checkStart(attempt, context);
            return true;
        });
    }

    @Override
    public void checkJoin(CallAttempt attempt, ProcedureContext context) {
        refusable("checkJoin", () -> {
            type.checkJoin(attempt, context);
            return true;
        });
    }

    @Override
    public Optional<Set<McpttId>> invitees(CallAttempt attempt, ProcedureContext context) {
        return refusable("invitees", () -> type.invitees(attempt, context).map(Immutable::setOf));
    }

    @Override
    public boolean isOver(CallStatus call) {
        return guard.ask("isOver", () -> Optional.of(type.isOver(call))).orElse(false);
    }

    /** A refusal is an answer, so it is carried past the guard and thrown on this side. */
    private <T> T refusable(String method, Supplier<T> question) {
        Optional<Supplier<T>> outcome = guard.ask(method, () -> {
            try {
                T answer = question.get();
                return Optional.of(() -> answer);
            } catch (Refusal refusal) {
                return Optional.of(() -> {
                    throw refusal;
                });
            }
        });
        return outcome.orElseThrow(() -> new Refusal(500, "the call type " + name + " has failed"))
                .get();
    }
}
