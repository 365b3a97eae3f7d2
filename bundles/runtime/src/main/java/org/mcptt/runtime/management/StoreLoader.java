package org.mcptt.runtime.management;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.store.Store;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.service.Restoration;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.StoredForm;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the store into the cells, once.  */
public final class StoreLoader {
    private static final Logger LOG = LoggerFactory.getLogger(StoreLoader.class);
    private final Restoration restoration;
    private final Cells cells;
    private final Reviews reviews;

    public StoreLoader(Restoration restoration, Cells cells, Reviews reviews) {
        this.restoration = restoration;
        this.cells = cells;
        this.reviews = reviews;
    }

    /** A store that cannot be read whole is left as it is, since serving would write over it. */
    public void load(Store store) {
        if (restoration.obstacle().isEmpty()) {
            return;
        }
        Map<Key, KeyState> states = new HashMap<>();
        Map<String, Map<String, byte[]>> outdated = new TreeMap<>();
        try {
            // A member of a cluster gets its keys with its shards.
            Map<String, Map<String, byte[]>> stored = cells.isReplicated() ? Map.of() : store.load();
            stored.forEach((name, values) -> {
                if (name.startsWith(StoredForm.CLUSTER_PREFIX)) {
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
            String obstacle = "the store cannot be read: "
                    + Syntax.printable(
                            requireNonNullElse(
                                    unreadable.getMessage(),
                                    "an entry is damaged (" + unreadable
                                            + "); stop the server, and restore the state folder from a backup or move store.mv.db away"));
            LOG.error("{}", obstacle);
            restoration.failed(obstacle);
            return;
        }
        states.forEach(cells::restore);
        reviews.add(states.keySet().stream());
        restoration.succeeded();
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
}
