package org.mcptt.runtime.mailbox;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;
import org.mcptt.api.id.LegId;
import org.mcptt.toolkit.dialog.LegTimer;

/** The timers of one key. Each is a name and a deadline, and a number that tells a stale expiry from a fresh one. */
public final class Timers {
    /** What a timer is for. The names of the kinds are part of the format that the members of a cluster share. */
    public sealed interface Name {}

    /** One that the procedure started. */
    public record OfFunction(String name) implements Name {}

    /** One of the dialog layer's. */
    public record OfLeg(LegId leg, LegTimer timer) implements Name {}

    /** The end of a subscription's time. */
    public record Expiry(LegId subscription) implements Name {}

    /** The end of the pause in which changes are gathered for one round of notifications. */
    public record Gathering() implements Name {}

    /** Another attempt to store what could not be stored. */
    public record StoreRetry() implements Name {}

    private record Running(Instant deadline, long number, Runnable cancel) {}

    /** One sequence for all keys, since an expiry can outlive the cell that started it. */
    private static final AtomicLong NUMBERS = new AtomicLong();

    private final Map<Name, Running> running = new HashMap<>();
    private final Scheduler scheduler;
    private final LongAdder count;
    private final ObjLongConsumer<Name> expiry;

    /** The count is of the running timers of all keys. An expiry is reported on the scheduler's thread. */
    public Timers(Scheduler scheduler, LongAdder count, ObjLongConsumer<Name> expiry) {
        this.scheduler = scheduler;
        this.count = count;
        this.expiry = expiry;
    }

    public void start(Name name, Duration after) {
        stop(name);
        long number = NUMBERS.incrementAndGet();
        Runnable cancel = scheduler.schedule(after, () -> expiry.accept(name, number));
        running.put(name, new Running(scheduler.now().plus(after), number, cancel));
        count.increment();
    }

    public void stop(Name name) {
        Running timer = running.isEmpty() ? null : running.remove(name);
        if (timer != null) {
            timer.cancel().run();
            count.decrement();
        }
    }

    /** Takes an expiry. False if that timer has since been stopped or started again. */
    public boolean expire(Name name, long number) {
        Running timer = running.get(name);
        boolean current = timer != null && timer.number() == number;
        if (current) {
            stop(name);
        }
        return current;
    }

    public boolean isRunning(Name name) {
        return running.containsKey(name);
    }

    public Duration remaining(Name name) {
        Running timer = running.get(name);
        return timer == null ? Duration.ZERO : Duration.between(scheduler.now(), timer.deadline());
    }

    public void stopAll() {
        List.copyOf(running.keySet()).forEach(this::stop);
    }

    /**
     * The timers that follow the key to another member. That member has its own disk, so a retry of the store does not.
     */
    public Map<Name, Instant> deadlines() {
        return running.entrySet().stream()
                .filter(timer -> !(timer.getKey() instanceof StoreRetry))
                .collect(Collectors.toMap(
                        Map.Entry::getKey, timer -> timer.getValue().deadline()));
    }

    public boolean isEmpty() {
        return running.isEmpty();
    }
}
