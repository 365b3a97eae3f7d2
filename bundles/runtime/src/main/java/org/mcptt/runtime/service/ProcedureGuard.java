package org.mcptt.runtime.service;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.function.Refusal;
import org.mcptt.runtime.mailbox.Scheduler;

/**
 * Keeps a procedure that blocks from stopping the server. Its code runs behind a {@link Guard}, which limits the time of each
 * call. It also runs for one worker at a time, so that the other workers stay free however slow it is.
 */
final class ProcedureGuard implements AutoCloseable {
    /** A worker waits this long for another's call to end. After that, its mailbox waits without it. */
    private static final Duration PATIENCE = Duration.ofMillis(10);

    private record Turn(long since, CompletableFuture<Boolean> over) {}

    private final String name;
    private final Guard guard;
    private final AtomicReference<@Nullable Turn> current = new AtomicReference<>();

    ProcedureGuard(String procedure, Map<String, Object> properties, Scheduler scheduler) {
        name = "the procedure " + procedure;
        guard = new Guard(name, "its events fail for a while", properties, scheduler);
    }

    /** It throws what the work throws, and a {@link Refusal} if the work takes too long. */
    <T> T call(String method, Supplier<T> work) {
        if (guard.neverBlocks) {
            return work.get();
        }
        Turn turn = takeTurn();
        try {
            return guard.outcomeOf(method, work, thrown -> true)
                    .orElseThrow(() -> new Refusal(500, name + " does not answer"))
                    .get();
        } finally {
            current.set(null);
            turn.over().complete(true);
        }
    }

    private Turn takeTurn() {
        while (true) {
            Turn own = new Turn(System.nanoTime(), new CompletableFuture<>());
            Turn other = current.compareAndExchange(null, own);
            if (other == null) {
                return own;
            }
            try {
                other.over().get(PATIENCE.toNanos() - (own.since() - other.since()), TimeUnit.NANOSECONDS);
            } catch (TimeoutException | ExecutionException slow) {
                throw new NotYetException(other.over());
            } catch (InterruptedException stopping) {
                Thread.currentThread().interrupt();
                throw new NotYetException(other.over());
            }
        }
    }

    Optional<String> complaint() {
        return guard.complaint();
    }

    @Override
    public void close() {
        guard.close();
    }
}
