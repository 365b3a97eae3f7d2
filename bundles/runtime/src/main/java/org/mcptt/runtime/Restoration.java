package org.mcptt.runtime;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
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
        Map<String, Map<String, byte[]>> outdated = new TreeMap<>();
        try {
            // A member of a cluster gets its keys with its shards.
            Map<String, Map<String, byte[]>> stored = engine.node().isPresent() ? Map.of() : store.load();
            stored.forEach((name, values) -> {
                if (name.startsWith(Archive.PREFIX)) {
                    throw new IllegalStateException(
                            "it is a cluster's; set cluster.members and restart, or move the state folder away");
                }
                Key key = StoredForm.keyNamed(name);
                KeyState state = StoredForm.read(key, values);
                states.put(key, state);
                if (StoredForm.isOutdated(name, values, state)) {
                    outdated.put(name, values);
                }
            });
            states.putAll(respell(outdated, stored, store));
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

    /**
     * Moves entries to the names that they have now, joining those that turn out to be one identity's. The new entry is
     * written before the old is removed, so a crash in between only repeats this.
     */
    private static Map<Key, KeyState> respell(
            Map<String, Map<String, byte[]>> outdated, Map<String, Map<String, byte[]>> stored, Store store) {
        Map<Key, Map<String, byte[]>> joined = new HashMap<>();
        outdated.forEach(
                (name, values) -> joined.computeIfAbsent(StoredForm.keyNamed(name), key -> new LinkedHashMap<>())
                        .putAll(values));
        Map<Key, KeyState> states = new HashMap<>();
        joined.forEach((key, values) -> {
            values.putAll(stored.getOrDefault(StoredForm.nameOf(key), Map.of()));
            KeyState state = StoredForm.read(key, values);
            states.put(key, state);
            store.write(StoredForm.change(key, null, state, true))
                    .thenRun(() -> outdated.keySet().stream()
                            .filter(name ->
                                    StoredForm.keyNamed(name).equals(key) && !name.equals(StoredForm.nameOf(key)))
                            .forEach(name -> store.write(new Store.Change(name, true, Map.of(), Set.of()))));
        });
        return states;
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
