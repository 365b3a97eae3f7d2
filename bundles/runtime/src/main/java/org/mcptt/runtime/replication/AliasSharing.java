package org.mcptt.runtime.replication;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.runtime.cell.Aliases;
import org.mcptt.runtime.mailbox.Outcomes;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.membership.ClusterLink;
import org.mcptt.runtime.membership.MemberChannel;
import org.mcptt.runtime.membership.MemberRequest;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.Shards;

/**
 * Keeps every member told of who is signed in under which identity, since any of them may get that radio's next
 * request.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A member that misses a list has left, and gets another when it is back.
final class AliasSharing {
    private final Set<Integer> known = ConcurrentHashMap.newKeySet();
    private final Set<Integer> unannounced = new HashSet<>();
    private final ClusterLink link;
    private final MemberChannel channel;
    private final ShardLeases leases;
    private final Aliases aliases;
    private final Scheduler scheduler;

    AliasSharing(ClusterLink link, MemberChannel channel, ShardLeases leases, Aliases aliases, Scheduler scheduler) {
        this.link = link;
        this.channel = channel;
        this.leases = leases;
        this.aliases = aliases;
        this.scheduler = scheduler;
    }

    /** How many shards this member has yet to hear of. */
    int missing() {
        return Cluster.SHARDS - known.size();
    }

    /** Completes once every member knows. */
    synchronized CompletableFuture<Boolean> share(Key key, Set<String> before, Set<String> after) {
        MemberRequest change = new MemberRequest.AliasChange(key, before, after);
        return Outcomes.allOf(link.others().stream()
                .map(member -> channel.toMember(this, member, change).thenApply(reply -> true)));
    }

    /** Shards that are taken up together share a list. */
    synchronized void adopted(int shard) {
        known.add(shard);
        if (unannounced.isEmpty()) {
            scheduler.execute(this::announceAdopted);
        }
        unannounced.add(shard);
    }

    private synchronized void announceAdopted() {
        announce(Set.copyOf(unannounced), link.others());
        unannounced.clear();
    }

    synchronized void greet(List<String> newcomers) {
        announce(leases.in(ShardLease.Phase.HELD).map(lease -> lease.shard).collect(Collectors.toSet()), newcomers);
    }

    private void announce(Set<Integer> shards, List<String> members) {
        MemberRequest list =
                new MemberRequest.Aliases(shards, aliases.ofUsers(user -> shards.contains(Shards.of(user))));
        members.forEach(member -> channel.toMember(this, member, list));
    }

    /** A list may come late, for a shard that has since become this member's own. */
    void take(MemberRequest.Aliases list) {
        Set<Integer> theirs =
                list.shards().stream().filter(shard -> !leases.holds(shard)).collect(Collectors.toSet());
        aliases.replace(user -> theirs.contains(Shards.of(user)), list.users());
        known.addAll(list.shards());
    }
}
