package org.mcptt.runtime.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.procedure.CallStatus;
import org.mcptt.api.procedure.CallType;
import org.mcptt.runtime.mailbox.Scheduler;

class GuardsTest {
    /** A clock that the guarded code moves. The guards schedule nothing. */
    private static final class Clock implements Scheduler {
        volatile Instant now = Instant.EPOCH;

        @Override
        public Instant now() {
            return now;
        }

        @Override
        public void execute(Runnable task) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Runnable schedule(Duration after, Runnable task) {
            throw new UnsupportedOperationException();
        }
    }

    private final Clock clock = new Clock();

    @Test
    void aSecondWorkerIsNotHeldByAProcedureThatIsBusy() {
        try (ProcedureGuard guard = new ProcedureGuard("slow", Map.of(), clock)) {
            NotYetException second = guard.call(
                    "begin", () -> catchThrowableOfType(NotYetException.class, () -> guard.call("begin", () -> true)));

            assertThat(second.arrival().toCompletableFuture())
                    .as("its mailbox goes on when the first call has ended")
                    .isDone();
            assertThat(guard.call("begin", () -> "next")).isEqualTo("next");
        }
    }

    @Test
    void aCallTypeThatIsOftenSlowIsNotAskedForAWhile() {
        CallType slow = (CallType) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {CallType.class}, (proxy, method, arguments) -> {
                    clock.now = clock.now.plusMillis(400);
                    return true;
                });
        try (Guard guard = new Guard("the call type", "it is passed over", Map.of(), clock)) {
            CallType guarded = new GuardedCallType("slow", slow, guard, clock);
            CallStatus call = new CallStatus(new McpttId("sip:ann@example.org"), List.of(), false, false, false);

            assertThat(Stream.generate(() -> guarded.isOver(call)).limit(5))
                    .containsExactly(true, true, true, false, false);
            assertThat(guard.complaint()).contains("the call type often takes more than 100 ms, so it is passed over");
            clock.now = clock.now.plusSeconds(10);
            assertThat(guarded.isOver(call)).isTrue();
        }
    }
}
