package org.mcptt.runtime.mailbox;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;

/** Waiting for work that says whether it succeeded. */
public final class Outcomes {
    private Outcomes() {}

    public static CompletableFuture<Boolean> allOf(Stream<CompletableFuture<Boolean>> outcomes) {
        List<CompletableFuture<Boolean>> each = outcomes.toList();
        return CompletableFuture.allOf(each.toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> each.stream().allMatch(CompletableFuture::join));
    }

    /** The outcome, or false if it has not come in time. */
    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    public static CompletableFuture<Boolean> within(
            Duration limit, CompletionStage<Boolean> outcome, Scheduler scheduler) {
        CompletableFuture<Boolean> bounded = new CompletableFuture<>();
        Runnable stopWatching = scheduler.schedule(limit, () -> bounded.complete(false));
        outcome.thenAccept(stored -> {
            stopWatching.run();
            bounded.complete(stored);
        });
        return bounded;
    }
}
