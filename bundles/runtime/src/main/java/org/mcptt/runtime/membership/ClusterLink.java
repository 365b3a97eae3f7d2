package org.mcptt.runtime.membership;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.cluster.Membership;
import org.mcptt.toolkit.dialog.Hop;

/** This server's membership of the cluster, and its present view of the members. */
public final class ClusterLink {
    public final Membership membership;
    private volatile Cluster.View view = Cluster.View.NONE;
    private volatile @Nullable Cluster cluster;
    private volatile boolean wantsShards = true;

    public ClusterLink(Membership membership) {
        this.membership = membership;
    }

    public void join(Cluster service, Cluster.Listener listener) {
        cluster = service;
        service.wantShards(wantsShards);
        service.join(membership, listener);
    }

    /** Nothing more is asked of the cluster service, which is returned if there was one. */
    public Optional<Cluster> detach() {
        Optional<Cluster> left = Optional.ofNullable(cluster);
        cluster = null;
        return left;
    }

    public Cluster.View view() {
        return view;
    }

    public void setView(Cluster.View given) {
        view = hasLeft() ? Cluster.View.NONE : given;
    }

    public boolean hasLeft() {
        return cluster == null;
    }

    /** Any failure comes back in the result. */
    public <T> CompletionStage<T> with(Function<Cluster, CompletionStage<T>> call) {
        Cluster joined = cluster;
        try {
            return joined == null
                    ? CompletableFuture.failedFuture(new IllegalStateException("this server is in no cluster"))
                    : call.apply(joined);
        } catch (RuntimeException failure) {
            return CompletableFuture.failedFuture(failure);
        }
    }

    /** Whether the member that had a transaction has gone. */
    public boolean hasLost(Hop hop) {
        return hop.gate().filter(gate -> !view.has(gate.member())).isPresent();
    }

    public List<String> others() {
        Cluster.View now = view;
        return now.members().stream()
                .map(Cluster.Member::id)
                .filter(id -> !id.equals(now.self()))
                .toList();
    }

    public void wantShards(boolean wanted) {
        wantsShards = wanted;
        Optional.ofNullable(cluster).ifPresent(joined -> joined.wantShards(wanted));
    }

    /** Whether the others would be a majority without this member. */
    public boolean canBeSpared() {
        Cluster.View now = view;
        return now.members().stream()
                        .filter(member -> member.takesShards() && !member.id().equals(now.self()))
                        .count()
                >= membership.majority();
    }
}
