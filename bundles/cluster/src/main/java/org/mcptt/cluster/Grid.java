package org.mcptt.cluster;

import com.hazelcast.cluster.Member;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.instance.EndpointQualifier;
import com.hazelcast.internal.util.ConcurrencyUtil;
import com.hazelcast.map.EntryProcessor;
import com.hazelcast.map.IMap;
import com.hazelcast.partition.Partition;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.cluster.Membership;
import org.mcptt.api.store.Store;

/** A running Hazelcast member. */
final class Grid {
    static {
        // With two cores, Hazelcast would start a thread for every operation that ends. It has no setting for this.
        ConcurrencyUtil.setDefaultAsyncExecutor(
                new ForkJoinPool(Math.max(2, Runtime.getRuntime().availableProcessors())));
    }

    final Post post;

    private final HazelcastInstance hazelcast;
    private final Membership membership;
    private final Executor callbacks;
    private final IMap<Integer, Shard> shards;
    private final List<Partition> partitions;

    /** Blocks until the search for the other members has ended. */
    Grid(Membership membership, Cluster.Listener listener, Executor callbacks) {
        this.membership = membership;
        this.callbacks = callbacks;
        hazelcast = Hazelcast.newHazelcastInstance(Tuning.of(membership));
        shards = hazelcast.getMap(Tuning.SHARDS);
        partitions = IntStream.range(0, Cluster.SHARDS)
                .mapToObj(hazelcast.getPartitionService()::getPartition)
                .toList();
        post = new Post(hazelcast, listener, callbacks);
        hazelcast.getUserContext().put(Post.NAME, post);
    }

    private static String idOf(@Nullable Member member) {
        return member == null ? "" : member.getUuid().toString();
    }

    private Member self() {
        return hazelcast.getCluster().getLocalMember();
    }

    /** While this member merges into another part of the cluster, Hazelcast reports no members at all. */
    Cluster.View view() {
        String self = idOf(self());
        Map<UUID, String> ids = new HashMap<>();
        List<Cluster.Member> members = hazelcast.getCluster().getMembers().stream()
                .map(member -> new Cluster.Member(
                        ids.computeIfAbsent(member.getUuid(), UUID::toString),
                        member.getSocketAddress(EndpointQualifier.MEMBER),
                        !member.isLiteMember()))
                .toList();
        boolean majority = ids.containsValue(self)
                && members.stream().filter(Cluster.Member::takesShards).count() >= membership.majority();
        return new Cluster.View(
                self,
                members,
                majority
                        ? partitions.stream()
                                .map(Partition::getOwner)
                                .map(owner -> owner == null ? "" : ids.getOrDefault(owner.getUuid(), ""))
                                .toList()
                        : Cluster.View.NONE.owners(),
                majority);
    }

    /** Switches between data member and lite member, which owns no partitions. Blocks while the partitions move. */
    void takeShards(boolean wanted) {
        Member self = self();
        boolean needed = hazelcast.getCluster().getMembers().stream()
                        .filter(member -> !member.isLiteMember() && !member.localMember())
                        .count()
                < membership.majority();
        if (self.isLiteMember() && (wanted || needed)) {
            hazelcast.getCluster().promoteLocalLiteMember();
        } else if (!self.isLiteMember() && !wanted && !needed) {
            hazelcast.getCluster().demoteLocalDataMember();
        }
    }

    CompletionStage<Optional<Cluster.Content>> claim(int shard, String tenure) {
        Claim claim = new Claim();
        claim.member = idOf(self());
        claim.tenure = tenure;
        claim.others = hazelcast.getCluster().getMembers().stream()
                .filter(member -> !member.localMember())
                .map(Grid::idOf)
                .collect(Collectors.toSet());
        claim.micros = hazelcast.getCluster().getClusterTime() * 1000;
        return submit(shard, claim)
                .thenApply(claimed ->
                        Optional.ofNullable(claimed).map(held -> new Cluster.Content(held.keys, held.orderly)));
    }

    CompletionStage<Boolean> write(int shard, String tenure, List<Store.Change> changes) {
        Write write = new Write();
        write.tenure = tenure;
        write.changes.addAll(changes);
        return submit(shard, write);
    }

    CompletionStage<?> release(int shard, String tenure, boolean orderly) {
        Release release = new Release();
        release.tenure = tenure;
        release.orderly = orderly;
        return submit(shard, release);
    }

    /**
     * Checks the member count again after the write. Hazelcast's split-brain protection learns of a lost member a
     * moment late, and in that moment an isolated member could write with no backup.
     */
    private <R extends @Nullable Object> CompletionStage<R> submit(
            int shard, EntryProcessor<Integer, Shard, R> operation) {
        CompletableFuture<R> outcome = new CompletableFuture<>();
        shards.submitToKey(shard, operation)
                .whenCompleteAsync(
                        (result, failure) -> {
                            if (failure != null) {
                                outcome.completeExceptionally(failure);
                            } else if (hazelcast.getLifecycleService().isRunning()
                                    && hazelcast.getCluster().getMembers().size() >= membership.majority()) {
                                outcome.complete(result);
                            } else {
                                outcome.completeExceptionally(
                                        new IllegalStateException("this member is in a minority"));
                            }
                        },
                        callbacks);
        return outcome;
    }

    void stop() {
        hazelcast.shutdown();
        post.sweep(Cluster.View.NONE);
    }
}
