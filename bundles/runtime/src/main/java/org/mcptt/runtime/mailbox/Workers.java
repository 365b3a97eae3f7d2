package org.mcptt.runtime.mailbox;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The shared pool. Urgent work goes first, with all that it leads to. Then goes work that has been begun, and then what
 * has just arrived. A worker takes up what it has itself caused, so a request's hops cost no change of thread.
 */
final class Workers implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Workers.class);
    /** More follow-up work than this is worth waking another worker for. */
    private static final int OWN_SHARE = 8;

    private record Job(Runnable task, boolean urgent, long since) {}

    /** One of the pool's threads. */
    private final class Worker extends Thread {
        boolean urgent;

        Worker(int number) {
            super("mcptt-worker-" + number);
            setDaemon(true);
            setContextClassLoader(Workers.class.getClassLoader());
        }

        @Override
        public void run() {
            for (Job job = take(); job != null; job = take()) {
                urgent = job.urgent();
                try {
                    job.task().run();
                } catch (Throwable fault) {
                    LOG.error("A task failed", fault);
                }
            }
        }
    }

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition work = lock.newCondition();
    private final Deque<Job> urgent = new ArrayDeque<>();
    private final Deque<Job> begun = new ArrayDeque<>();
    private final Deque<Job> arrived = new ArrayDeque<>();
    private boolean closed;

    Workers(int threads) {
        IntStream.rangeClosed(1, threads).mapToObj(Worker::new).forEach(Thread::start);
    }

    void execute(Runnable task, boolean isUrgent) {
        Worker caller = Thread.currentThread() instanceof Worker worker ? worker : null;
        Job job = new Job(task, isUrgent || (caller != null && caller.urgent), System.nanoTime());
        Deque<Job> lane = job.urgent() ? urgent : caller == null ? arrived : begun;
        lock.lock();
        try {
            lane.add(job);
            if (caller == null || lane.size() > OWN_SHARE) {
                work.signal();
            }
        } finally {
            lock.unlock();
        }
    }

    private @Nullable Job take() {
        lock.lock();
        try {
            while (!closed) {
                Job job = (urgent.isEmpty() ? begun.isEmpty() ? arrived : begun : urgent).poll();
                if (job != null) {
                    return job;
                }
                work.awaitUninterruptibly();
            }
            return null;
        } finally {
            lock.unlock();
        }
    }

    /** How long the oldest task has been waiting. */
    Duration delay() {
        long now = System.nanoTime();
        lock.lock();
        try {
            return Duration.ofNanos(Math.max(ageOf(arrived.peek(), now), ageOf(begun.peek(), now)));
        } finally {
            lock.unlock();
        }
    }

    private static long ageOf(@Nullable Job job, long now) {
        return job == null ? 0 : now - job.since();
    }

    @Override
    public void close() {
        lock.lock();
        try {
            closed = true;
            work.signalAll();
        } finally {
            lock.unlock();
        }
    }
}
