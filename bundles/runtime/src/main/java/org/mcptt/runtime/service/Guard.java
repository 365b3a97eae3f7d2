package org.mcptt.runtime.service;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.NotYetException;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.toolkit.threads.Daemons;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stands between the server and the code of a plug-in. Code that throws or hangs has not answered, and calls go on. */
final class Guard implements AutoCloseable {
    /** The service property by which one promises not to block, and is spared the change of thread. */
    static final String NEVER_BLOCKS = "mcptt.never-blocks";

    private static final Logger LOG = LoggerFactory.getLogger(Guard.class);
    private static final Duration ANSWER_TIME = Duration.ofMillis(500);
    private static final Duration LONGEST_SUSPENSION = Duration.ofSeconds(60);
    private static final Duration COMPLAINT_TIME = Duration.ofMinutes(10);
    private static final int MAX_THREADS = 2 * Runtime.getRuntime().availableProcessors() + 8;

    private record Fault(String text, Instant at) {}

    final LongAdder faults = new LongAdder();
    private final String name;
    private final String consequence;
    final boolean neverBlocks;
    private final Scheduler scheduler;
    private final ExecutorService threads = new ThreadPoolExecutor(
            0, MAX_THREADS, 30, TimeUnit.SECONDS, new SynchronousQueue<>(), Daemons.named("mcptt-guard"));
    private volatile Instant suspendedUntil = Instant.MIN;
    private volatile Duration suspension = Duration.ZERO;
    private volatile @Nullable Fault last;

    /** The consequence ends each complaint, and says what is done in place of the answer. */
    Guard(String name, String consequence, Map<String, Object> properties, Scheduler scheduler) {
        this.name = name;
        this.consequence = consequence;
        neverBlocks = String.valueOf(properties.get(NEVER_BLOCKS)).equals("true");
        this.scheduler = scheduler;
    }

    <T> Optional<T> ask(Object subject, Supplier<Optional<T>> question) {
        Supplier<Optional<T>> contained = () -> contain(subject, question);
        if (neverBlocks) {
            return contained.get();
        }
        if (scheduler.now().isBefore(suspendedUntil)) {
            faults.increment();
            return Optional.empty();
        }
        FutureTask<Optional<T>> pending = new FutureTask<>(contained::get);
        try {
            threads.execute(pending);
            return awaitAnswer(pending);
        } catch (TimeoutException | RejectedExecutionException hung) {
            suspension = Collections.min(List.of(suspension.multipliedBy(2).plusSeconds(1), LONGEST_SUSPENSION));
            suspend(suspension, "did not answer " + subject + " within " + ANSWER_TIME.toMillis() + " ms");
            pending.cancel(true);
            return Optional.empty();
        }
    }

    /**
     * Runs work for which an exception is an outcome like any other. The supplier gives its result, or throws that exception,
     * on the caller's thread. It is absent if the work failed in another way, or took too long.
     */
    <T> Optional<Supplier<T>> outcomeOf(Object subject, Supplier<T> work, Predicate<Throwable> isOutcome) {
        return ask(subject, () -> {
            try {
                T result = work.get();
                return Optional.of(() -> result);
            } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError thrown) {
                if (!isOutcome.test(thrown)) {
                    throw thrown;
                }
                return Optional.of(() -> {
                    throw thrown;
                });
            }
        });
    }

    /** Stops asking for a while. */
    void suspend(Duration time, String why) {
        suspendedUntil = scheduler.now().plus(time);
        report(why, null);
    }

    private <T> Optional<T> awaitAnswer(Future<Optional<T>> pending) throws TimeoutException {
        try {
            Optional<T> answer = pending.get(ANSWER_TIME.toMillis(), TimeUnit.MILLISECONDS);
            suspension = Duration.ZERO;
            return answer;
        } catch (ExecutionException passed) {
            throw passed.getCause() instanceof NotYetException waiting
                    ? waiting
                    : new IllegalStateException(passed.getCause());
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(stopping);
        }
    }

    private <T> Optional<T> contain(Object subject, Supplier<Optional<T>> question) {
        try {
            return requireNonNull(question.get(), "null is no answer");
        } catch (NotYetException waiting) {
            throw waiting;
        } catch (Exception | LinkageError | AssertionError | StackOverflowError fault) {
            // After an interruption, the hang has been reported already.
            if (!scheduler.now().isBefore(suspendedUntil)) {
                report("threw " + fault.getClass().getName() + " on " + subject, fault);
            }
            return Optional.empty();
        }
    }

    private synchronized void report(String what, @Nullable Throwable cause) {
        faults.increment();
        Instant now = scheduler.now();
        if (last == null || last.at().plusSeconds(60).isBefore(now)) {
            last = new Fault(name + ' ' + what + ", so " + consequence, now);
            LOG.error("{}", last.text(), cause);
        }
    }

    Optional<String> complaint() {
        return Optional.ofNullable(last)
                .filter(fault -> fault.at().plus(COMPLAINT_TIME).isAfter(scheduler.now()))
                .map(Fault::text);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
