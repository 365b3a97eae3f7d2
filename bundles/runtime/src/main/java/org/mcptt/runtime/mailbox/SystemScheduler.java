package org.mcptt.runtime.mailbox;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.mcptt.toolkit.threads.Daemons;

/** A small shared pool and one timer thread. */
public final class SystemScheduler implements Scheduler, AutoCloseable {
    private final Workers workers = new Workers(Math.max(2, Runtime.getRuntime().availableProcessors()));
    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, Daemons.named("mcptt-timer"), new ThreadPoolExecutor.DiscardPolicy());

    @SuppressWarnings("FutureReturnValueIgnored") // It ends with the thread.
    public SystemScheduler() {
        timer.setRemoveOnCancelPolicy(true);
        // With this at the head of the queue, starting a longer timer never has to wake the thread.
        timer.scheduleAtFixedRate(() -> {}, 0, 250, TimeUnit.MILLISECONDS);
    }

    @Override
    public Instant now() {
        return Instant.now();
    }

    @Override
    public Runnable schedule(Duration after, Runnable task) {
        Future<?> scheduled = timer.schedule(task, after.plusNanos(999_999).toMillis(), TimeUnit.MILLISECONDS);
        return () -> scheduled.cancel(false);
    }

    @Override
    public void execute(Runnable task) {
        workers.execute(task, false);
    }

    @Override
    public void executeUrgently(Runnable task) {
        workers.execute(task, true);
    }

    @Override
    public Duration delay() {
        return workers.delay();
    }

    @Override
    public void close() {
        timer.shutdownNow();
        workers.close();
    }
}
