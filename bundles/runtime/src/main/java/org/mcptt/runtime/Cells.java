package org.mcptt.runtime;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.KeyState;

/** The cells, and the indexes by which a message finds its own. A cell is touched only from its key's mailbox. */
final class Cells {
    final LongAdder timers = new LongAdder();

    private final Engine engine;
    private final Map<Key, Cell> cells = new ConcurrentHashMap<>();
    private final Map<LegId, Key> owners = new ConcurrentHashMap<>();
    private final Map<Key, String> aliases = new ConcurrentHashMap<>();

    Cells(Engine engine) {
        this.engine = engine;
    }

    /** Hands a cell something that must not be lost. */
    void post(Key key, Consumer<Cell> input) {
        engine.mailboxes.post(key, new Visit(key, input, null));
    }

    /** Hands a cell new work, which is given up if the cell is overloaded or stuck. */
    void offer(Key key, boolean urgent, Consumer<Cell> input, Runnable refusal) { engine.mailboxes.post(key, new Visit(key, input, refusal), urgent); }

    void postToAll(Consumer<Cell> input) {
        cells.keySet().forEach(key -> post(key, input));
    }

    private final class Visit implements Mailboxes.Task {
        private final Key key;
        private final @Nullable Runnable refusal;
        private final Instant posted = engine.scheduler.now();
        private @Nullable Consumer<Cell> input;

        Visit(Key key, Consumer<Cell> input, @Nullable Runnable refusal) {
            this.key = key;
            this.input = input;
            this.refusal = refusal;
        }

        @Override
        public void run() {
            engine.restoration.await();
            // Nothing is begun while the means of sending its results are being replaced.
            engine.services.transport.all();
            engine.services.codec.all();
            Cell cell = cells.computeIfAbsent(key, absent -> new Cell(engine, key, null));
            Consumer<Cell> fresh = input;
            input = null;
            if (fresh != null) {
                cell.received = posted;
                fresh.accept(cell);
            }
            cell.drain();
            if (cell.isEmpty()) {
                cells.remove(key);
            }
        }

        @Override
        public boolean shed() {
            if (refusal != null) {
                refusal.run();
            }
            return refusal != null;
        }
    }

    /** Only before any event has run. */
    void restore(Key key, KeyState state) {
        cells.put(key, new Cell(engine, key, state));
        state.aliases().forEach(alias -> aliases.put(new Key(key.role(), alias), key.id()));
    }

    Optional<KeyState> stateOf(Key key) {
        return Optional.ofNullable(cells.get(key)).flatMap(Cell::state);
    }

    void forEachState(BiConsumer<Key, KeyState> action) {
        cells.forEach((key, cell) -> cell.state().ifPresent(state -> action.accept(key, state)));
    }

    void own(LegId leg, Key key) {
        owners.put(leg, key);
    }

    void disown(LegId leg) {
        owners.remove(leg);
    }

    Optional<Key> ownerOf(LegId leg) {
        return Optional.ofNullable(owners.get(leg));
    }

    Optional<String> withAlias(Role role, String alias) {
        return Optional.ofNullable(aliases.get(new Key(role, alias)));
    }

    /** A radio changes hands with its alias, so whoever had it, by token or by bindings.csv, reviews their state. */
    void realias(Key key, Set<String> before, Set<String> after) {
        for (String alias : before) {
            if (!after.contains(alias) && aliases.remove(new Key(key.role(), alias), key.id())) {
                reviewBoundUser(alias);
            }
        }
        for (String alias : after) {
            if (!before.contains(alias)) {
                Optional.ofNullable(aliases.put(new Key(key.role(), alias), key.id()))
                        .ifPresent(displaced -> review(new Key(key.role(), displaced)));
                reviewBoundUser(alias);
            }
        }
    }

    private void reviewBoundUser(String identity) {
        engine.services
                .directory
                .peek()
                .flatMap(directory -> directory.binding(new PublicIdentity(identity)))
                .ifPresent(binding ->
                        review(new Key(Role.PARTICIPATING, binding.user().uri())));
    }

    void review(Key key) {
        tell(key, new Event.Review());
    }

    void tell(Key key, Event event) {
        if (engine.runs(key.role())) {
            post(key, cell -> cell.deliver(event));
        }
    }

    Set<Key> keys() {
        return Set.copyOf(cells.keySet());
    }

    Set<Key> withDialogs() {
        return Set.copyOf(owners.values());
    }

    int dialogs() {
        return owners.size();
    }
}
