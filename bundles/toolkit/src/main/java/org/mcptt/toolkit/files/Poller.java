package org.mcptt.toolkit.files;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reloads when files have changed and then held still, so that a file in the middle of being saved is not taken for
 * a broken or deleted one. Polling works on every file system, and through replaced symbolic links.
 */
public final class Poller implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Poller.class);
    private static final long LEAST_PAUSE_MILLIS = 250;
    private static final long MOST_PAUSE_MILLIS = 30_000;
    private static final int MOST_DEFERRALS = 8;
    private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

    private final Thread thread;
    private final LastGoodCopies copies;

    /** The first reload comes without a change, and so covers whatever happened since the caller's own load. */
    public Poller(String name, Supplier<Object> fingerprint, Runnable reload) {
        this(name, fingerprint, reload, new LastGoodCopies());
    }

    /** It also brings the files' last good copies up to date when they are behind, and tries once more as it closes. */
    public Poller(String name, Supplier<Object> fingerprint, Runnable reload, LastGoodCopies copies) {
        this.copies = copies;
        thread = new Thread(() -> poll(fingerprint, reload, copies), name);
        thread.setDaemon(true);
        thread.start();
    }

    private static void poll(Supplier<Object> fingerprint, Runnable reload, LastGoodCopies copies) {
        Object loaded = new Object();
        Object seen = loaded;
        int deferrals = 0;
        while (!Thread.currentThread().isInterrupted()) {
            long started = CLOCK.getCurrentThreadCpuTime();
            long scanMillis = 0;
            try {
                Object now = fingerprint.get();
                scanMillis = TimeUnit.NANOSECONDS.toMillis(CLOCK.getCurrentThreadCpuTime() - started);
                if (!now.equals(loaded) && (now.equals(seen) || ++deferrals > MOST_DEFERRALS)) {
                    loaded = now;
                    deferrals = 0;
                    reload.run();
                }
                seen = now;
                copies.retryIfDue();
            } catch (RuntimeException failure) {
                LOG.error("Reloading failed; what was loaded stays in force", failure);
            }
            // A large folder is polled less often, so that watching it never takes much of a core.
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(
                    Math.max(LEAST_PAUSE_MILLIS, deferrals == 0 ? Math.min(MOST_PAUSE_MILLIS, 50 * scanMillis) : 0)));
        }
    }

    @Override
    public void close() {
        thread.interrupt();
        try {
            thread.join(10_000);
            copies.retry();
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }
}
