package org.mcptt.runtime.replication;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.store.Store;
import org.mcptt.runtime.backup.BackupEntries;
import org.mcptt.runtime.backup.BackupEntry;
import org.mcptt.runtime.cell.Cell;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.mailbox.Mailboxes;
import org.mcptt.runtime.mailbox.Outcomes;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.membership.ClusterLink;
import org.mcptt.runtime.membership.Formats;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.Shards;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes up the shards that the cluster gives to this member, and hands over those that it takes away. */
@SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
final class ShardManager {
    private static final Logger LOG = LoggerFactory.getLogger(ShardManager.class);

    /** A cell that is stuck for longer than this is left as a failure would leave it. */
    private static final Duration HANDOVER_TIME = Duration.ofSeconds(6);

    private static final Duration RECALL_PAUSE = Duration.ofMillis(200);

    /** Is told of the shards that are taken up. */
    interface Listener {
        /** The shard's keys have had no review since they were read from the disks. */
        void unreviewed(ShardLease lease);

        void adopted(ShardLease lease);
    }

    private final Cells cells;
    private final Scheduler scheduler;
    private final AtomicBoolean due = new AtomicBoolean();
    private final Map<Integer, String> unreadable = new ConcurrentHashMap<>();
    private boolean recalling;
    private final ClusterLink link;
    private final ShardLeases leases;
    private final DiskCopies disks;
    private final Replicas replicas;
    private final Mailboxes mailboxes;
    private final Listener listener;

    ShardManager(
            ClusterLink link,
            ShardLeases leases,
            DiskCopies disks,
            Replicas replicas,
            Mailboxes mailboxes,
            Listener listener) {
        this.link = link;
        this.leases = leases;
        this.disks = disks;
        this.replicas = replicas;
        this.mailboxes = mailboxes;
        this.listener = listener;
        cells = replicas.cells();
        scheduler = cells.environment.scheduler();
    }

    Optional<String> complaint() {
        return unreadable.values().stream().findAny().map(why -> unreadable.size() + " shards cannot be read: " + why);
    }

    void reviewSoon() {
        if (!due.getAndSet(true)) {
            mailboxes.post(this, this::review, true);
        }
    }

    private void review() {
        due.set(false);
        Cluster.View view = link.view();
        for (int shard = 0; shard < Cluster.SHARDS; shard++) {
            String owner = view.owners().get(shard);
            ShardLease lease = leases.leaseOf(shard).orElse(null);
            if (lease == null && view.majority() && owner.equals(view.self())) {
                claim(new ShardLease(shard, link, scheduler, disks::nextVersion, this::abandon));
            } else if (lease != null && !view.majority()) {
                abandon(lease);
            } else if (lease != null && !owner.isEmpty() && !owner.equals(view.self())) {
                handOver(lease);
            }
        }
        List<ShardLease> blank = leases.in(ShardLease.Phase.BLANK).toList();
        if (!blank.isEmpty()
                && !recalling
                && leases.in(ShardLease.Phase.CLAIMING).findAny().isEmpty()) {
            recall(blank);
        }
    }

    private void claim(ShardLease lease) {
        leases.set(lease.shard, lease);
        link.with(cluster -> cluster.claim(lease.shard, lease.token))
                .whenCompleteAsync(
                        (content, failure) -> {
                            if (failure != null || content.isEmpty()) {
                                // A claim that failed may have been made all the same.
                                scheduler.schedule(ShardLease.RETRY_TIME, () -> abandon(lease));
                            } else if (content.get().keys().containsKey(ShardLease.MARK)) {
                                disks.observe(ShardLease.clockIn(content.get()));
                                restore(lease, ShardLease.Phase.CLAIMING, content.get());
                            } else {
                                lease.pass(ShardLease.Phase.CLAIMING, ShardLease.Phase.BLANK);
                                reviewSoon();
                            }
                        },
                        scheduler::executeUrgently);
    }

    private void recall(List<ShardLease> blank) {
        recalling = true;
        disks.recall(blank.stream().map(lease -> lease.shard).collect(Collectors.toSet()))
                .whenComplete((shards, failure) -> {
                    if (failure == null) {
                        blank.forEach(lease ->
                                Optional.ofNullable(shards.get(lease.shard)).ifPresent(states -> fill(lease, states)));
                    }
                    scheduler.schedule(
                            RECALL_PAUSE,
                            () -> mailboxes.post(this, () -> {
                                recalling = false;
                                review();
                            }));
                });
    }

    private void fill(ShardLease lease, Map<Key, KeyState> states) {
        if (!lease.pass(ShardLease.Phase.BLANK, ShardLease.Phase.RESTORING)) {
            return;
        }
        Map<String, Map<String, byte[]>> keys =
                new LinkedHashMap<>(Map.of(ShardLease.MARK, Map.of(ShardLease.UNREVIEWED, new byte[0])));
        states.forEach((key, state) -> BackupEntries.of(
                state,
                entry -> keys.computeIfAbsent(Shards.nameOf(key), first -> new LinkedHashMap<>())
                        .put(entry.name().toString(), Formats.ENTRIES.write(entry))));
        lease.write(keys.entrySet().stream()
                        .map(key -> new Store.Change(key.getKey(), true, key.getValue(), Set.of()))
                        .toList())
                .thenRunAsync(
                        () -> restore(lease, ShardLease.Phase.RESTORING, new Cluster.Content(keys, true)), scheduler);
    }

    /** A shard that cannot be read whole is left as it is, since serving would write over it. */
    private void restore(ShardLease lease, ShardLease.Phase from, Cluster.Content content) {
        Map<Key, List<BackupEntry>> backups = new HashMap<>();
        try {
            content.keys().forEach((name, values) -> {
                if (!name.equals(ShardLease.MARK)) {
                    backups.put(
                            Shards.keyNamed(name),
                            values.values().stream().map(Formats.ENTRIES::read).toList());
                }
            });
        } catch (RuntimeException failure) {
            if (unreadable.put(lease.shard, String.valueOf(failure.getMessage())) == null) {
                LOG.error("Shard {} cannot be read", lease.shard, failure);
            }
            scheduler.schedule(HANDOVER_TIME, () -> abandon(lease));
            return;
        }
        unreadable.remove(lease.shard);
        if (requireNonNull(content.keys().get(ShardLease.MARK)).containsKey(ShardLease.UNREVIEWED)) {
            listener.unreviewed(lease);
        }
        if (lease.pass(from, ShardLease.Phase.RESTORING)) {
            Outcomes.allOf(backups.entrySet().stream()
                            .map(cell -> replicas.adopt(lease, cell.getKey(), cell.getValue(), content.orderly())))
                    .thenRun(() -> {
                        if (lease.pass(ShardLease.Phase.RESTORING, ShardLease.Phase.HELD)) {
                            listener.adopted(lease);
                        }
                        reviewSoon();
                    });
        }
    }

    private void handOver(ShardLease lease) {
        if (lease.isIn(ShardLease.Phase.BLANK)) {
            abandon(lease);
        } else if (lease.pass(ShardLease.Phase.HELD, ShardLease.Phase.LEAVING)) {
            Outcomes.within(
                            HANDOVER_TIME,
                            Outcomes.allOf(List.copyOf(lease.keys).stream().map(key -> {
                                CompletableFuture<Boolean> gone = new CompletableFuture<>();
                                cells.inspect(
                                        key,
                                        cell -> cell.flatMap(Cell::backup)
                                                .ifPresentOrElse(
                                                        replica -> replica.leave(gone), () -> gone.complete(true)));
                                return gone;
                            })),
                            scheduler)
                    .thenAccept(orderly -> end(lease, orderly));
        }
    }

    /** Drops a shard at once, with its media, and sends nothing more for it. */
    void abandon(ShardLease lease) {
        end(lease, false);
    }

    private void end(ShardLease lease, boolean orderly) {
        if (lease.end()) {
            // A cell whose lease is over is evicted by any visit.
            lease.keys.forEach(key -> cells.inspect(key, cell -> {}));
            release(lease, orderly);
        }
    }

    /** No new claim is made before this has been done, so it never undoes one. */
    private void release(ShardLease lease, boolean orderly) {
        link.with(cluster -> cluster.release(lease.shard, lease.token, orderly)).whenComplete((done, failure) -> {
            if (failure == null || link.hasLeft()) {
                leases.set(lease.shard, null);
                reviewSoon();
            } else {
                scheduler.schedule(
                        link.view().majority() ? ShardLease.RETRY_TIME : RECALL_PAUSE, () -> release(lease, orderly));
            }
        });
    }
}
