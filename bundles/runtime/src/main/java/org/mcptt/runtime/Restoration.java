package org.mcptt.runtime;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the store into the cells, once. Until that has been done, nothing is served. */
final class Restoration {
    private static final Logger LOG = LoggerFactory.getLogger(Restoration.class);

    private final Engine engine;
    private final CompletableFuture<Boolean> done = new CompletableFuture<>();
    private final CompletableFuture<Boolean> attempted = new CompletableFuture<>();
    private volatile String obstacle = "the store has not been read";

    Restoration(Engine engine) {
        this.engine = engine;
    }

    /** A store that cannot be read whole is left as it is, since serving would write over it. */
    void from(Store store) {
        if (done.isDone()) {
            return;
        }
        Map<Key, KeyState> states = new HashMap<>();
        try {
            // A member of a cluster gets its keys with its shards.
            (engine.node().isPresent() ? Map.<String, Map<String, byte[]>>of() : store.load())
                    .forEach((name, values) -> {
                        if (name.startsWith(Archive.PREFIX)) {
                            throw new IllegalStateException(
                                    "it is a cluster's; set cluster.members and restart, or move the state folder away");
                        }
                        Key key = StoredForm.keyNamed(name);
                        states.put(key, StoredForm.read(key, values));
                    });
        } catch (RuntimeException unreadable) {
            obstacle = "the store cannot be read: "
                    + Syntax.printable(
                            requireNonNullElse(
                                    unreadable.getMessage(),
                                    "an entry is damaged (" + unreadable
                                            + "); stop the server, and restore the state folder from a backup or move store.mv.db away"));
            LOG.error("{}", obstacle);
            attempted.complete(false);
            return;
        }
        states.forEach(engine.cells::restore);
        engine.reviews.add(states.keySet().stream());
        done.complete(true);
        attempted.complete(true);
        LOG.info("Restored {} users and groups", states.size());
    }

    /** Throws what makes a request wait, or refuses it, until the store has been read. */
    void require() {
        if (!done.isDone()) {
            engine.services.store.require();
            throw attempted.isDone() && !done.isDone()
                    ? new MissingServiceException("readable store", done)
                    : new NotYetException(attempted);
        }
    }

    /** Throws what makes an event wait for however long it takes. */
    void await() {
        if (!done.isDone()) {
            throw new NotYetException(done);
        }
    }

    Optional<String> obstacle() {
        return done.isDone() ? Optional.empty() : Optional.of(obstacle);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The action is all that matters.
    void whenDone(Runnable action) {
        done.thenRun(action);
    }
}
