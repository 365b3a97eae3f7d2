package org.mcptt.runtime;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.mcptt.api.cluster.Cluster;

/** Keeps every member told of who is signed in under which identity, since any of them may get that radio's next request. */
@SuppressWarnings("FutureReturnValueIgnored") // A member that misses a list has left, and gets another when it is back.
final class AliasSharing {
    private final Node node;
    private final Set<Integer> known = ConcurrentHashMap.newKeySet();
    private final Set<Integer> unannounced = new HashSet<>();

    AliasSharing(Node node) {
        this.node = node;
    }

    /** How many shards this member has yet to hear of. */
    int missing() {
        return Cluster.SHARDS - known.size();
    }

    /** Completes once every member knows. */
    synchronized CompletableFuture<Boolean> share(Key key, Set<String> before, Set<String> after) {
        Note change = new Note.AliasChange(key, before, after);
        return Outcomes.allOf(node.others().stream()
                .map(member -> node.courier.toMember(this, member, change).thenApply(reply -> true)));
    }

    /** Shards that are taken up together share a list. */
    synchronized void adopted(int shard) {
        known.add(shard);
        if (unannounced.isEmpty()) {
            node.engine.scheduler.execute(this::announceAdopted);
        }
        unannounced.add(shard);
    }

    private synchronized void announceAdopted() {
        announce(Set.copyOf(unannounced), node.others());
        unannounced.clear();
    }

    synchronized void greet(List<String> newcomers) {
        announce(node.steward.in(Tenure.Phase.HELD).map(tenure -> tenure.shard).collect(Collectors.toSet()), newcomers);
    }

    private void announce(Set<Integer> shards, List<String> members) {
        Note list =
                new Note.Aliases(shards, node.engine.cells.aliases.ofUsers(user -> shards.contains(Shards.of(user))));
        members.forEach(member -> node.courier.toMember(this, member, list));
    }

    /** A list may come late, for a shard that has since become this member's own. */
    void take(Note.Aliases list) {
        Set<Integer> theirs = list.shards().stream()
                .filter(shard -> !node.steward.holds(shard))
                .collect(Collectors.toSet());
        node.engine.cells.aliases.replace(user -> theirs.contains(Shards.of(user)), list.users());
        known.addAll(list.shards());
    }
}
