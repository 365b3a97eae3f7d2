package org.mcptt.runtime.replication;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.cluster.Cluster;

/** The leases that this member has, by shard. */
final class ShardLeases {
    private final AtomicReferenceArray<@Nullable ShardLease> leases = new AtomicReferenceArray<>(Cluster.SHARDS);

    void set(int shard, @Nullable ShardLease lease) {
        leases.set(shard, lease);
    }

    Optional<ShardLease> leaseOf(int shard) {
        return Optional.ofNullable(leases.get(shard));
    }

    boolean holds(int shard) {
        return leaseOf(shard).filter(lease -> lease.isIn(ShardLease.Phase.HELD)).isPresent();
    }

    Stream<ShardLease> all() {
        return IntStream.range(0, Cluster.SHARDS).mapToObj(this::leaseOf).flatMap(Optional::stream);
    }

    Stream<ShardLease> in(ShardLease.Phase phase) {
        return all().filter(lease -> lease.isIn(phase));
    }
}
