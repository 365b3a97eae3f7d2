package org.mcptt.runtime.membership;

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
import java.util.function.Function;
import java.util.function.Supplier;
import org.mcptt.runtime.mailbox.Scheduler;

/**
 * Sends requests to other members, and repeats each until it is accepted. The requests of one lane go one at a time, in
 * order.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
public final class MemberChannel {
    public static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final long MAX_PAUSE_MILLIS = 80;

    /** A request, and where it goes. No member is named while its shard has no owner. */
    private record Pending(
            Supplier<String> member,
            BooleanSupplier wanted,
            MemberRequest request,
            CompletableFuture<MemberReply> reply) {}

    private final Map<Object, Deque<Pending>> lanes = new HashMap<>();
    private final ClusterLink link;
    private final Scheduler scheduler;
    private final Function<MemberRequest, CompletionStage<MemberReply>> self;

    public MemberChannel(
            ClusterLink link, Scheduler scheduler, Function<MemberRequest, CompletionStage<MemberReply>> self) {
        this.link = link;
        this.scheduler = scheduler;
        this.self = self;
    }

    /** Holds for as long as a sender waits for its answer. */
    public BooleanSupplier whilePatient() {
        Instant end = scheduler.now().plus(PATIENCE);
        return () -> link.view().majority() && scheduler.now().isBefore(end);
    }

    public CompletableFuture<MemberReply> toShard(
            Object lane, int shard, BooleanSupplier wanted, MemberRequest request) {
        return send(
                List.of(lane, shard),
                new Pending(() -> link.view().owners().get(shard), wanted, request, new CompletableFuture<>()));
    }

    public CompletableFuture<MemberReply> toMember(Object lane, String member, MemberRequest request) {
        BooleanSupplier patient = whilePatient();
        return send(
                List.of(lane, member),
                new Pending(
                        () -> member,
                        () -> link.view().has(member) && patient.getAsBoolean(),
                        request,
                        new CompletableFuture<>()));
    }

    /** It is tried once. */
    public CompletableFuture<MemberReply> ask(String member, MemberRequest request) {
        CompletionStage<MemberReply> asked = member.equals(link.view().self())
                ? self.apply(request)
                : link.with(cluster -> cluster.ask(member, Formats.REQUESTS.write(request)))
                        .thenApply(Formats.REPLIES::read);
        return asked.exceptionally(failure -> MemberReply.NOT_TAKEN).toCompletableFuture();
    }

    public synchronized int busyLanes() {
        return lanes.size();
    }

    private CompletableFuture<MemberReply> send(Object name, Pending pending) {
        boolean first;
        synchronized (this) {
            Deque<Pending> lane = lanes.computeIfAbsent(name, unused -> new ArrayDeque<>(2));
            lane.add(pending);
            first = lane.size() == 1;
        }
        if (first) {
            attempt(name, pending, 5);
        }
        return pending.reply();
    }

    private void attempt(Object lane, Pending pending, long pauseMillis) {
        if (!pending.wanted().getAsBoolean()) {
            finish(lane, pending, MemberReply.NOT_TAKEN);
            return;
        }
        String member = pending.member().get();
        (member.isEmpty() ? CompletableFuture.completedFuture(MemberReply.NOT_TAKEN) : ask(member, pending.request()))
                .thenAccept(reply -> {
                    if (reply instanceof MemberReply.NotTaken) {
                        scheduler.schedule(
                                Duration.ofMillis(pauseMillis),
                                () -> attempt(lane, pending, Math.min(MAX_PAUSE_MILLIS, 2 * pauseMillis)));
                    } else {
                        finish(lane, pending, reply);
                    }
                });
    }

    private void finish(Object name, Pending pending, MemberReply reply) {
        Pending next;
        synchronized (this) {
            Deque<Pending> lane = requireNonNull(lanes.get(name));
            lane.remove();
            next = lane.peek();
            if (next == null) {
                lanes.remove(name);
            }
        }
        pending.reply().complete(reply);
        if (next != null) {
            scheduler.execute(() -> attempt(name, next, 5));
        }
    }
}
