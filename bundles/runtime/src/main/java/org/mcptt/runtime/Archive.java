package org.mcptt.runtime;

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

/**
 * What outlives a restart of the whole cluster. Each key's durable values are on its owner's disk and on as many others
 * as there are backups, so any majority of the members has them. The highest version counts.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The callbacks are all that matters.
final class Archive {
    static final String PREFIX = "cluster ";

    private static final String VALUE = "copy";
    private static final String COMPLETE = "shard ";
    private static final Duration PAUSE = Duration.ofSeconds(1);

    /** A key's values; or, named after its shard and with none, a sign that every older copy in the shard is obsolete. */
    record Copy(String name, int shard, long version, Map<String, byte[]> values) {
        boolean isSign() {
            return name.startsWith(COMPLETE);
        }

        /** Its identity has another canonical spelling now, which may belong to another shard. No sign there speaks of it. */
        boolean isRespelt() {
            return !isSign() && !StoredForm.nameOf(StoredForm.keyNamed(name)).equals(name);
        }

        Copy inPresentShard() {
            return isRespelt()
                    ? new Copy(name, Shards.of(StoredForm.keyNamed(name).id()), version, values)
                    : this;
        }
    }

    private final Node node;
    private final Engine engine;
    private final AtomicLong clock = new AtomicLong();
    private final Map<String, Long> onDisk = new HashMap<>();
    private final AtomicBoolean renewing = new AtomicBoolean();
    private volatile Optional<String> obstacle = Optional.empty();

    Archive(Node node) {
        this.node = node;
        engine = node.engine;
    }

    /** The time in microseconds, but above every version that this member has heard of. */
    long nextVersion() {
        long now = engine.scheduler.now().toEpochMilli() * 1000;
        return clock.updateAndGet(last -> Math.max(last + 1, now));
    }

    void observe(long version) {
        clock.accumulateAndGet(version, Math::max);
    }

    private Copy copyOf(Key key, @Nullable KeyState state) {
        Store.Change whole = StoredForm.change(key, null, state, true);
        return new Copy(whole.key(), Shards.of(key.id()), nextVersion(), whole.put());
    }

    /** Completes once this member's disk has it. If another's fails, the whole shard is copied again. */
    CompletableFuture<Boolean> keep(Key key, @Nullable KeyState state) {
        List<Copy> copy = List.of(copyOf(key, state));
        keepAt(keepers(), copy).thenAccept(kept -> {
            if (!kept) {
                node.steward.tenureOf(Shards.of(key.id())).ifPresent(tenure -> tenure.archivedAt = Optional.empty());
                renewSoon();
            }
        });
        return keepHere(copy);
    }

    /** The members that follow this one. */
    private List<String> keepers() {
        List<String> ring = new ArrayList<>(
                node.view().members().stream().map(Cluster.Member::id).toList());
        Collections.rotate(ring, -ring.indexOf(node.view().self()));
        return ring.stream().skip(1).limit(node.membership.backups()).toList();
    }

    private CompletableFuture<Boolean> keepAt(List<String> members, List<Copy> copies) {
        return Outcomes.allOf(members.stream()
                .map(member -> node.courier.ask(member, new Note.Keep(copies)).thenApply(Reply.DONE::equals)));
    }

    synchronized CompletableFuture<Boolean> keepHere(List<Copy> copies) {
        Store store = engine.services.store.peek().orElse(null);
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

    /** Copies whole, one by one, the shards that have come here or whose keepers have changed. */
    void renewSoon() {
        if (!renewing.getAndSet(true)) {
            engine.scheduler.schedule(PAUSE, () -> engine.scheduler.execute(this::renewNext));
        }
    }

    private void renewNext() {
        List<String> keepers = keepers();
        renewing.set(false);
        Tenure tenure = node.steward
                .in(Tenure.Phase.HELD)
                .filter(held -> !held.archivedAt.equals(Optional.of(keepers)))
                .findFirst()
                .orElse(null);
        if (tenure == null || renewing.getAndSet(true)) {
            return;
        }
        tenure.archivedAt = Optional.of(keepers);
        Copy sign = new Copy(COMPLETE + tenure.shard, tenure.shard, nextVersion(), Map.of());
        Queue<Copy> copies = new ConcurrentLinkedQueue<>();
        Outcomes.allOf(List.copyOf(tenure.keys).stream()
                        .map(key -> engine.cells.inspect(
                                key,
                                cell -> cell.flatMap(Cell::state)
                                        .map(state -> copyOf(key, state))
                                        .filter(copy -> !copy.values().isEmpty())
                                        .ifPresent(copies::add))))
                // Had the shard begun to leave, some of its cells would be missing.
                .thenCompose(all -> tenure.isIn(Tenure.Phase.HELD)
                        ? keepEverywhere(keepers, List.copyOf(copies))
                        : CompletableFuture.completedFuture(false))
                .thenCompose(kept ->
                        kept ? keepEverywhere(keepers, List.of(sign)) : CompletableFuture.completedFuture(false))
                .thenAccept(kept -> {
                    tenure.archivedAt = tenure.archivedAt.filter(same -> kept);
                    engine.scheduler.schedule(
                            kept ? Duration.ZERO : PAUSE, () -> engine.scheduler.execute(this::renewNext));
                });
    }

    private CompletableFuture<Boolean> keepEverywhere(List<String> keepers, List<Copy> copies) {
        return keepHere(copies).thenCombine(keepAt(keepers, copies), Boolean::logicalAnd);
    }

    /** What a single server stored counts as version 0. It may block. */
    List<Copy> readHere(Set<Integer> shards) {
        try {
            return engine.services.store.peek().orElseThrow().load().entrySet().stream()
                    .map(entry -> entry.getKey().startsWith(PREFIX)
                            ? Formats.COPIES.read(
                                    requireNonNull(entry.getValue().get(VALUE)))
                            : new Copy(
                                    entry.getKey(),
                                    Shards.of(
                                            StoredForm.keyNamed(entry.getKey()).id()),
                                    0,
                                    entry.getValue()))
                    .map(Copy::inPresentShard)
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

    /** The states of those shards that the disks can vouch for. The first start takes every member's, since any may have a single server's store. */
    CompletableFuture<Map<Integer, Map<Key, KeyState>>> recall(Set<Integer> shards) {
        List<CompletableFuture<Reply>> replies = node.view().members().stream()
                .map(member -> node.courier.ask(member.id(), new Note.Recall(shards)))
                .toList();
        return CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new))
                .thenApplyAsync(
                        all -> {
                            List<Reply.Copies> disks = replies.stream()
                                    .map(CompletableFuture::join)
                                    .filter(Reply.Copies.class::isInstance)
                                    .map(Reply.Copies.class::cast)
                                    .toList();
                            Map<Integer, List<Copy>> byShard = disks.stream()
                                    .flatMap(disk -> disk.copies().stream())
                                    .collect(Collectors.groupingBy(Copy::shard));
                            Map<Integer, Map<Key, KeyState>> recalled = new HashMap<>();
                            for (int shard : shards) {
                                List<Copy> copies = byShard.getOrDefault(shard, List.of());
                                if (disks.size()
                                        >= (copies.stream().anyMatch(Copy::isSign)
                                                ? node.membership.majority()
                                                : node.membership.members().size())) {
                                    recalled.put(shard, latestIn(copies));
                                }
                            }
                            return recalled;
                        },
                        engine.scheduler);
    }

    private Map<Key, KeyState> latestIn(List<Copy> copies) {
        long oldest = copies.stream()
                .filter(Copy::isSign)
                .mapToLong(Copy::version)
                .max()
                .orElse(0);
        Map<Key, KeyState> states = new HashMap<>();
        copies.forEach(copy -> observe(copy.version()));
        copies.stream()
                .filter(copy -> !copy.isSign())
                .sorted(Comparator.comparingLong(Copy::version))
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
