package org.mcptt.toolkit.files;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reloads when files have changed and then held still, so that a file in the middle of being saved is not taken for
 * a broken or deleted one. The operating system's notice of a change brings the next look forward. It looks now and
 * then without one too, since a network file system and the target of a symbolic link give none.
 */
public final class Poller implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Poller.class);
    private static final long LEAST_PAUSE_MILLIS = 250;
    private static final long MOST_PAUSE_MILLIS = 30_000;
    private static final long LEAST_WATCHED_PAUSE_MILLIS = 3000;
    private static final long SETTLING_MILLIS = 50;
    private static final int MOST_DEFERRALS = 8;
    private static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

    private final Thread thread;
    private final LastGoodCopies copies;

    /** The first reload comes without a change, and so covers whatever happened since the caller's own load. */
    public Poller(String name, Supplier<Object> fingerprint, Runnable reload) {
        this(name, List.of(), fingerprint, reload, new LastGoodCopies());
    }

    /** It also brings the files' last good copies up to date when they are behind, and tries once more as it closes. */
    public Poller(
            String name, List<Path> folders, Supplier<Object> fingerprint, Runnable reload, LastGoodCopies copies) {
        this.copies = copies;
        thread = new Thread(
                () -> {
                    try (FolderWatch watch = new FolderWatch(folders)) {
                        poll(watch, fingerprint, reload, copies);
                    } catch (InterruptedException closing) {
                        Thread.currentThread().interrupt();
                    }
                },
                name);
        thread.setDaemon(true);
        thread.start();
    }

    private static void poll(FolderWatch watch, Supplier<Object> fingerprint, Runnable reload, LastGoodCopies copies)
            throws InterruptedException {
        Object loaded = new Object();
        Object seen = loaded;
        int deferrals = 0;
        while (!Thread.currentThread().isInterrupted()) {
            boolean watched = watch.renew();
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
            // A large folder is looked at less often, so that this never takes much of a core.
            if (deferrals > 0) {
                Thread.sleep(LEAST_PAUSE_MILLIS);
            } else if (watched) {
                watch.await(Duration.ofMillis(bounded(LEAST_WATCHED_PAUSE_MILLIS, 2000 * scanMillis)));
                Thread.sleep(bounded(SETTLING_MILLIS, 4 * scanMillis));
            } else {
                Thread.sleep(bounded(LEAST_PAUSE_MILLIS, 50 * scanMillis));
            }
        }
    }

    private static long bounded(long least, long millis) {
        return Math.max(least, Math.min(MOST_PAUSE_MILLIS, millis));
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
