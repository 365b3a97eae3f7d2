package org.mcptt.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.mcptt.api.id.LegId;
import org.mcptt.toolkit.dialog.LegTimer;

/** The timers of one key. Each is a name and a deadline, and a number that tells a stale expiry from a fresh one. */
final class Timers {
    /** What a timer is for. */
    sealed interface Name {}

    /** One that the function started. */
    record OfFunction(String name) implements Name {}

    /** One of the dialog layer's. */
    record OfLeg(LegId leg, LegTimer timer) implements Name {}

    /** The end of a subscription's time. */
    record Expiry(LegId subscription) implements Name {}

    /** The end of the pause in which changes are gathered for one round of notifications. */
    record Gathering() implements Name {}

    /** Another attempt to store what could not be stored. */
    record StoreRetry() implements Name {}

    private record Running(Instant deadline, long number, Runnable cancel) {}

    /** One sequence for all keys, since an expiry can outlive the cell that started it. */
    private static final AtomicLong NUMBERS = new AtomicLong();

    private final Engine engine;
    private final Key key;
    private final Map<Name, Running> running = new HashMap<>();

    Timers(Engine engine, Key key) {
        this.engine = engine;
        this.key = key;
    }

    void start(Name name, Duration after) {
        stop(name);
        long number = NUMBERS.incrementAndGet();
        Runnable cancel =
                engine.scheduler.schedule(after, () -> engine.cells.post(key, cell -> cell.onTimer(name, number)));
        running.put(name, new Running(engine.scheduler.now().plus(after), number, cancel));
        engine.cells.timers.increment();
    }

    void stop(Name name) {
        Running timer = running.isEmpty() ? null : running.remove(name);
        if (timer != null) {
            timer.cancel().run();
            engine.cells.timers.decrement();
        }
    }

    /** Takes an expiry. False if that timer has since been stopped or started again. */
    boolean expire(Name name, long number) {
        Running timer = running.get(name);
        boolean current = timer != null && timer.number() == number;
        if (current) {
            stop(name);
        }
        return current;
    }

    boolean isRunning(Name name) {
        return running.containsKey(name);
    }

    Duration remaining(Name name) {
        Running timer = running.get(name);
        return timer == null ? Duration.ZERO : Duration.between(engine.scheduler.now(), timer.deadline());
    }

    void stopAll() {
        List.copyOf(running.keySet()).forEach(this::stop);
    }

    /** Another member has another disk, so a retry stays behind. */
    Stream<Piece> pieces() {
        return running.entrySet().stream()
                .filter(timer -> !(timer.getKey() instanceof StoreRetry))
                .map(timer -> new Piece.Timer(timer.getKey(), timer.getValue().deadline()));
    }

    boolean isEmpty() {
        return running.isEmpty();
    }
}
