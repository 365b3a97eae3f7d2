package org.mcptt.runtime.replication;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.store.Store;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.membership.ClusterLink;
import org.mcptt.runtime.state.Key;
import org.mcptt.toolkit.mcptt.Tokens;

/** This member's hold on one shard, from when it takes the shard up until it gives it away or loses it. */
final class ShardLease {
    /**
     * The key in a shard that says that it has been held before, and the version that the disks' copies had reached.
     */
    static final String MARK = "shard";

    /** A value of that key, which goes with the shard until its keys have been reviewed. */
    static final String UNREVIEWED = "unreviewed";

    static final Duration RETRY_TIME = Duration.ofMillis(25);

    /** How far it has come. */
    enum Phase {
        CLAIMING,
        /** No member has it in memory, so it waits to be read from the disks. */
        BLANK,
        RESTORING,
        HELD,
        LEAVING,
        OVER
    }

    final int shard;
    final String token = Tokens.next();
    final Set<Key> keys = ConcurrentHashMap.newKeySet();

    /** The members whose disks have all of it, once any have. */
    volatile Optional<List<String>> archivedAt = Optional.empty();

    private volatile Phase phase = Phase.CLAIMING;
    private final ClusterLink link;
    private final Scheduler scheduler;
    private final LongSupplier versions;
    private final Consumer<ShardLease> onLost;

    ShardLease(int shard, ClusterLink link, Scheduler scheduler, LongSupplier versions, Consumer<ShardLease> onLost) {
        this.shard = shard;
        this.link = link;
        this.scheduler = scheduler;
        this.versions = versions;
        this.onLost = onLost;
    }

    boolean isIn(Phase asked) {
        return phase == asked;
    }

    boolean isOver() {
        return phase == Phase.OVER;
    }

    /** Moves from one phase to another. False if it is no longer in the former. */
    synchronized boolean pass(Phase from, Phase to) {
        boolean there = phase == from;
        phase = there ? to : phase;
        return there;
    }

    /** False if it had ended before. */
    synchronized boolean end() {
        return !isOver() && pass(phase, Phase.OVER);
    }

    /** Counts a new cell in, unless the shard is in another phase. */
    synchronized boolean enrol(Key key, Phase during) {
        if (phase == during) {
            keys.add(key);
        }
        return phase == during;
    }

    static long clockIn(Cluster.Content content) {
        return ByteBuffer.wrap(
                        requireNonNull(requireNonNull(content.keys().get(MARK)).get("clock")))
                .getLong();
    }

    /** Tries until the changes are backed up, or with false, until the lease is over. */
    CompletableFuture<Boolean> write(List<Store.Change> changes) {
        List<Store.Change> marked = new ArrayList<>(changes);
        marked.add(new Store.Change(
                MARK,
                false,
                Map.of(
                        "clock",
                        ByteBuffer.allocate(Long.BYTES)
                                .putLong(versions.getAsLong())
                                .array()),
                Set.of()));
        CompletableFuture<Boolean> kept = new CompletableFuture<>();
        attempt(marked, kept);
        return kept;
    }

    private void attempt(List<Store.Change> changes, CompletableFuture<Boolean> kept) {
        if (isOver()) {
            kept.complete(false);
            return;
        }
        link.with(cluster -> cluster.write(shard, token, changes)).whenComplete((accepted, failure) -> {
            if (failure != null) {
                scheduler.schedule(RETRY_TIME, () -> attempt(changes, kept));
                return;
            }
            if (!accepted) {
                onLost.accept(this);
            }
            kept.complete(accepted);
        });
    }
}
