package org.mcptt.runtime;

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
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.store.Store;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes up the shards that the cluster gives to this member, and hands over those that it takes away. */
@SuppressWarnings("FutureReturnValueIgnored") // The callbacks are all that matters.
final class Steward {
    private static final Logger LOG = LoggerFactory.getLogger(Steward.class);

    /** A cell that is stuck for longer than this is left as a failure would leave it. */
    private static final Duration HANDOVER_TIME = Duration.ofSeconds(6);

    private static final Duration RECALL_PAUSE = Duration.ofMillis(200);

    private final Node node;
    private final Engine engine;
    private final AtomicReferenceArray<@Nullable Tenure> tenures = new AtomicReferenceArray<>(Cluster.SHARDS);
    private final AtomicBoolean due = new AtomicBoolean();
    private final Map<Integer, String> unreadable = new ConcurrentHashMap<>();
    private boolean recalling;

    Steward(Node node) {
        this.node = node;
        engine = node.engine;
    }

    Optional<Tenure> tenureOf(int shard) {
        return Optional.ofNullable(tenures.get(shard));
    }

    boolean holds(int shard) {
        return tenureOf(shard).filter(tenure -> tenure.isIn(Tenure.Phase.HELD)).isPresent();
    }

    Stream<Tenure> all() {
        return IntStream.range(0, Cluster.SHARDS).mapToObj(this::tenureOf).flatMap(Optional::stream);
    }

    Stream<Tenure> in(Tenure.Phase phase) {
        return all().filter(tenure -> tenure.isIn(phase));
    }

    Optional<String> complaint() {
        return unreadable.values().stream().findAny().map(why -> unreadable.size() + " shards cannot be read: " + why);
    }

    void reviewSoon() {
        if (!due.getAndSet(true)) {
            engine.mailboxes.post(this, this::review, true);
        }
    }

    private void review() {
        due.set(false);
        Cluster.View view = node.view();
        for (int shard = 0; shard < Cluster.SHARDS; shard++) {
            String owner = view.owners().get(shard);
            Tenure tenure = tenures.get(shard);
            if (tenure == null && view.majority() && owner.equals(view.self())) {
                claim(new Tenure(node, shard));
            } else if (tenure != null && !view.majority()) {
                abandon(tenure);
            } else if (tenure != null && !owner.isEmpty() && !owner.equals(view.self())) {
                handOver(tenure);
            }
        }
        List<Tenure> blank = in(Tenure.Phase.BLANK).toList();
        if (!blank.isEmpty()
                && !recalling
                && in(Tenure.Phase.CLAIMING).findAny().isEmpty()) {
            recall(blank);
        }
    }

    private void claim(Tenure tenure) {
        tenures.set(tenure.shard, tenure);
        node.with(cluster -> cluster.claim(tenure.shard, tenure.token))
                .whenCompleteAsync(
                        (content, failure) -> {
                            if (failure != null || content.isEmpty()) {
                                // A claim that failed may have been made all the same.
                                engine.scheduler.schedule(Tenure.RETRY_TIME, () -> abandon(tenure));
                            } else if (content.get().keys().containsKey(Tenure.MARK)) {
                                node.archive.observe(Tenure.clockIn(content.get()));
                                restore(tenure, Tenure.Phase.CLAIMING, content.get());
                            } else {
                                tenure.pass(Tenure.Phase.CLAIMING, Tenure.Phase.BLANK);
                                reviewSoon();
                            }
                        },
                        engine.scheduler::executeUrgently);
    }

    private void recall(List<Tenure> blank) {
        recalling = true;
        node.archive
                .recall(blank.stream().map(tenure -> tenure.shard).collect(Collectors.toSet()))
                .whenComplete((shards, failure) -> {
                    if (failure == null) {
                        blank.forEach(tenure -> Optional.ofNullable(shards.get(tenure.shard))
                                .ifPresent(states -> fill(tenure, states)));
                    }
                    engine.scheduler.schedule(
                            RECALL_PAUSE,
                            () -> engine.mailboxes.post(this, () -> {
                                recalling = false;
                                review();
                            }));
                });
    }

    private void fill(Tenure tenure, Map<Key, KeyState> states) {
        if (!tenure.pass(Tenure.Phase.BLANK, Tenure.Phase.RESTORING)) {
            return;
        }
        Map<String, Map<String, byte[]>> keys =
                new LinkedHashMap<>(Map.of(Tenure.MARK, Map.of(Tenure.UNREVIEWED, new byte[0])));
        states.forEach((key, state) -> Pieces.of(
                state,
                piece -> keys.computeIfAbsent(Pieces.nameOf(key), first -> new LinkedHashMap<>())
                        .put(piece.name().toString(), Formats.PIECES.write(piece))));
        tenure.write(keys.entrySet().stream()
                        .map(key -> new Store.Change(key.getKey(), true, key.getValue(), Set.of()))
                        .toList())
                .thenRunAsync(
                        () -> restore(tenure, Tenure.Phase.RESTORING, new Cluster.Content(keys, true)),
                        engine.scheduler);
    }

    /** A shard that cannot be read whole is left as it is, since serving would write over it. */
    private void restore(Tenure tenure, Tenure.Phase from, Cluster.Content content) {
        Map<Key, List<Piece>> cells = new HashMap<>();
        try {
            content.keys().forEach((name, values) -> {
                if (!name.equals(Tenure.MARK)) {
                    cells.put(
                            Pieces.keyNamed(name),
                            values.values().stream().map(Formats.PIECES::read).toList());
                }
            });
        } catch (RuntimeException failure) {
            if (unreadable.put(tenure.shard, String.valueOf(failure.getMessage())) == null) {
                LOG.error("Shard {} cannot be read", tenure.shard, failure);
            }
            engine.scheduler.schedule(HANDOVER_TIME, () -> abandon(tenure));
            return;
        }
        unreadable.remove(tenure.shard);
        if (requireNonNull(content.keys().get(Tenure.MARK)).containsKey(Tenure.UNREVIEWED)) {
            node.reviews.add(tenure);
        }
        if (tenure.pass(from, Tenure.Phase.RESTORING)) {
            Outcomes.allOf(cells.entrySet().stream()
                            .map(cell -> engine.cells.adopt(tenure, cell.getKey(), cell.getValue(), content.orderly())))
                    .thenRun(() -> {
                        if (tenure.pass(Tenure.Phase.RESTORING, Tenure.Phase.HELD)) {
                            node.adopted(tenure);
                        }
                        reviewSoon();
                    });
        }
    }

    private void handOver(Tenure tenure) {
        if (tenure.isIn(Tenure.Phase.BLANK)) {
            abandon(tenure);
        } else if (tenure.pass(Tenure.Phase.HELD, Tenure.Phase.LEAVING)) {
            Durability.within(
                            HANDOVER_TIME,
                            Outcomes.allOf(List.copyOf(tenure.keys).stream().map(key -> {
                                CompletableFuture<Boolean> gone = new CompletableFuture<>();
                                engine.cells.inspect(
                                        key,
                                        cell -> cell.flatMap(Cell::replica)
                                                .ifPresentOrElse(
                                                        replica -> replica.leave(gone), () -> gone.complete(true)));
                                return gone;
                            })),
                            engine.scheduler)
                    .thenAccept(orderly -> end(tenure, orderly));
        }
    }

    /** Drops a shard at once, with its media, and sends nothing more for it. */
    void abandon(Tenure tenure) {
        end(tenure, false);
    }

    private void end(Tenure tenure, boolean orderly) {
        if (tenure.end()) {
            // A cell whose tenure is over is evicted by any visit.
            tenure.keys.forEach(key -> engine.cells.inspect(key, cell -> {}));
            release(tenure, orderly);
        }
    }

    /** No new claim is made before this has been done, so it never undoes one. */
    private void release(Tenure tenure, boolean orderly) {
        node.with(cluster -> cluster.release(tenure.shard, tenure.token, orderly))
                .whenComplete((done, failure) -> {
                    if (failure == null || node.hasLeft()) {
                        tenures.set(tenure.shard, null);
                        reviewSoon();
                    } else {
                        engine.scheduler.schedule(
                                node.view().majority() ? Tenure.RETRY_TIME : RECALL_PAUSE,
                                () -> release(tenure, orderly));
                    }
                });
    }
}
