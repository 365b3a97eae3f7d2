package org.mcptt.runtime.management;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.mailbox.Mailboxes;
import org.mcptt.runtime.mailbox.Outcomes;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.SharedStates;

/**
 * Has many keys review their state, a batch at a time. Each user then publishes every affiliation, so a whole fleet at
 * once would fill the heap and the store's queue, and keep calls waiting.
 */
public final class Reviews {
    private static final int BATCH = 250;
    private static final Duration PAUSE = Duration.ofMillis(5);

    /** A batch is not held up for longer by a partner that does not answer. */
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final Scheduler scheduler;
    private final Set<Key> waiting = new LinkedHashSet<>();
    private boolean running;
    private Runnable whenIdle = () -> {};
    private final Cells cells;
    private final Mailboxes mailboxes;

    public Reviews(Cells cells, Mailboxes mailboxes) {
        this.cells = cells;
        this.mailboxes = mailboxes;
        scheduler = cells.environment.scheduler();
    }

    /** Acts once every review has been made, and the groups have answered what it published. */
    public void whenAnswered(Runnable action) {
        whenIdle(() -> mailboxes.whenIdle(
                () -> awaitAnswers(List.copyOf(cells.keys()), scheduler.now().plus(PATIENCE), action)));
    }

    private synchronized void whenIdle(Runnable action) {
        if (running) {
            whenIdle = action;
        } else {
            scheduler.execute(action);
        }
    }

    /** Groups have nothing to publish and may have emergencies, so they never wait. */
    public synchronized void add(Stream<Key> keys) {
        Map<Boolean, List<Key>> ofUsers =
                keys.distinct().collect(Collectors.partitioningBy(key -> key.isIn(SharedSlice.USERS)));
        List<Key> users = ofUsers.getOrDefault(true, List.of());
        ofUsers.getOrDefault(false, List.of()).forEach(cells::review);
        if (users.size() <= BATCH) {
            users.forEach(cells::review);
            return;
        }
        waiting.addAll(users);
        if (!running) {
            running = true;
            cells.environment.services().restoration.whenDone(() -> scheduler.execute(this::next));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    private synchronized void next() {
        List<Key> batch = waiting.stream().limit(BATCH).toList();
        batch.forEach(waiting::remove);
        running = !batch.isEmpty();
        if (running) {
            batch.forEach(cells::review);
            Outcomes.allOf(batch.stream().map(key -> cells.inspect(key, cell -> {})))
                    .thenRun(() -> awaitAnswers(batch, scheduler.now().plus(PATIENCE), this::next));
        } else {
            scheduler.execute(whenIdle);
            whenIdle = () -> {};
        }
    }

    private void awaitAnswers(List<Key> batch, Instant deadline, Runnable then) {
        boolean publishing = batch.stream()
                .anyMatch(key ->
                        cells.stateOf(key).filter(SharedStates::isPublishing).isPresent());
        if (publishing && scheduler.now().isBefore(deadline)) {
            scheduler.schedule(PAUSE, () -> awaitAnswers(batch, deadline, then));
        } else {
            scheduler.execute(then);
        }
    }
}
