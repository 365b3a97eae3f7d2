package org.mcptt.store;

import static java.util.Objects.requireNonNullElse;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.store.Store;
import org.mcptt.toolkit.files.ServerFolders;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The store service. One thread writes, and all changes that arrive during a sync share the next sync. */
@Component(immediate = true)
public final class H2Store implements Store, Monitored {
    private static final Logger LOG = LoggerFactory.getLogger(H2Store.class);
    private static final int MAX_WAITING = 100_000;
    private static final int MAX_BATCH = 2000;

    private record Waiting(Change change, CompletableFuture<Boolean> stored) {}

    private final StoreFile file;
    private final BlockingQueue<Waiting> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
    private final ExecutorService writer = Executors.newSingleThreadExecutor(task -> new Thread(task, "mcptt-store"));
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private final LongAdder changes = new LongAdder();
    private final LongAdder syncs = new LongAdder();
    private volatile List<String> complaints = List.of();
    private @Nullable Database database;

    public H2Store() {
        this(ServerFolders.stateFolder());
    }

    public H2Store(Path folder) {
        file = new StoreFile(folder);
    }

    @Override
    public synchronized Map<String, Map<String, byte[]>> load() {
        try {
            return open().readAll();
        } catch (SQLException unreadable) {
            throw new IllegalStateException(describe(unreadable) + advice(unreadable), unreadable);
        }
    }

    @Override
    public CompletionStage<?> write(Change change) {
        Waiting entry = new Waiting(change, new CompletableFuture<>());
        if (writer.isShutdown() || !waiting.offer(entry)) {
            return CompletableFuture.failedFuture(new IllegalStateException("the store takes no more"));
        }
        if (!scheduled.getAndSet(true)) {
            writer.execute(this::writeWaiting);
        }
        return entry.stored();
    }

    private void writeWaiting() {
        scheduled.set(false);
        List<Waiting> batch = new ArrayList<>();
        while (waiting.drainTo(batch, MAX_BATCH) > 0) {
            Optional<Exception> failure =
                    apply(batch.stream().map(Waiting::change).toList());
            batch.forEach(entry -> failure.ifPresentOrElse(
                    entry.stored()::completeExceptionally, () -> entry.stored().complete(true)));
            batch.clear();
        }
    }

    /** H2 closes itself after a failed write, so the next write opens it again. */
    private synchronized Optional<Exception> apply(List<Change> batch) {
        try {
            Database opened = open();
            opened.apply(batch);
            file.record(opened.commits());
            changes.add(batch.size());
            syncs.increment();
            if (!complaints.isEmpty()) {
                LOG.info("The store can be written again");
            }
            complaints = List.of();
            return Optional.empty();
        } catch (SQLException | RuntimeException failure) {
            String complaint =
                    "the store cannot be written, so sign-ins and affiliations are refused: " + describe(failure);
            if (complaints.isEmpty()) {
                LOG.error("{}", complaint);
            }
            complaints = List.of(complaint);
            closeDatabase();
            return Optional.of(failure);
        }
    }

    private Database open() throws SQLException {
        if (database == null) {
            database = file.open();
        }
        return database;
    }

    private synchronized void closeDatabase() {
        if (database != null) {
            database.close();
        }
        database = null;
    }

    private static Throwable rootOf(Throwable failure) {
        return failure.getCause() == null ? failure : rootOf(failure.getCause());
    }

    private String describe(Throwable failure) {
        Throwable root = rootOf(failure);
        return file.path + ": "
                + (root instanceof EOFException
                        ? "the file is cut short, at " + file.path.toFile().length() + " bytes"
                        : requireNonNullElse(root.getMessage(), root.toString())
                                .lines()
                                .findFirst()
                                .orElse(""));
    }

    /** Distinguishes a damaged file from an intact one that cannot be accessed, which must not be thrown away. */
    private static String advice(SQLException failure) {
        Throwable root = rootOf(failure);
        if (root.getClass() == SQLException.class) {
            return "";
        }
        return root instanceof IOException && !(root instanceof EOFException)
                ? ". Check the disk's space and the folder's permissions, and restart the server"
                : ". The file is damaged, and is left as it is. To recover, stop the server and restore the state folder"
                        + " from a backup, or move the file away to start with no sign-ins, affiliations or emergencies";
    }

    /** The writer is never interrupted, since that would close H2's file under it. */
    @Deactivate
    public void stop() throws InterruptedException {
        writer.shutdown();
        if (writer.awaitTermination(10, TimeUnit.SECONDS)) {
            closeDatabase();
        }
    }

    @Override
    public List<String> complaints() {
        return Stream.concat(complaints.stream(), file.complaints().stream()).toList();
    }

    @Override
    public Map<String, Long> readings() {
        return Map.of(
                "mcptt_store_changes_total",
                changes.sum(),
                "mcptt_store_syncs_total",
                syncs.sum(),
                "mcptt_store_queue",
                (long) waiting.size());
    }
}
