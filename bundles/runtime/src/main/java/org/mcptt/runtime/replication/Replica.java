package org.mcptt.runtime.replication;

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
import org.mcptt.runtime.backup.BackupEntries;
import org.mcptt.runtime.backup.BackupEntry;
import org.mcptt.runtime.cell.Backup;
import org.mcptt.runtime.cell.Cell;
import org.mcptt.runtime.cell.Output;
import org.mcptt.runtime.cell.PendingAck;
import org.mcptt.runtime.cell.SequenceNumber;
import org.mcptt.runtime.dispatch.DeliveryTerms;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.membership.Formats;
import org.mcptt.runtime.membership.MemberChannel;
import org.mcptt.runtime.state.Shards;
import org.mcptt.toolkit.mcptt.Tokens;

/**
 * Keeps one cell's backup in step with it. The cell's SIP messages are sent, and the messages that it has received are
 * acknowledged, only once the state that they led to is on another member. Further events are handled meanwhile, and floor
 * control waits for nothing.
 */
final class Replica implements Backup {
    /** How long the backup of a change may be put off, if no message depends on that change. */
    private static final Duration TIDY_TIME = Duration.ofSeconds(1);

    /** Longer than another member goes on repeating a message. */
    private static final Duration MEMORY = MemberChannel.PATIENCE.plusSeconds(1);

    private final ShardLease lease;
    private final Scheduler scheduler;

    private final Cell cell;
    private final Map<SequenceNumber, Output> outbox = new LinkedHashMap<>(2);
    private final Queue<SequenceNumber> arrived = new ConcurrentLinkedQueue<>();
    private final Map<String, BackupEntry.Seen> seen = new HashMap<>(2);
    private final List<BackupEntry.Outgoing> unsent = new ArrayList<>(0);
    private final List<PendingAck> owed = new ArrayList<>(0);
    private Map<BackupEntry.Name, BackupEntry> written = Map.of();
    private Set<String> sharedAliases = Set.of();
    private @Nullable String sender;
    private long lastNumber;
    private CompletableFuture<Boolean> lastResponse = CompletableFuture.completedFuture(true);
    private boolean writing;
    private boolean changed;
    private Instant tidyDue = Instant.MAX;
    private Runnable stopTidying = () -> {};
    private @Nullable CompletableFuture<Boolean> departure;
    private final Replicas replicas;

    Replica(Cell cell, ShardLease lease, Replicas replicas) {
        this.cell = cell;
        this.lease = lease;
        this.replicas = replicas;
        scheduler = replicas.cells().environment.scheduler();
    }

    @Override
    public boolean isOver() {
        return lease.isOver();
    }

    @Override
    public boolean isLeaving() {
        return departure != null;
    }

    @Override
    public boolean isEmpty() {
        return written.isEmpty() && !writing && outbox.isEmpty() && seen.isEmpty() && owed.isEmpty();
    }

    @Override
    public boolean accept(PendingAck ack) {
        owed.add(ack);
        BackupEntry.Seen last = seen.get(ack.sequence().sender());
        boolean fresh =
                last == null || last.sequence().number() < ack.sequence().number();
        if (fresh) {
            seen.put(ack.sequence().sender(), new BackupEntry.Seen(ack.sequence(), scheduler.now()));
        }
        return fresh;
    }

    @Override
    public void hold(Output output) {
        sender = sender == null ? Tokens.next() : sender;
        hold(new BackupEntry.Outgoing(new SequenceNumber(sender, ++lastNumber), output));
    }

    private void hold(BackupEntry.Outgoing entry) {
        outbox.put(entry.sequence(), entry.output());
        unsent.add(entry);
    }

    /** Goes on from another member's backup. Whatever that member may not have sent is sent again. */
    void restore(List<BackupEntry> entries, boolean orderly) {
        written = entries.stream().collect(Collectors.toMap(BackupEntry::name, entry -> entry));
        sharedAliases = aliases();
        BackupEntries.all(BackupEntry.Seen.class, entries)
                .forEach(entry -> seen.put(entry.sequence().sender(), entry));
        cell.dialogs.repeatRequests(hop -> !orderly || replicas.link().hasLost(hop));
        Set<String> repeated = outbox.values().stream()
                .map(output -> output.hop().transaction())
                .collect(Collectors.toSet());
        BackupEntries.all(BackupEntry.Outgoing.class, entries)
                .filter(entry -> !repeated.contains(entry.output().hop().transaction()))
                .forEach(this::hold);
    }

    private Set<String> aliases() {
        return cell.state().map(KeyState::aliases).orElse(Set.of());
    }

    @Override
    public void afterEvents() {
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
        Instant due = scheduler.now().plus(pause);
        if (due.isBefore(tidyDue)) {
            tidyDue = due;
            stopTidying.run();
            stopTidying = scheduler.schedule(pause, () -> replicas.cells().revisit(cell, this::tidy));
        }
    }

    private void tidy() {
        tidyDue = Instant.MAX;
        if (!writing) {
            write();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    private void write() {
        Store.Change change = difference();
        List<BackupEntry.Outgoing> sending = List.copyOf(unsent);
        List<PendingAck> confirming = List.copyOf(owed);
        unsent.clear();
        owed.clear();
        changed = false;
        if (departure != null && change.isEmpty() && sending.isEmpty()) {
            confirming.forEach(ack -> ack.taken().complete(true));
            departure.complete(true);
            replicas.cells().evict(cell);
            return;
        }
        Set<String> before = sharedAliases;
        Set<String> after = aliases();
        sharedAliases = after;
        writing = true;
        (change.isEmpty() ? CompletableFuture.completedFuture(true) : lease.write(List.of(change)))
                .thenCompose(kept -> kept && !before.equals(after)
                        ? replicas.aliases().share(cell.key, before, after)
                        : CompletableFuture.completedFuture(kept))
                .thenAccept(kept -> {
                    confirming.forEach(ack -> ack.taken().complete(kept));
                    if (kept) {
                        replicas.cells().revisit(cell, () -> release(sending));
                    }
                });
    }

    private Store.Change difference() {
        for (SequenceNumber sequence = arrived.poll(); sequence != null; sequence = arrived.poll()) {
            outbox.remove(sequence);
        }
        Instant horizon = scheduler.now().minus(MEMORY);
        seen.values().removeIf(last -> !last.at().isAfter(horizon));
        Store.Change change = new Store.Change(Shards.nameOf(cell.key), false, new LinkedHashMap<>(), new HashSet<>());
        Map<BackupEntry.Name, BackupEntry> before = written;
        Map<BackupEntry.Name, BackupEntry> now = new HashMap<>(2 * before.size());
        Consumer<BackupEntry> compare = entry -> {
            BackupEntry.Name name = entry.name();
            now.put(name, entry);
            if (!entry.equals(before.get(name))) {
                change.put().put(name.toString(), Formats.ENTRIES.write(entry));
            }
        };
        BackupEntries.of(cell, compare);
        outbox.forEach((sequence, output) -> compare.accept(new BackupEntry.Outgoing(sequence, output)));
        seen.values().forEach(compare);
        before.keySet().stream()
                .filter(name -> !now.containsKey(name))
                .forEach(name -> change.remove().add(name.toString()));
        written = now;
        return change;
    }

    private void release(List<BackupEntry.Outgoing> sending) {
        writing = false;
        sending.forEach(this::send);
        proceed();
    }

    /**
     * A response is sent by the member that received its request. Later requests wait for it, so that a NOTIFY cannot
     * overtake its 200.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    private void send(BackupEntry.Outgoing entry) {
        Output output = entry.output();
        CompletableFuture<Boolean> gone = new CompletableFuture<>();
        Runnable sending = () -> replicas.egress()
                .emit(
                        cell.key,
                        output,
                        Optional.of(new DeliveryTerms(cell.key, entry.sequence(), () -> !lease.isOver(), () -> {
                            arrived.add(entry.sequence());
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

    @Override
    public void leave(CompletableFuture<Boolean> gone) {
        departure = gone;
        proceed();
    }

    @Override
    public void evicted() {
        owed.forEach(ack -> ack.taken().complete(false));
        stopTidying.run();
        lease.keys.remove(cell.key);
        Optional.ofNullable(departure).ifPresent(gone -> gone.complete(isEmpty()));
    }
}
