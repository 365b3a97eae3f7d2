package org.mcptt.runtime;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.routing.Role;
import org.mcptt.api.store.Store;

/** Has the keys of shards review their state, a shard at a time, since each review tells every group again. */
final class ShardReviews {
    private static final int BUSY_LANES = 200;
    private static final Duration PAUSE = Duration.ofMillis(20);

    private final Node node;
    private final Engine engine;
    private final Set<Tenure> waiting = new LinkedHashSet<>();
    private boolean running;

    ShardReviews(Node node) {
        this.node = node;
        engine = node.engine;
    }

    synchronized boolean isIdle() {
        return !running;
    }

    synchronized void add(Tenure tenure) {
        waiting.add(tenure);
        if (!running) {
            running = true;
            pause();
        }
    }

    private void pause() {
        engine.scheduler.schedule(PAUSE, () -> engine.scheduler.execute(this::next));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback is all that matters.
    private synchronized void next() {
        waiting.removeIf(Tenure::isOver);
        Tenure tenure = waiting.stream()
                .filter(each -> each.isIn(Tenure.Phase.HELD))
                .findFirst()
                .orElse(null);
        Directory directory = engine.services.directory.peek().orElse(null);
        if (waiting.isEmpty() && node.courier.busyLanes() < BUSY_LANES) {
            running = false;
        } else if (tenure == null || directory == null || node.courier.busyLanes() >= BUSY_LANES) {
            pause();
        } else {
            waiting.remove(tenure);
            List<Key> keys = Stream.concat(
                            tenure.keys.stream(),
                            directory.boundUsers().stream()
                                    .filter(user -> Shards.of(user.uri()) == tenure.shard)
                                    .map(user -> new Key(Role.PARTICIPATING, user.uri())))
                    .distinct()
                    .toList();
            keys.forEach(engine.cells::review);
            Outcomes.allOf(keys.stream().map(key -> engine.cells.inspect(key, cell -> {})))
                    .thenRunAsync(
                            () -> {
                                confirm(tenure);
                                next();
                            },
                            engine.scheduler);
        }
    }

    /** Had the shard begun to leave, some of its keys would have had no review. */
    @SuppressWarnings("FutureReturnValueIgnored") // If it is lost, the next owner reviews the shard again.
    private void confirm(Tenure tenure) {
        if (tenure.isIn(Tenure.Phase.HELD)) {
            tenure.write(List.of(new Store.Change(Tenure.MARK, false, Map.of(), Set.of(Tenure.UNREVIEWED))));
        }
    }
}
