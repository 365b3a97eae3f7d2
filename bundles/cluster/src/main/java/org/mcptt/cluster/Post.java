package org.mcptt.cluster;

import static java.util.Objects.requireNonNull;

import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.IExecutorService;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.mcptt.api.cluster.Cluster;

/**
 * Requests and responses between members. A response is a separate message, so no thread waits for it, and a busy
 * member sends many in one batch.
 */
final class Post {
    static final String NAME = "mcptt-post";

    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(30);
    private static final int PARCELS_ON_THE_WAY = 2;

    private record Asked(String member, long since, CompletableFuture<byte[]> answer) {}

    /** The items that are waiting to be sent to one member. */
    private static final class Tray {
        final List<Parcel.Item> items = new ArrayList<>();
        int onTheWay;
    }

    private final HazelcastInstance hazelcast;
    private final IExecutorService carrier;
    private final Cluster.Listener listener;
    private final Executor thread;
    private final AtomicLong numbers = new AtomicLong();
    private final Map<Long, Asked> open = new ConcurrentHashMap<>();
    private final Map<String, Tray> trays = new HashMap<>();

    /** The queues of outgoing items are accessed only on the given thread. */
    Post(HazelcastInstance hazelcast, Cluster.Listener listener, Executor thread) {
        this.hazelcast = hazelcast;
        this.listener = listener;
        this.thread = thread;
        carrier = hazelcast.getExecutorService(NAME);
    }

    CompletionStage<byte[]> ask(String member, byte[] message) {
        long number = numbers.incrementAndGet();
        Asked asked = new Asked(member, System.nanoTime(), new CompletableFuture<>());
        open.put(number, asked);
        send(member, new Parcel.Item(true, number, message));
        return asked.answer();
    }

    void receive(String sender, Parcel.Item item) {
        if (item.question) {
            listener.answer(requireNonNull(item.bytes))
                    .whenComplete((answer, failure) -> send(sender, new Parcel.Item(false, item.number, answer)));
        } else if (item.bytes == null) {
            fail(item.number);
        } else {
            Optional.ofNullable(open.remove(item.number))
                    .ifPresent(asked -> asked.answer().complete(item.bytes));
        }
    }

    private void fail(long number) {
        Optional.ofNullable(open.remove(number))
                .ifPresent(asked -> asked.answer().completeExceptionally(new IOException("the member did not answer")));
    }

    /** Fails the requests whose member has left or whose response is overdue. */
    void sweep(Cluster.View view) {
        long now = System.nanoTime();
        open.forEach((number, asked) -> {
            if (!view.has(asked.member()) || now - asked.since() > PATIENCE) {
                fail(number);
            }
        });
    }

    private void send(String member, Parcel.Item item) {
        thread.execute(() -> {
            Tray tray = trays.computeIfAbsent(member, first -> new Tray());
            tray.items.add(item);
            if (tray.items.size() == 1) {
                // Sending is deferred, so that tasks already queued on this thread can add their items to the batch.
                thread.execute(() -> dispatch(member, tray));
            }
        });
    }

    private void dispatch(String member, Tray tray) {
        if (tray.items.isEmpty() && tray.onTheWay == 0) {
            trays.remove(member, tray);
        }
        if (tray.items.isEmpty() || tray.onTheWay == PARCELS_ON_THE_WAY) {
            return;
        }
        Parcel parcel = new Parcel();
        parcel.items.addAll(tray.items);
        tray.items.clear();
        tray.onTheWay++;
        submit(member, parcel)
                .whenCompleteAsync(
                        (done, failure) -> {
                            tray.onTheWay--;
                            dispatch(member, tray);
                            parcel.items.stream()
                                    .filter(item -> failure != null && item.question)
                                    .forEach(item -> fail(item.number));
                        },
                        thread);
    }

    private CompletionStage<?> submit(String id, Parcel parcel) {
        try {
            parcel.sender = hazelcast.getCluster().getLocalMember().getUuid().toString();
            UUID wanted = UUID.fromString(id);
            // The interface promises only a Future, but a callback would cost a change of thread.
            return (CompletionStage<?>) carrier.submitToMember(
                    parcel,
                    hazelcast.getCluster().getMembers().stream()
                            .filter(member -> member.getUuid().equals(wanted))
                            .findAny()
                            .orElseThrow());
        } catch (RuntimeException gone) {
            return CompletableFuture.failedFuture(gone);
        }
    }
}
