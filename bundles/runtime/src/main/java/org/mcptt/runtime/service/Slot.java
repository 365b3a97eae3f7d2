package org.mcptt.runtime.service;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import org.mcptt.api.function.NotYetException;
import org.mcptt.runtime.mailbox.Scheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The services of one kind, best first. While the last has only just gone, whoever needs one waits for the next. */
public final class Slot<T> {
    /** How long the update of a bundle may take. */
    static final Duration GRACE = Duration.ofSeconds(8);

    private static final Logger LOG = LoggerFactory.getLogger(Slot.class);

    private record Ranked<T>(T service, int ranking) {}

    private final String name;
    private final Scheduler scheduler;
    private final Lock exclusive;
    private final List<Ranked<T>> ranked = new ArrayList<>();
    private volatile List<T> services = List.of();
    private CompletableFuture<Boolean> arrival = new CompletableFuture<>();
    private CompletableFuture<Boolean> grace = new CompletableFuture<>();
    private Runnable stopGrace = () -> {};
    private Consumer<T> onArrival = service -> {};
    private Consumer<T> onDeparture = service -> {};

    Slot(String name, Scheduler scheduler, Lock exclusive) {
        this.name = name;
        this.scheduler = scheduler;
        this.exclusive = exclusive;
        beginWaiting();
    }

    public synchronized void watch(Consumer<T> arrived, Consumer<T> departed) {
        onArrival = arrived;
        onDeparture = departed;
    }

    public synchronized void add(T service, int ranking) {
        ranked.add(new Ranked<>(service, ranking));
        ranked.sort(Comparator.<Ranked<T>>comparingInt(Ranked::ranking).reversed());
        services = ranked.stream().map(Ranked::service).toList();
        onArrival.accept(service);
        stopGrace.run();
        grace.complete(true);
        arrival.complete(true);
    }

    /** Returns once no event is still running the service's code, so that its classes can go. */
    public void remove(T service) {
        synchronized (this) {
            ranked.removeIf(entry -> entry.service().equals(service));
            if (ranked.isEmpty()) {
                beginWaiting();
            }
            services = ranked.stream().map(Ranked::service).toList();
            onDeparture.accept(service);
        }
        try {
            if (exclusive.tryLock(2, TimeUnit.SECONDS)) {
                exclusive.unlock();
            } else {
                LOG.warn("An event was still running when a {} was removed", name);
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }

    private void beginWaiting() {
        CompletableFuture<Boolean> waiting = new CompletableFuture<>();
        grace = waiting;
        arrival = new CompletableFuture<>();
        stopGrace = scheduler.schedule(GRACE, () -> waiting.complete(false));
    }

    /** Every service. None only if there has been none for a while; until then it throws {@link NotYetException}. */
    public List<T> all() {
        List<T> present = services;
        if (!present.isEmpty()) {
            return present;
        }
        synchronized (this) {
            if (!grace.isDone()) {
                throw new NotYetException(grace);
            }
            return services;
        }
    }

    public T require() {
        List<T> present = services;
        if (!present.isEmpty()) {
            return present.get(0);
        }
        synchronized (this) {
            return all().stream().findFirst().orElseThrow(() -> new MissingServiceException(name, arrival));
        }
    }

    /** Acts with the best service now, or with its replacement if it has only just gone. */
    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    public void whenPresent(Consumer<T> action, Runnable otherwise) {
        peek().ifPresentOrElse(action, () -> awaited().thenRun(() -> peek().ifPresentOrElse(action, otherwise)));
    }

    private synchronized CompletableFuture<Boolean> awaited() {
        return grace;
    }

    /** The services at this moment, best first, with no waiting. */
    public List<T> present() {
        return services;
    }

    /** The best service at this moment, with no waiting. */
    public Optional<T> peek() {
        List<T> present = services;
        return present.isEmpty() ? Optional.empty() : Optional.of(present.get(0));
    }

    Optional<String> absence() {
        return services.isEmpty() ? Optional.of("no " + name + " is installed") : Optional.empty();
    }
}
