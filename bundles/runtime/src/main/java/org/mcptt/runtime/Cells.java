package org.mcptt.runtime;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.id.LegId;
import org.mcptt.api.state.KeyState;

/** The cells, and the indexes by which a message finds its own. A cell is touched only from its key's mailbox. */
final class Cells {
    final LongAdder timers = new LongAdder();
    final Aliases aliases;

    private final Engine engine;
    private final Map<Key, Cell> cells = new ConcurrentHashMap<>();
    private final Map<LegId, Key> owners = new ConcurrentHashMap<>();

    Cells(Engine engine) {
        this.engine = engine;
        aliases = new Aliases(engine);
    }

    /** Hands a cell something that must not be lost. In a cluster, it is dropped if the key is not held here. */
    void post(Key key, Consumer<Cell> input) {
        post(key, Optional.empty(), input);
    }

    void post(Key key, Optional<Receipt> receipt, Consumer<Cell> input) {
        engine.mailboxes.post(key, new Visit(key, receipt, input, null));
    }

    /** Hands a cell new work, which is given up if the cell is overloaded or stuck. */
    void offer(Key key, boolean urgent, Optional<Receipt> receipt, Consumer<Cell> input, Runnable refusal) {
        engine.mailboxes.post(key, new Visit(key, receipt, input, refusal), urgent);
    }

    void postToAll(Consumer<Cell> input) {
        cells.keySet().forEach(key -> post(key, input));
    }

    private final class Visit implements Mailboxes.Task {
        private final Key key;
        private final Optional<Receipt> receipt;
        private final @Nullable Runnable refusal;
        private final Instant posted = engine.scheduler.now();
        private @Nullable Consumer<Cell> input;

        Visit(Key key, Optional<Receipt> receipt, Consumer<Cell> input, @Nullable Runnable refusal) {
            this.key = key;
            this.receipt = receipt;
            this.input = input;
            this.refusal = refusal;
        }

        @Override
        public void run() {
            engine.restoration.await();
            // Nothing is begun while the means of sending its results are being replaced.
            engine.services.transport.all();
            engine.services.codec.all();
            Cell cell = running(key);
            if (cell == null) {
                receipt.ifPresentOrElse(owed -> owed.taken().complete(false), this::shed);
                return;
            }
            Consumer<Cell> fresh = input;
            input = null;
            work(cell, () -> {
                if (fresh != null
                        && receipt.flatMap(owed -> cell.replica().map(replica -> replica.takes(owed)))
                                .orElse(true)) {
                    cell.received = posted;
                    fresh.accept(cell);
                }
            });
        }

        @Override
        public boolean shed() {
            if (refusal != null) {
                refusal.run();
                receipt.ifPresent(
                        owed -> engine.scheduler.execute(() -> owed.taken().complete(true)));
            }
            return refusal != null;
        }
    }

    private void work(Cell cell, Runnable input) {
        boolean waits = false;
        try {
            input.run();
            cell.drain();
        } catch (NotYetException waiting) {
            waits = true;
            throw waiting;
        } finally {
            if (!waits) {
                cell.replica().ifPresent(Replica::afterEvents);
                evictIfEmpty(cell);
            }
        }
    }

    /** The cell that takes a key's events, which is made if need be. Nothing if that is another member's business. */
    private @Nullable Cell running(Key key) {
        Node node = engine.node().orElse(null);
        if (node == null) {
            return cells.computeIfAbsent(key, absent -> new Cell(engine, key, null, Optional.empty()));
        }
        Cell cell = existing(key);
        if (cell != null) {
            return cell.replica().orElseThrow().isLeaving() ? null : cell;
        }
        return node.steward
                .tenureOf(Shards.of(key.id()))
                .filter(tenure -> tenure.admits(key, Tenure.Phase.HELD))
                .map(tenure -> cells.computeIfAbsent(key, absent -> new Cell(engine, key, null, Optional.of(tenure))))
                .orElse(null);
    }

    private @Nullable Cell existing(Key key) {
        Cell cell = cells.get(key);
        if (cell != null
                && cell.replica().filter(replica -> replica.tenure.isOver()).isPresent()) {
            evict(cell);
            return null;
        }
        return cell;
    }

    private void evictIfEmpty(Cell cell) {
        if (cell.isEmpty()) {
            evict(cell);
        }
    }

    /** Forgets a cell, and sends nothing for it. */
    void evict(Cell cell) {
        if (cells.remove(cell.key, cell) && cell.replica().isPresent()) {
            cell.tellMoved(false);
            cell.timers.stopAll();
            cell.dialogs.legs().forEach(this::disown);
            engine.services.relay.peek().ifPresent(relay -> cell.mediaLegs.forEach(relay::close));
            cell.replica().orElseThrow().evicted();
        }
    }

    /** Looks at a key's cell, if it has one, between its events. */
    CompletableFuture<Boolean> inspect(Key key, Consumer<Optional<Cell>> look) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        engine.mailboxes.post(key, () -> {
            look.accept(Optional.ofNullable(existing(key)));
            done.complete(true);
        });
        return done;
    }

    /** Goes on with a replica's own work, unless its cell has gone. */
    void revisit(Cell cell, Runnable work) {
        engine.mailboxes.post(
                cell.key,
                () -> {
                    if (cell.equals(existing(cell.key))) {
                        work.run();
                        evictIfEmpty(cell);
                    }
                },
                true);
    }

    /** Makes a cell from its backup. It completes once the cell can be found, which is before it has resumed. */
    CompletableFuture<Boolean> adopt(Tenure tenure, Key key, List<Piece> pieces, boolean orderly) {
        CompletableFuture<Boolean> found = new CompletableFuture<>();
        engine.mailboxes.post(
                key,
                () -> {
                    Cell cell = existing(key);
                    if (!found.isDone() && tenure.admits(key, Tenure.Phase.RESTORING)) {
                        cell = new Cell(engine, key, Pieces.stateIn(pieces).orElse(null), Optional.of(tenure));
                        add(cell);
                        cell.restore(pieces, orderly);
                    }
                    found.complete(true);
                    if (cell != null) {
                        work(cell, () -> {});
                    }
                },
                pieces.size() > 1);
        return found;
    }

    /** Only before any event has run. */
    void restore(Key key, KeyState state) {
        add(new Cell(engine, key, state, Optional.empty()));
    }

    private void add(Cell cell) {
        cells.put(cell.key, cell);
        cell.state().ifPresent(state -> aliases.restore(cell.key, state));
    }

    Optional<KeyState> stateOf(Key key) {
        return Optional.ofNullable(cells.get(key)).flatMap(Cell::state);
    }

    /** The same for a key of any member. It throws {@link NotYetException} while it asks another. */
    Optional<KeyState> stateAnywhere(Key key) {
        return engine.node()
                .filter(node -> !node.holds(key))
                .map(node -> node.farStates.of(key))
                .orElseGet(() -> stateOf(key));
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

    void review(Key key) {
        tell(key, new Event.Review());
    }

    void tell(Key key, Event event) {
        if (engine.runs(key)) {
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
