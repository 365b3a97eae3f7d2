package org.mcptt.testkit;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.cluster.Membership;
import org.mcptt.api.operations.ControlRoom.View;
import org.mcptt.api.store.Store;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.toolkit.settings.Listener;

/**
 * What Hazelcast does for a cluster, on virtual time: shards go round the members of the majority, and a claim fences.
 */
public final class MemoryGrid {
    /** How long it takes to find that a member has gone. */
    public static final Duration DETECTION = Duration.ofMillis(500);

    private static final class Shard {
        final Map<String, Map<String, byte[]>> keys = new LinkedHashMap<>();
        String member = "";
        String tenure = "";
        boolean orderly;
    }

    public boolean backupsStall;

    private final VirtualTime time;
    private final Map<Integer, Shard> shards = new HashMap<>();
    private final List<Link> links = new ArrayList<>();
    private List<Link> seen = List.of();
    private int joins;

    public MemoryGrid(VirtualTime time) {
        this.time = time;
    }

    public void forgetAll() {
        shards.clear();
    }

    private void changed() {
        seen = links.stream().filter(link -> link.reachable).toList();
        links.forEach(link -> link.listener.changed(link.viewOf(link.reachable ? seen : List.of(link))));
        links.forEach(Link::giveUpOnTheAbsent);
    }

    /** One member's way to the others. */
    public final class Link implements Cluster {
        boolean reachable = true;

        private final Scheduler thread;
        private final Map<CompletableFuture<byte[]>, String> asked = new LinkedHashMap<>();

        @SuppressWarnings("NullAway.Init") // It is set when the member joins.
        private String id;

        @SuppressWarnings("NullAway.Init") // It is set when the member joins.
        private Membership membership;

        @SuppressWarnings("NullAway.Init") // It is set when the member joins.
        private Listener listener;

        private boolean wanted = true;

        public Link(Scheduler thread) {
            this.thread = thread;
        }

        private View viewOf(List<Link> present) {
            List<Link> owners = present.stream().filter(link -> link.wanted).toList();
            List<Link> taking = owners.size() >= membership.majority() ? owners : present;
            return new View(
                    id,
                    present.stream()
                            .map(link -> new Member(link.id, link.membership.own(), taking.contains(link)))
                            .toList(),
                    IntStream.range(0, SHARDS)
                            .mapToObj(shard -> taking.get(shard % taking.size()).id)
                            .toList(),
                    present.size() >= membership.majority());
        }

        private void giveUpOnTheAbsent() {
            Map.copyOf(asked).forEach((answer, member) -> {
                if (!reachable || seen.stream().noneMatch(link -> link.id.equals(member))) {
                    thread.execute(() -> answer.completeExceptionally(new IOException("gone")));
                }
            });
        }

        public void cutOff() {
            reachable = false;
            time.schedule(DETECTION, MemoryGrid.this::changed);
        }

        public void crash() {
            cutOff();
            links.remove(this);
        }

        /** As in Hazelcast, a member that merges back has a new ID. */
        public void heal() {
            reachable = true;
            id = "m" + ++joins;
            changed();
        }

        @Override
        public void join(Membership settings, Listener taker) {
            membership = settings;
            listener = taker;
            links.add(this);
            heal();
        }

        @Override
        public CompletionStage<?> leave() {
            links.remove(this);
            changed();
            return CompletableFuture.completedFuture(true);
        }

        @Override
        public void wantShards(boolean want) {
            wanted = want;
            if (listener != null) {
                changed();
            }
        }

        /** It is applied in one step and answered in a later one, so a member can fail in between. */
        private <T> CompletionStage<T> on(int number, Function<Shard, T> operation) {
            CompletableFuture<T> outcome = new CompletableFuture<>();
            thread.execute(() -> {
                if (reachable && !backupsStall && seen.size() >= membership.majority()) {
                    T result = operation.apply(shards.computeIfAbsent(number, first -> new Shard()));
                    thread.execute(() -> outcome.complete(result));
                } else {
                    outcome.completeExceptionally(new IOException("no backup"));
                }
            });
            return outcome;
        }

        @Override
        public CompletionStage<Optional<Content>> claim(int number, String tenure) {
            return on(number, shard -> {
                if (seen.stream().anyMatch(link -> !link.equals(this) && link.id.equals(shard.member))) {
                    return Optional.empty();
                }
                shard.member = id;
                shard.tenure = tenure;
                return Optional.of(new Content(new LinkedHashMap<>(shard.keys), shard.orderly));
            });
        }

        @Override
        public CompletionStage<Boolean> write(int number, String tenure, List<Store.Change> changes) {
            return on(number, shard -> {
                if (shard.tenure.equals(tenure)) {
                    changes.forEach(change -> MemoryStore.apply(change, shard.keys));
                    shard.orderly = false;
                }
                return shard.tenure.equals(tenure);
            });
        }

        @Override
        public CompletionStage<?> release(int number, String tenure, boolean orderly) {
            return on(number, shard -> {
                if (shard.tenure.equals(tenure)) {
                    shard.member = "";
                    shard.tenure = "";
                    shard.orderly = orderly;
                }
                return true;
            });
        }

        @Override
        public CompletionStage<byte[]> ask(String member, byte[] message) {
            CompletableFuture<byte[]> answer = new CompletableFuture<>();
            Link other = seen.stream()
                    .filter(link -> link.id.equals(member))
                    .findAny()
                    .orElse(null);
            if (other == null) {
                return CompletableFuture.failedFuture(new IOException("gone"));
            }
            asked.put(answer, member);
            BooleanSupplier connected = () -> reachable && other.reachable;
            other.thread.execute(() -> {
                if (connected.getAsBoolean()) {
                    other.listener
                            .answer(message)
                            .whenComplete((bytes, failure) -> thread.execute(() -> {
                                if (connected.getAsBoolean() && failure == null) {
                                    answer.complete(bytes);
                                } else if (connected.getAsBoolean()) {
                                    answer.completeExceptionally(failure);
                                }
                            }));
                }
            });
            return answer.whenComplete((bytes, failure) -> asked.keySet().removeIf(Future::isDone));
        }
    }
}
