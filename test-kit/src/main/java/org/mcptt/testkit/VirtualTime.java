package org.mcptt.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.mcptt.runtime.mailbox.Scheduler;

/** One thread and a clock that moves only when told to. */
public final class VirtualTime implements Scheduler {
    private record Due(Instant at, long order, Runnable task) {}

    /** How long it says that work waits. */
    public Duration delay = Duration.ZERO;

    private final Deque<Runnable> ready = new ArrayDeque<>();
    private final PriorityQueue<Due> timers =
            new PriorityQueue<>(Comparator.comparing(Due::at).thenComparingLong(Due::order));
    private Instant now = Instant.parse("2026-01-01T00:00:00Z");
    private long order;
    private long tasks;
    private int stepsLeft;
    private @Nullable Runnable interruption;

    @Override
    public Instant now() {
        return now;
    }

    @Override
    public Duration delay() {
        return delay;
    }

    @Override
    public void execute(Runnable task) {
        tasks++;
        ready.add(task);
    }

    @Override
    public Runnable schedule(Duration after, Runnable task) {
        Due due = new Due(after.isNegative() ? now : now.plus(after), order++, task);
        timers.add(due);
        return () -> timers.remove(due);
    }

    /** How many tasks have been given to a thread so far. */
    public long tasks() {
        return tasks;
    }

    /** How many timers have been started so far. */
    public long timersStarted() {
        return order;
    }

    /** Drops all that a crashed server had waiting. */
    public void forget() {
        ready.clear();
        timers.clear();
    }

    /** Has something happen once so many more tasks have run. */
    public void after(int steps, Runnable event) {
        stepsLeft = steps;
        interruption = event;
    }

    public void settle() {
        for (int turns = 0; !ready.isEmpty(); turns++) {
            assertThat(turns).as("turns without coming to rest").isLessThan(1_000_000);
            if (interruption != null && stepsLeft-- == 0) {
                interruption.run();
            }
            ready.remove().run();
        }
    }

    public void advance(Duration by) {
        Instant end = now.plus(by);
        settle();
        while (!timers.isEmpty() && !timers.peek().at().isAfter(end)) {
            Due due = timers.remove();
            now = due.at();
            due.task().run();
            settle();
        }
        now = end;
    }
}
