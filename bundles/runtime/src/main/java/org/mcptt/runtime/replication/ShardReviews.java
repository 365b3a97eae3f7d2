package org.mcptt.runtime.replication;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.store.Store;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.mailbox.Outcomes;
import org.mcptt.runtime.membership.MemberChannel;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.Shards;

/** Has the keys of shards review their state, a shard at a time, since each review tells every group again. */
final class ShardReviews {
    private static final int BUSY_LANES = 200;
    private static final Duration PAUSE = Duration.ofMillis(20);

    private final Set<ShardLease> waiting = new LinkedHashSet<>();
    private boolean running;
    private final MemberChannel channel;
    private final Cells cells;

    ShardReviews(MemberChannel channel, Cells cells) {
        this.channel = channel;
        this.cells = cells;
    }

    synchronized boolean isIdle() {
        return !running;
    }

    synchronized void add(ShardLease lease) {
        waiting.add(lease);
        if (!running) {
            running = true;
            pause();
        }
    }

    private void pause() {
        cells.environment
                .scheduler()
                .schedule(PAUSE, () -> cells.environment.scheduler().execute(this::next));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    private synchronized void next() {
        waiting.removeIf(ShardLease::isOver);
        ShardLease lease = waiting.stream()
                .filter(each -> each.isIn(ShardLease.Phase.HELD))
                .findFirst()
                .orElse(null);
        Directory directory = cells.environment.services().directory.peek().orElse(null);
        if (waiting.isEmpty() && channel.busyLanes() < BUSY_LANES) {
            running = false;
        } else if (lease == null || directory == null || channel.busyLanes() >= BUSY_LANES) {
            pause();
        } else {
            waiting.remove(lease);
            List<Key> keys = Stream.concat(
                            lease.keys.stream(),
                            directory.boundUsers().stream()
                                    .filter(user -> Shards.of(user.uri()) == lease.shard)
                                    .map(Key::ofUser))
                    .distinct()
                    .toList();
            keys.forEach(cells::review);
            Outcomes.allOf(keys.stream().map(key -> cells.inspect(key, cell -> {})))
                    .thenRunAsync(
                            () -> {
                                confirm(lease);
                                next();
                            },
                            cells.environment.scheduler());
        }
    }

    /** Had the shard begun to leave, some of its keys would have had no review. */
    @SuppressWarnings("FutureReturnValueIgnored") // If it is lost, the next owner reviews the shard again.
    private void confirm(ShardLease lease) {
        if (lease.isIn(ShardLease.Phase.HELD)) {
            lease.write(List.of(new Store.Change(ShardLease.MARK, false, Map.of(), Set.of(ShardLease.UNREVIEWED))));
        }
    }
}
