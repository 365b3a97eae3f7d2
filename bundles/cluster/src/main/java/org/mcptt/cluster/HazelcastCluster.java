package org.mcptt.cluster;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.cluster.Membership;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.store.Store;
import org.mcptt.toolkit.settings.Listener;
import org.mcptt.toolkit.threads.Daemons;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The cluster service. It does nothing until the runtime tells it to join. */
@Component(immediate = true)
@SuppressWarnings("FutureReturnValueIgnored") // Its tasks end with their threads.
public final class HazelcastCluster implements Cluster, Monitored {
    private static final Logger LOG = LoggerFactory.getLogger(HazelcastCluster.class);

    /** Hazelcast has no reliable event for a partition's change of owner, so the partition table is polled. */
    private static final long WATCH_MILLIS = 25;

    private static final long STEER_MILLIS = 100;
    private static final long RETRY_SECONDS = 5;

    private final ScheduledExecutorService steering = thread("mcptt-cluster-steering");
    private final ScheduledExecutorService watching = thread("mcptt-cluster-view");
    private final ScheduledExecutorService callbacks = thread("mcptt-cluster");

    private volatile @Nullable Grid grid;
    private volatile @Nullable Listener listener;
    private volatile boolean wantsShards = true;
    private volatile List<String> obstacles = List.of();
    private View last = View.NONE;

    public HazelcastCluster() {
        steering.scheduleWithFixedDelay(
                () -> attempt(running -> running.takeShards(wantsShards)), 0, STEER_MILLIS, TimeUnit.MILLISECONDS);
        watching.scheduleWithFixedDelay(() -> attempt(this::watch), 0, WATCH_MILLIS, TimeUnit.MILLISECONDS);
    }

    private static ScheduledExecutorService thread(String name) {
        return new ScheduledThreadPoolExecutor(
                1,
                task -> {
                    Thread thread = Daemons.named(name).newThread(task);
                    thread.setContextClassLoader(HazelcastCluster.class.getClassLoader());
                    return thread;
                },
                new ThreadPoolExecutor.DiscardPolicy());
    }

    private void attempt(Consumer<Grid> task) {
        try {
            Optional.ofNullable(grid).ifPresent(task);
        } catch (RuntimeException changing) {
            LOG.debug("The cluster is changing, so this is tried again", changing);
        }
    }

    private void watch(Grid running) {
        View view = running.view();
        Listener told = listener;
        if (!view.equals(last) && told != null) {
            last = view;
            told.changed(view);
        }
        running.post.sweep(view);
    }

    @Override
    public void join(Membership membership, Listener taker) {
        listener = taker;
        steering.execute(() -> start(membership, taker));
    }

    private void start(Membership membership, Listener taker) {
        if (!taker.equals(listener)) {
            return;
        }
        stopGrid();
        try {
            grid = new Grid(membership, taker, callbacks);
            obstacles = List.of();
        } catch (RuntimeException failure) {
            obstacles = List.of("the cluster cannot be joined at cluster.address: "
                    + Syntax.printable(String.valueOf(failure.getMessage())));
            LOG.error("{}", obstacles.get(0));
            steering.schedule(() -> start(membership, taker), RETRY_SECONDS, TimeUnit.SECONDS);
        }
    }

    @Override
    public CompletionStage<?> leave() {
        listener = null;
        return CompletableFuture.runAsync(this::stopGrid, steering);
    }

    private void stopGrid() {
        Grid running = grid;
        grid = null;
        if (running != null) {
            running.stop();
        }
    }

    @Deactivate
    public void stop() {
        leave().toCompletableFuture()
                .completeOnTimeout(null, 30, TimeUnit.SECONDS)
                .join();
        List.of(steering, watching, callbacks).forEach(ExecutorService::shutdownNow);
    }

    private Grid joined() {
        return Optional.ofNullable(grid).orElseThrow(() -> new IllegalStateException("this server is in no cluster"));
    }

    @Override
    public void wantShards(boolean wanted) {
        wantsShards = wanted;
    }

    @Override
    public CompletionStage<Optional<Content>> claim(int shard, String tenure) {
        return joined().claim(shard, tenure);
    }

    @Override
    public CompletionStage<Boolean> write(int shard, String tenure, List<Store.Change> changes) {
        return joined().write(shard, tenure, changes);
    }

    @Override
    public CompletionStage<?> release(int shard, String tenure, boolean orderly) {
        return joined().release(shard, tenure, orderly);
    }

    @Override
    public CompletionStage<byte[]> ask(String member, byte[] message) {
        return joined().post.ask(member, message);
    }

    @Override
    public List<String> obstacles() {
        return obstacles;
    }
}
