package org.mcptt.runtime.replication;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.store.Store;
import org.mcptt.runtime.cell.Cell;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.mailbox.Outcomes;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.membership.ClusterLink;
import org.mcptt.runtime.membership.DiskCopy;
import org.mcptt.runtime.membership.Formats;
import org.mcptt.runtime.membership.MemberChannel;
import org.mcptt.runtime.membership.MemberReply;
import org.mcptt.runtime.membership.MemberRequest;
import org.mcptt.runtime.service.Slot;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.Shards;
import org.mcptt.runtime.state.StoredForm;

/**
 * What outlives a restart of the whole cluster. Each key's durable values are on its owner's disk and on as many others
 * as there are backups, so any majority of the members has them. The highest version counts.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
final class DiskCopies {
    private static final String PREFIX = StoredForm.CLUSTER_PREFIX;

    private static final String VALUE = "copy";

    private static final Duration PAUSE = Duration.ofSeconds(1);

    private final Scheduler scheduler;
    private final Slot<Store> stores;
    private final AtomicLong clock = new AtomicLong();
    private final Map<String, Long> onDisk = new HashMap<>();
    private final AtomicBoolean renewing = new AtomicBoolean();
    private volatile Optional<String> obstacle = Optional.empty();
    private final ClusterLink link;
    private final MemberChannel channel;
    private final ShardLeases leases;
    private final Cells cells;

    DiskCopies(ClusterLink link, MemberChannel channel, ShardLeases leases, Cells cells) {
        this.link = link;
        this.channel = channel;
        this.leases = leases;
        this.cells = cells;
        scheduler = cells.environment.scheduler();
        stores = cells.environment.services().store;
    }

    /** The time in microseconds, but above every version that this member has heard of. */
    long nextVersion() {
        long now = scheduler.now().toEpochMilli() * 1000;
        return clock.updateAndGet(last -> Math.max(last + 1, now));
    }

    void observe(long version) {
        clock.accumulateAndGet(version, Math::max);
    }

    private DiskCopy copyOf(Key key, @Nullable KeyState state) {
        Store.Change whole = StoredForm.change(key, null, state, true);
        return new DiskCopy(whole.key(), Shards.of(key.id()), nextVersion(), whole.put());
    }

    /** Completes once this member's disk has it. If another's fails, the whole shard is copied again. */
    CompletableFuture<Boolean> keep(Key key, @Nullable KeyState state) {
        List<DiskCopy> copy = List.of(copyOf(key, state));
        keepAt(keepers(), copy).thenAccept(kept -> {
            if (!kept) {
                leases.leaseOf(Shards.of(key.id())).ifPresent(lease -> lease.archivedAt = Optional.empty());
                renewSoon();
            }
        });
        return keepHere(copy);
    }

    /** The members after this one in the list, whose disks keep its copies. */
    private List<String> keepers() {
        List<String> ring = new ArrayList<>(
                link.view().members().stream().map(Cluster.Member::id).toList());
        Collections.rotate(ring, -ring.indexOf(link.view().self()));
        return ring.stream().skip(1).limit(link.membership.backups()).toList();
    }

    private CompletableFuture<Boolean> keepAt(List<String> members, List<DiskCopy> copies) {
        return Outcomes.allOf(members.stream()
                .map(member ->
                        channel.ask(member, new MemberRequest.Keep(copies)).thenApply(MemberReply.DONE::equals)));
    }

    synchronized CompletableFuture<Boolean> keepHere(List<DiskCopy> copies) {
        Store store = stores.peek().orElse(null);
        if (store == null) {
            return CompletableFuture.completedFuture(false);
        }
        return Outcomes.allOf(copies.stream()
                .filter(copy -> onDisk.merge(copy.name(), copy.version(), Math::max) == copy.version())
                .map(copy -> store.write(new Store.Change(
                                PREFIX + copy.name(), false, Map.of(VALUE, Formats.COPIES.write(copy)), Set.of()))
                        .handle((done, failure) -> failure == null)
                        .toCompletableFuture()));
    }

    /** Copies whole, one by one, the shards that have come here or whose copies are now kept by other members. */
    void renewSoon() {
        if (!renewing.getAndSet(true)) {
            scheduler.schedule(PAUSE, () -> scheduler.execute(this::renewNext));
        }
    }

    private void renewNext() {
        List<String> keepers = keepers();
        renewing.set(false);
        ShardLease lease = leases.in(ShardLease.Phase.HELD)
                .filter(held -> !held.archivedAt.equals(Optional.of(keepers)))
                .findFirst()
                .orElse(null);
        if (lease == null || renewing.getAndSet(true)) {
            return;
        }
        lease.archivedAt = Optional.of(keepers);
        DiskCopy sign = DiskCopy.signOf(lease.shard, nextVersion());
        Queue<DiskCopy> copies = new ConcurrentLinkedQueue<>();
        Outcomes.allOf(List.copyOf(lease.keys).stream()
                        .map(key -> cells.inspect(
                                key,
                                cell -> cell.flatMap(Cell::state)
                                        .map(state -> copyOf(key, state))
                                        .filter(copy -> !copy.values().isEmpty())
                                        .ifPresent(copies::add))))
                // Had the shard begun to leave, some of its cells would be missing.
                .thenCompose(all -> lease.isIn(ShardLease.Phase.HELD)
                        ? keepEverywhere(keepers, List.copyOf(copies))
                        : CompletableFuture.completedFuture(false))
                .thenCompose(kept ->
                        kept ? keepEverywhere(keepers, List.of(sign)) : CompletableFuture.completedFuture(false))
                .thenAccept(kept -> {
                    lease.archivedAt = lease.archivedAt.filter(same -> kept);
                    scheduler.schedule(kept ? Duration.ZERO : PAUSE, () -> scheduler.execute(this::renewNext));
                });
    }

    private CompletableFuture<Boolean> keepEverywhere(List<String> keepers, List<DiskCopy> copies) {
        return keepHere(copies).thenCombine(keepAt(keepers, copies), Boolean::logicalAnd);
    }

    /** What a single server stored counts as version 0. It may block. */
    List<DiskCopy> readHere(Set<Integer> shards) {
        try {
            return stores.peek().orElseThrow().load().entrySet().stream()
                    .map(entry -> entry.getKey().startsWith(PREFIX)
                            ? Formats.COPIES.read(
                                    requireNonNull(entry.getValue().get(VALUE)))
                            : new DiskCopy(
                                    entry.getKey(),
                                    Shards.of(
                                            StoredForm.keyNamed(entry.getKey()).id()),
                                    0,
                                    entry.getValue()))
                    .map(DiskCopy::inPresentShard)
                    .filter(copy -> shards.contains(copy.shard()))
                    .toList();
        } catch (RuntimeException unreadable) {
            obstacle = Optional.of(
                    "the store cannot be read: " + Syntax.printable(String.valueOf(unreadable.getMessage())));
            throw unreadable;
        }
    }

    Optional<String> obstacle() {
        return obstacle;
    }

    /**
     * The states of those shards that the disks can vouch for. The first start takes every member's, since any may have
     * a single server's store.
     */
    CompletableFuture<Map<Integer, Map<Key, KeyState>>> recall(Set<Integer> shards) {
        List<CompletableFuture<MemberReply>> replies = link.view().members().stream()
                .map(member -> channel.ask(member.id(), new MemberRequest.Recall(shards)))
                .toList();
        return CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new))
                .thenApplyAsync(
                        all -> {
                            List<MemberReply.Copies> disks = replies.stream()
                                    .map(CompletableFuture::join)
                                    .filter(MemberReply.Copies.class::isInstance)
                                    .map(MemberReply.Copies.class::cast)
                                    .toList();
                            Map<Integer, List<DiskCopy>> byShard = disks.stream()
                                    .flatMap(disk -> disk.copies().stream())
                                    .collect(Collectors.groupingBy(DiskCopy::shard));
                            Map<Integer, Map<Key, KeyState>> recalled = new HashMap<>();
                            for (int shard : shards) {
                                List<DiskCopy> copies = byShard.getOrDefault(shard, List.of());
                                if (disks.size()
                                        >= (copies.stream().anyMatch(DiskCopy::isSign)
                                                ? link.membership.majority()
                                                : link.membership.members().size())) {
                                    recalled.put(shard, latestIn(copies));
                                }
                            }
                            return recalled;
                        },
                        scheduler);
    }

    private Map<Key, KeyState> latestIn(List<DiskCopy> copies) {
        long oldest = copies.stream()
                .filter(DiskCopy::isSign)
                .mapToLong(DiskCopy::version)
                .max()
                .orElse(0);
        Map<Key, KeyState> states = new HashMap<>();
        copies.forEach(copy -> observe(copy.version()));
        copies.stream()
                .filter(copy -> !copy.isSign())
                .sorted(Comparator.comparingLong(DiskCopy::version))
                .forEach(copy -> {
                    Key key = StoredForm.keyNamed(copy.name());
                    states.put(
                            key,
                            StoredForm.read(
                                    key, copy.version() >= oldest || copy.isRespelt() ? copy.values() : Map.of()));
                });
        states.values().removeIf(KeyState::isEmpty);
        return states;
    }
}
