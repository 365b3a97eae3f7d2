package org.mcptt.runtime.cell;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.id.LegId;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.config.ClusterSettings;
import org.mcptt.runtime.config.LiveSettings;
import org.mcptt.runtime.config.SessionSealer;
import org.mcptt.runtime.context.Environment;
import org.mcptt.runtime.mailbox.Mailboxes;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.service.Services;
import org.mcptt.runtime.state.Key;

/** The cells, and the indexes by which a message finds its own. A cell is touched only from its key's mailbox. */
public final class Cells implements Environment.States {
    public final Environment environment;
    public final LongAdder timers = new LongAdder();
    public final Aliases aliases;

    final Transmitter transmitter;
    final StateChanges changes;
    public final Mailboxes mailboxes;
    private final Map<Key, Cell> cells = new ConcurrentHashMap<>();
    private final Map<LegId, Key> owners = new ConcurrentHashMap<>();
    private volatile Optional<Replication> replication = Optional.empty();

    public Cells(
            Scheduler scheduler,
            LiveSettings settings,
            Services services,
            Mailboxes mailboxes,
            Transmitter transmitter) {
        this.mailboxes = mailboxes;
        this.transmitter = transmitter;
        environment = new Environment(
                scheduler,
                settings,
                services,
                new SessionSealer(settings.get().cluster().map(ClusterSettings::secret)),
                this);
        aliases = new Aliases(services.directory, this::review);
        changes = new StateChanges(environment, aliases, this::review);
    }

    /** It may be called only before any event has run. */
    public void replicateBy(Replication cluster) {
        replication = Optional.of(cluster);
    }

    Optional<Replication> replication() {
        return replication;
    }

    public boolean isReplicated() {
        return replication.isPresent();
    }

    /** Hands a cell something that must not be lost. In a cluster, it is dropped if the key is not held here. */
    public void post(Key key, Consumer<Cell> input) {
        post(key, Optional.empty(), input);
    }

    public void post(Key key, Optional<PendingAck> ack, Consumer<Cell> input) {
        mailboxes.post(key, new Visit(key, ack, input, null));
    }

    /** Hands a cell new work, which is given up if the cell is overloaded or stuck. */
    public void offer(Key key, boolean urgent, Optional<PendingAck> ack, Consumer<Cell> input, Runnable refusal) {
        mailboxes.post(key, new Visit(key, ack, input, refusal), urgent);
    }

    public void postToAll(Consumer<Cell> input) {
        cells.keySet().forEach(key -> post(key, input));
    }

    private final class Visit implements Mailboxes.Task {
        private final Key key;
        private final Optional<PendingAck> ack;
        private final @Nullable Runnable refusal;
        private final Instant posted = environment.scheduler().now();
        private @Nullable Consumer<Cell> input;

        Visit(Key key, Optional<PendingAck> ack, Consumer<Cell> input, @Nullable Runnable refusal) {
            this.key = key;
            this.ack = ack;
            this.input = input;
            this.refusal = refusal;
        }

        @Override
        public void run() {
            environment.services().restoration.await();
            // An event waits while a service that is needed to send its output is being replaced.
            environment.services().transport.all();
            environment.services().codec.all();
            Cell cell = running(key);
            if (cell == null) {
                ack.ifPresentOrElse(owed -> owed.taken().complete(false), this::shed);
                return;
            }
            Consumer<Cell> fresh = input;
            input = null;
            work(cell, () -> {
                if (fresh != null
                        && ack.flatMap(owed -> cell.backup().map(backup -> backup.accept(owed)))
                                .orElse(true)) {
                    cell.events.received = posted;
                    fresh.accept(cell);
                }
            });
        }

        @Override
        public boolean shed() {
            if (refusal != null) {
                refusal.run();
                ack.ifPresent(owed ->
                        environment.scheduler().execute(() -> owed.taken().complete(true)));
            }
            return refusal != null;
        }
    }

    private void work(Cell cell, Runnable input) {
        boolean waits = false;
        try {
            input.run();
            cell.events.run();
        } catch (NotYetException waiting) {
            waits = true;
            throw waiting;
        } finally {
            if (!waits) {
                cell.backup().ifPresent(Backup::afterEvents);
                evictIfEmpty(cell);
            }
        }
    }

    /** The cell that takes a key's events, which is made if need be. Null if another member runs the key. */
    private @Nullable Cell running(Key key) {
        if (replication.isEmpty()) {
            return cells.computeIfAbsent(key, absent -> new Cell(this, key, null, Optional.empty()));
        }
        Cell cell = existing(key);
        if (cell != null) {
            return cell.backup().orElseThrow().isLeaving() ? null : cell;
        }
        return replication
                .get()
                .admit(key)
                .map(backup -> cells.computeIfAbsent(key, absent -> new Cell(this, key, null, Optional.of(backup))))
                .orElse(null);
    }

    private @Nullable Cell existing(Key key) {
        Cell cell = cells.get(key);
        if (cell != null && cell.backup().filter(Backup::isOver).isPresent()) {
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
    public void evict(Cell cell) {
        if (cells.remove(cell.key, cell) && cell.backup().isPresent()) {
            changes.moved(cell, false);
            cell.timers.stopAll();
            cell.dialogs.legs().forEach(this::disown);
            environment.services().relay.peek().ifPresent(relay -> cell.mediaLegs.forEach(relay::close));
            cell.backup().orElseThrow().evicted();
        }
    }

    /** Looks at a key's cell, if it has one, between its events. */
    public CompletableFuture<Boolean> inspect(Key key, Consumer<Optional<Cell>> look) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        mailboxes.post(key, () -> {
            look.accept(Optional.ofNullable(existing(key)));
            done.complete(true);
        });
        return done;
    }

    /** Runs a task of a cell's backup in that cell's mailbox, unless the cell has gone. */
    public void revisit(Cell cell, Runnable work) {
        mailboxes.post(
                cell.key,
                () -> {
                    if (cell.equals(existing(cell.key))) {
                        work.run();
                        evictIfEmpty(cell);
                    }
                },
                true);
    }

    /**
     * How a cell is made from its backup.
     *
     * @param admitted counts the cell in, or says that its shard has been lost meanwhile
     * @param restore puts back the cell's dialogs, subscriptions and timers
     */
    public record Adoption(
            Optional<KeyState> state,
            BooleanSupplier admitted,
            Function<Cell, Backup> backup,
            Consumer<Cell> restore) {}

    /** The result completes once the cell can be found, which is before its procedure has resumed. */
    public CompletableFuture<Boolean> adopt(Key key, Adoption adoption, boolean urgent) {
        CompletableFuture<Boolean> found = new CompletableFuture<>();
        mailboxes.post(
                key,
                () -> {
                    Cell cell = existing(key);
                    if (!found.isDone() && adoption.admitted().getAsBoolean()) {
                        cell = new Cell(this, key, adoption.state().orElse(null), Optional.of(adoption.backup()));
                        add(cell);
                        adoption.restore().accept(cell);
                    }
                    found.complete(true);
                    if (cell != null) {
                        work(cell, () -> {});
                    }
                },
                urgent);
        return found;
    }

    /** An empty cell that no message can find, for a step that is never carried out. */
    public Cell detached(Key key) {
        return new Cell(this, key, null, Optional.empty());
    }

    /** It may be called only before any event has run. */
    public void restore(Key key, KeyState state) {
        add(new Cell(this, key, state, Optional.empty()));
    }

    private void add(Cell cell) {
        cells.put(cell.key, cell);
        cell.state().ifPresent(state -> aliases.restore(cell.key, state));
    }

    public Optional<KeyState> stateOf(Key key) {
        return Optional.ofNullable(cells.get(key)).flatMap(Cell::state);
    }

    @Override
    public Optional<KeyState> stateAnywhere(Key key) {
        return replication
                .filter(cluster -> !cluster.holds(key))
                .map(cluster -> cluster.remoteState(key))
                .orElseGet(() -> stateOf(key));
    }

    @Override
    public Optional<String> withAlias(Key alias) {
        return aliases.find(alias);
    }

    public void forEachState(BiConsumer<Key, KeyState> action) {
        cells.forEach((key, cell) -> cell.state().ifPresent(state -> action.accept(key, state)));
    }

    public void own(LegId leg, Key key) {
        owners.put(leg, key);
    }

    public void disown(LegId leg) {
        owners.remove(leg);
    }

    public Optional<Key> ownerOf(LegId leg) {
        return Optional.ofNullable(owners.get(leg));
    }

    public void review(Key key) {
        tell(key, new Event.Review());
    }

    void tell(Key key, Event event) {
        if (environment.services().procedures.runs(key)) {
            post(key, cell -> cell.events.add(event));
        }
    }

    public Set<Key> keys() {
        return Set.copyOf(cells.keySet());
    }

    public Set<Key> withDialogs() {
        return Set.copyOf(owners.values());
    }

    public int dialogs() {
        return owners.size();
    }
}
