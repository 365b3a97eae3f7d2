package org.mcptt.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.store.Store;
import org.mcptt.toolkit.mcptt.Tokens;

/**
 * Keeps one cell's backup in step with it. No SIP message leaves, and no letter counts as taken, before the state that
 * led to it is on another member. Events go on meanwhile, and floor control waits for nothing. It is used from the
 * cell's mailbox.
 */
final class Replica {
    /** How long a change that nobody has been told of may wait for its backup. */
    private static final Duration TIDY_TIME = Duration.ofSeconds(1);

    /** Longer than a letter is repeated for. */
    private static final Duration MEMORY = Courier.PATIENCE.plusSeconds(1);

    final Tenure tenure;

    private final Cell cell;
    private final Node node;
    private final Engine engine;
    private final Map<Stamp, Output> outbox = new LinkedHashMap<>(2);
    private final Queue<Stamp> arrived = new ConcurrentLinkedQueue<>();
    private final Map<String, Piece.Seen> seen = new HashMap<>(2);
    private final List<Piece.Outgoing> unsent = new ArrayList<>(0);
    private final List<Receipt> owed = new ArrayList<>(0);
    private Map<Piece.Name, Piece> written = Map.of();
    private Set<String> sharedAliases = Set.of();
    private @Nullable String sender;
    private long letters;
    private CompletableFuture<Boolean> lastResponse = CompletableFuture.completedFuture(true);
    private boolean writing;
    private boolean changed;
    private Instant tidyDue = Instant.MAX;
    private Runnable stopTidying = () -> {};
    private @Nullable CompletableFuture<Boolean> departure;

    Replica(Cell cell, Tenure tenure, Engine engine) {
        this.cell = cell;
        this.tenure = tenure;
        this.engine = engine;
        node = tenure.node;
    }

    boolean isLeaving() {
        return departure != null;
    }

    boolean isEmpty() {
        return written.isEmpty() && !writing && outbox.isEmpty() && seen.isEmpty() && owed.isEmpty();
    }

    /** False for a letter that has been here before. */
    boolean takes(Receipt receipt) {
        owed.add(receipt);
        Piece.Seen last = seen.get(receipt.stamp().sender());
        boolean fresh = last == null || last.stamp().number() < receipt.stamp().number();
        if (fresh) {
            seen.put(receipt.stamp().sender(), new Piece.Seen(receipt.stamp(), engine.scheduler.now()));
        }
        return fresh;
    }

    void hold(Output output) {
        sender = sender == null ? Tokens.next() : sender;
        hold(new Piece.Outgoing(new Stamp(sender, ++letters), output));
    }

    private void hold(Piece.Outgoing piece) {
        outbox.put(piece.stamp(), piece.output());
        unsent.add(piece);
    }

    /** Goes on from another member's backup. Whatever that member may not have sent is sent again. */
    void restore(List<Piece> pieces, boolean orderly) {
        written = pieces.stream().collect(Collectors.toMap(Piece::name, piece -> piece));
        sharedAliases = aliases();
        Pieces.all(Piece.Seen.class, pieces)
                .forEach(piece -> seen.put(piece.stamp().sender(), piece));
        cell.dialogs.repeatRequests(hop -> !orderly || node.hasLost(hop));
        Set<String> repeated = outbox.values().stream()
                .map(output -> output.hop().transaction())
                .collect(Collectors.toSet());
        Pieces.all(Piece.Outgoing.class, pieces)
                .filter(piece -> !repeated.contains(piece.output().hop().transaction()))
                .forEach(this::hold);
    }

    private Set<String> aliases() {
        return cell.state().map(KeyState::aliases).orElse(Set.of());
    }

    void afterEvents() {
        changed = true;
        proceed();
    }

    private void proceed() {
        if (writing) {
            return;
        }
        if (!unsent.isEmpty() || !owed.isEmpty() || departure != null) {
            write();
        } else if (changed || !outbox.isEmpty()) {
            tidyWithin(TIDY_TIME);
        } else if (!seen.isEmpty()) {
            tidyWithin(MEMORY);
        }
    }

    private void tidyWithin(Duration pause) {
        Instant due = engine.scheduler.now().plus(pause);
        if (due.isBefore(tidyDue)) {
            tidyDue = due;
            stopTidying.run();
            stopTidying = engine.scheduler.schedule(pause, () -> engine.cells.revisit(cell, this::tidy));
        }
    }

    private void tidy() {
        tidyDue = Instant.MAX;
        if (!writing) {
            write();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback is all that matters.
    private void write() {
        Store.Change change = difference();
        List<Piece.Outgoing> sending = List.copyOf(unsent);
        List<Receipt> confirming = List.copyOf(owed);
        unsent.clear();
        owed.clear();
        changed = false;
        if (departure != null && change.isEmpty() && sending.isEmpty()) {
            confirming.forEach(receipt -> receipt.taken().complete(true));
            departure.complete(true);
            engine.cells.evict(cell);
            return;
        }
        Set<String> before = sharedAliases;
        Set<String> after = aliases();
        sharedAliases = after;
        writing = true;
        (change.isEmpty() ? CompletableFuture.completedFuture(true) : tenure.write(List.of(change)))
                .thenCompose(kept -> kept && !before.equals(after)
                        ? node.aliases.share(cell.key, before, after)
                        : CompletableFuture.completedFuture(kept))
                .thenAccept(kept -> {
                    confirming.forEach(receipt -> receipt.taken().complete(kept));
                    if (kept) {
                        engine.cells.revisit(cell, () -> release(sending));
                    }
                });
    }

    private Store.Change difference() {
        for (Stamp stamp = arrived.poll(); stamp != null; stamp = arrived.poll()) {
            outbox.remove(stamp);
        }
        Instant horizon = engine.scheduler.now().minus(MEMORY);
        seen.values().removeIf(last -> !last.at().isAfter(horizon));
        Store.Change change = new Store.Change(Pieces.nameOf(cell.key), false, new LinkedHashMap<>(), new HashSet<>());
        Map<Piece.Name, Piece> before = written;
        Map<Piece.Name, Piece> now = new HashMap<>(2 * before.size());
        Consumer<Piece> compare = piece -> {
            Piece.Name name = piece.name();
            now.put(name, piece);
            if (!piece.equals(before.get(name))) {
                change.put().put(name.toString(), Formats.PIECES.write(piece));
            }
        };
        Pieces.of(cell, compare);
        outbox.forEach((stamp, output) -> compare.accept(new Piece.Outgoing(stamp, output)));
        seen.values().forEach(compare);
        before.keySet().stream()
                .filter(name -> !now.containsKey(name))
                .forEach(name -> change.remove().add(name.toString()));
        written = now;
        return change;
    }

    private void release(List<Piece.Outgoing> sending) {
        writing = false;
        sending.forEach(this::send);
        proceed();
    }

    /** A response leaves by the member that had the request, so a request on the wire waits for it, lest a NOTIFY overtake its 200. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callback is all that matters.
    private void send(Piece.Outgoing piece) {
        Output output = piece.output();
        CompletableFuture<Boolean> gone = new CompletableFuture<>();
        Runnable sending = () -> engine.egress.emit(
                cell.key, output, Optional.of(new Consignment(cell.key, piece.stamp(), () -> !tenure.isOver(), () -> {
                    arrived.add(piece.stamp());
                    gone.complete(true);
                })));
        if (output.hop().local()) {
            sending.run();
        } else if (output instanceof Output.Response) {
            lastResponse = gone;
            sending.run();
        } else {
            lastResponse.thenRun(sending);
        }
    }

    /** Takes no more events, and completes once the backup has all that there is, and the cell has gone. */
    void leave(CompletableFuture<Boolean> gone) {
        departure = gone;
        proceed();
    }

    void evicted() {
        owed.forEach(receipt -> receipt.taken().complete(false));
        stopTidying.run();
        tenure.keys.remove(cell.key);
        Optional.ofNullable(departure).ifPresent(gone -> gone.complete(isEmpty()));
    }
}
