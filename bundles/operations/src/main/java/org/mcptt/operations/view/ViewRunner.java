package org.mcptt.operations.view;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.threads.Daemons;

/**
 * Runs another bundle's code on a thread of its own, with a time limit. Callers that overlap share one run, so code that
 * hangs holds only one thread, and later callers fail at once until it has returned.
 */
final class ViewRunner<T> {
    private static final int LIMIT_SECONDS = 3;

    private final String subject;
    private final Supplier<T> work;
    private @Nullable CompletableFuture<T> running;

    /** The subject says in error messages whose code it is. */
    ViewRunner(String subject, Supplier<T> work) {
        this.subject = subject;
        this.work = work;
    }

    /** The result fails with an {@link IllegalStateException} if the code throws or takes too long. */
    synchronized CompletableFuture<T> run() {
        if (running == null) {
            CompletableFuture<T> outcome = new CompletableFuture<>();
            Thread thread = Daemons.named("mcptt-view").newThread(() -> complete(outcome));
            thread.start();
            running = outcome.orTimeout(LIMIT_SECONDS, TimeUnit.SECONDS).exceptionally(fault -> {
                if (fault instanceof TimeoutException) {
                    thread.interrupt();
                    throw new IllegalStateException(subject + " did not answer within " + LIMIT_SECONDS + " s");
                }
                throw new IllegalStateException(subject + " failed: " + Syntax.printable(fault.toString()), fault);
            });
        }
        return running;
    }

    /** The run ends before its callers hear of it, so that their next call gets a new result. */
    private void complete(CompletableFuture<T> outcome) {
        try {
            T result = work.get();
            endRun();
            outcome.complete(result);
        } catch (Throwable fault) {
            endRun();
            outcome.completeExceptionally(fault);
        }
    }

    private synchronized void endRun() {
        running = null;
    }
}
