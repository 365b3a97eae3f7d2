package org.mcptt.runtime.service;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.store.Store;

/** Whether the store has been read since the server started. Until it has, nothing is served. */
public final class Restoration {
    private final Slot<Store> store;
    private final CompletableFuture<Boolean> done = new CompletableFuture<>();
    private final CompletableFuture<Boolean> attempted = new CompletableFuture<>();
    private volatile String obstacle = "the store has not been read";

    Restoration(Slot<Store> store) {
        this.store = store;
    }

    public void succeeded() {
        done.complete(true);
        attempted.complete(true);
    }

    public void failed(String why) {
        obstacle = why;
        attempted.complete(false);
    }

    /** Throws what makes a request wait, or refuses it, until the store has been read. */
    public void require() {
        if (!done.isDone()) {
            store.require();
            throw attempted.isDone() && !done.isDone()
                    ? new MissingServiceException("readable store", done)
                    : new NotYetException(attempted);
        }
    }
    /** Throws what makes an event wait for however long it takes. */
    public void await() {
        if (!done.isDone()) {
            throw new NotYetException(done);
        }
    }

    public Optional<String> obstacle() {
        return done.isDone() ? Optional.empty() : Optional.of(obstacle);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The action is all that matters.
    public void whenDone(Runnable action) {
        done.thenRun(action);
    }
}
