package org.mcptt.toolkit.threads;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.mcptt.api.monitoring.Monitored;

/** A plug-in's {@link Monitored} service. If it throws, gives null or hangs, that is a complaint, and the server stays ready. */
public final class GuardedPart implements Monitored {
    private static final long ANSWER_MILLIS = 300;

    private final Monitored part;
    private volatile Future<?> latest = CompletableFuture.completedFuture(true);
    private volatile Optional<String> fault = Optional.empty();

    GuardedPart(Monitored part) {
        this.part = part;
    }

    /** The server's own parts are asked directly, since it must not count as ready if one of those fails. */
    public static Monitored of(Monitored part) {
        return part.getClass().getName().startsWith("org.mcptt.") ? part : new GuardedPart(part);
    }

    /** Whether a result of {@link #of} stands for this part. */
    public static boolean standsFor(Monitored asked, Monitored part) {
        return part.equals(asked instanceof GuardedPart guarded ? guarded.part : asked);
    }

    @Override
    public List<String> obstacles() {
        return ask(() -> List.copyOf(part.obstacles()), List.of());
    }

    @Override
    public List<String> complaints() {
        List<String> given = ask(() -> List.copyOf(part.complaints()), List.of());
        Optional<String> unreported = fault;
        fault = Optional.empty();
        return Stream.concat(given.stream(), unreported.stream()).toList();
    }

    @Override
    public Map<String, Long> readings() {
        return ask(() -> Map.copyOf(part.readings()), Map.of());
    }

    /** One that still hangs is not asked again, so it holds one thread at most. */
    private synchronized <T> T ask(Callable<T> question, T otherwise) {
        String cause = "does not answer";
        try {
            if (latest.isDone()) {
                FutureTask<T> task = new FutureTask<>(question);
                latest = task;
                Daemons.named("mcptt-monitor").newThread(task).start();
                return task.get(ANSWER_MILLIS, TimeUnit.MILLISECONDS);
            }
        } catch (ExecutionException failed) {
            cause = "failed with "
                    + requireNonNullElse(failed.getCause(), failed).getClass().getName();
        } catch (TimeoutException slow) {
            cause = "did not answer within " + ANSWER_MILLIS + " ms";
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
        fault = Optional.of("the health check of " + part.getClass().getName() + ' ' + cause);
        return otherwise;
    }
}
