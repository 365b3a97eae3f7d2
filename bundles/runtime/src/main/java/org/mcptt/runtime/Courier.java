package org.mcptt.runtime;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Carries notes to other members, one at a time in each lane, and repeats each until it is taken. */
@SuppressWarnings("FutureReturnValueIgnored") // The callbacks are all that matters.
final class Courier {
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final long MAX_PAUSE_MILLIS = 80;

    /** A note, and where it goes. No member is named while its shard has no owner. */
    private record Errand(Supplier<String> member, BooleanSupplier wanted, Note note, CompletableFuture<Reply> reply) {}

    private final Node node;
    private final Map<Object, Deque<Errand>> lanes = new HashMap<>();

    Courier(Node node) {
        this.node = node;
    }

    /** Holds for as long as a sender waits for its answer. */
    BooleanSupplier whilePatient() {
        Instant end = node.engine.scheduler.now().plus(PATIENCE);
        return () -> node.view().majority() && node.engine.scheduler.now().isBefore(end);
    }

    CompletableFuture<Reply> toShard(Object lane, int shard, BooleanSupplier wanted, Note note) {
        return send(
                List.of(lane, shard),
                new Errand(() -> node.view().owners().get(shard), wanted, note, new CompletableFuture<>()));
    }

    CompletableFuture<Reply> toMember(Object lane, String member, Note note) {
        BooleanSupplier patient = whilePatient();
        return send(
                List.of(lane, member),
                new Errand(
                        () -> member,
                        () -> node.view().has(member) && patient.getAsBoolean(),
                        note,
                        new CompletableFuture<>()));
    }

    /** It is tried once. */
    CompletableFuture<Reply> ask(String member, Note note) {
        CompletionStage<Reply> asked = member.equals(node.view().self())
                ? node.reception.take(note)
                : node.with(cluster -> cluster.ask(member, Formats.NOTES.write(note)))
                        .thenApply(Formats.REPLIES::read);
        return asked.exceptionally(failure -> Reply.NOT_TAKEN).toCompletableFuture();
    }

    synchronized int busyLanes() {
        return lanes.size();
    }

    private CompletableFuture<Reply> send(Object name, Errand errand) {
        boolean first;
        synchronized (this) {
            Deque<Errand> lane = lanes.computeIfAbsent(name, unused -> new ArrayDeque<>(2));
            lane.add(errand);
            first = lane.size() == 1;
        }
        if (first) {
            attempt(name, errand, 5);
        }
        return errand.reply();
    }

    private void attempt(Object lane, Errand errand, long pauseMillis) {
        if (!errand.wanted().getAsBoolean()) {
            finish(lane, errand, Reply.NOT_TAKEN);
            return;
        }
        String member = errand.member().get();
        (member.isEmpty() ? CompletableFuture.completedFuture(Reply.NOT_TAKEN) : ask(member, errand.note()))
                .thenAccept(reply -> {
                    if (reply instanceof Reply.NotTaken) {
                        node.engine.scheduler.schedule(
                                Duration.ofMillis(pauseMillis),
                                () -> attempt(lane, errand, Math.min(MAX_PAUSE_MILLIS, 2 * pauseMillis)));
                    } else {
                        finish(lane, errand, reply);
                    }
                });
    }

    private void finish(Object name, Errand errand, Reply reply) {
        Errand next;
        synchronized (this) {
            Deque<Errand> lane = requireNonNull(lanes.get(name));
            lane.remove();
            next = lane.peek();
            if (next == null) {
                lanes.remove(name);
            }
        }
        errand.reply().complete(reply);
        if (next != null) {
            node.engine.scheduler.execute(() -> attempt(name, next, 5));
        }
    }
}
