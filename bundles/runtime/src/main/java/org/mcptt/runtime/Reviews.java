package org.mcptt.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.UserState;

/**
 * Has many keys review their state, a batch at a time. Each user then publishes every affiliation, so a whole fleet at
 * once would fill the heap and the store's queue, and keep calls waiting.
 */
final class Reviews {
    private static final int BATCH = 250;
    private static final Duration PAUSE = Duration.ofMillis(5);

    /** A batch is not held up for longer by a partner that does not answer. */
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final Engine engine;
    private final Set<Key> waiting = new LinkedHashSet<>();
    private boolean running;
    private Runnable whenIdle = () -> {};

    Reviews(Engine engine) {
        this.engine = engine;
    }

    /** Acts once every review has been made, and the groups have answered what it published. */
    void whenAnswered(Runnable action) {
        whenIdle(() -> engine.mailboxes.whenIdle(() -> awaitAnswers(
                List.copyOf(engine.cells.keys()), engine.scheduler.now().plus(PATIENCE), action)));
    }

    private synchronized void whenIdle(Runnable action) {
        if (running) {
            whenIdle = action;
        } else {
            engine.scheduler.execute(action);
        }
    }

    /** Groups have nothing to publish and may have emergencies, so they never wait. */
    synchronized void add(Stream<Key> keys) {
        Map<Boolean, List<Key>> ofUsers =
                keys.distinct().collect(Collectors.partitioningBy(key -> key.role() == Role.PARTICIPATING));
        List<Key> users = ofUsers.getOrDefault(true, List.of());
        ofUsers.getOrDefault(false, List.of()).forEach(engine.cells::review);
        if (users.size() <= BATCH) {
            users.forEach(engine.cells::review);
            return;
        }
        waiting.addAll(users);
        if (!running) {
            running = true;
            engine.restoration.whenDone(() -> engine.scheduler.execute(this::next));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback is all that matters.
    private synchronized void next() {
        List<Key> batch = waiting.stream().limit(BATCH).toList();
        batch.forEach(waiting::remove);
        running = !batch.isEmpty();
        if (running) {
            batch.forEach(engine.cells::review);
            Outcomes.allOf(batch.stream().map(key -> engine.cells.inspect(key, cell -> {})))
                    .thenRun(() -> awaitAnswers(batch, engine.scheduler.now().plus(PATIENCE), this::next));
        } else {
            engine.scheduler.execute(whenIdle);
            whenIdle = () -> {};
        }
    }

    private void awaitAnswers(List<Key> batch, Instant deadline, Runnable then) {
        boolean publishing = batch.stream()
                .anyMatch(key -> engine.cells.stateOf(key).orElse(null) instanceof UserState user
                        && !user.publishing().isEmpty());
        if (publishing && engine.scheduler.now().isBefore(deadline)) {
            engine.scheduler.schedule(PAUSE, () -> awaitAnswers(batch, deadline, then));
        } else {
            engine.scheduler.execute(then);
        }
    }
}
