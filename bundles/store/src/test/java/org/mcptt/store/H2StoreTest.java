package org.mcptt.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.api.store.Store;

/** The store, on a real database file. */
class H2StoreTest {
    @TempDir
    private Path folder;

    private static Store.Change put(String key, String name, int value) {
        return new Store.Change(key, false, Map.of(name, new byte[] {(byte) value}), Set.of());
    }

    private Map<String, Map<String, byte[]>> reopened() throws InterruptedException {
        return contentOf(folder);
    }

    private static Map<String, Map<String, byte[]>> contentOf(Path place) throws InterruptedException {
        H2Store store = new H2Store(place);
        try {
            return store.load();
        } finally {
            store.stop();
        }
    }

    private void sql(String... statements) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:h2:file:" + folder.resolve("store"));
                Statement statement = connection.createStatement()) {
            for (String each : statements) {
                statement.execute(each);
            }
        }
    }

    @Test
    void changesApplyInOrderAndOutliveTheStore() throws InterruptedException {
        H2Store store = new H2Store(folder);
        store.write(put("a", "kept", 1));
        store.write(put("a", "kept", 2));
        store.write(put("a", "'; DROP TABLE entries; --", 3));
        store.write(new Store.Change("a", false, Map.of(), Set.of("'; DROP TABLE entries; --")));
        store.write(put("b", "old", 4));
        store.write(new Store.Change("b", true, Map.of("new", new byte[] {5}), Set.of()))
                .toCompletableFuture()
                .join();
        store.stop();

        assertThat(reopened())
                .usingRecursiveComparison()
                .isEqualTo(Map.of("a", Map.of("kept", new byte[] {2}), "b", Map.of("new", new byte[] {5})));
    }

    @Test
    void writesThatArriveDuringASyncShareTheNext() throws InterruptedException {
        H2Store store = new H2Store(folder);
        List<CompletionStage<?>> writes = new ArrayList<>();
        // Holding the store's monitor stands for a slow disk.
        synchronized (store) {
            IntStream.range(0, 500).forEach(i -> writes.add(store.write(put("key" + i, "name", i))));
        }
        writes.forEach(write -> write.toCompletableFuture().join());
        store.stop();

        assertThat(store.readings().get("mcptt_store_syncs_total")).isLessThanOrEqualTo(2);
        assertThat(reopened()).hasSize(500);
    }

    /** These statements are format 1. It must open in every later release, so never change them. */
    @Test
    void tablesOfTheFirstFormatOpen() throws SQLException, InterruptedException {
        sql(
                "CREATE TABLE store_format (version INT NOT NULL)",
                "INSERT INTO store_format VALUES (1)",
                "CREATE TABLE entries (owner VARCHAR NOT NULL, name VARCHAR NOT NULL, content VARBINARY NOT NULL, PRIMARY KEY (owner, name))",
                "INSERT INTO entries VALUES ('a', 'b', X'07')");

        assertThat(reopened().get("a").get("b")).containsExactly(7);
    }

    @Test
    void aLaterFormatIsRefusedByName() throws SQLException {
        sql("CREATE TABLE store_format (version INT NOT NULL)", "INSERT INTO store_format VALUES (2)");

        assertThatThrownBy(this::reopened).hasMessageContaining("store.mv.db: it has format 2, from a later release");
    }

    /**
     * A copy of the file is what a crash would leave. Once H2 reuses old space, its header no longer leads to the last
     * commit.
     */
    @Test
    void everySyncedWriteIsFoundInTheFileAsACrashLeavesIt(@TempDir Path crashed)
            throws IOException, InterruptedException {
        H2Store store = new H2Store(folder);
        for (int i = 0; i < 140; i++) {
            store.write(put("key" + i, "name", i)).toCompletableFuture().join();
            if (i == 100) {
                Thread.sleep(1500);
            }
            if (i > 100) {
                Files.write(crashed.resolve("store.mv.db"), stillContentOf(folder.resolve("store.mv.db")));
                assertThat(contentOf(crashed)).hasSize(i + 1);
            }
        }
        store.stop();
    }

    /** H2 compacts in the background, and a crash would not catch it half way through our reading. */
    private static byte[] stillContentOf(Path file) throws IOException {
        byte[] content = Files.readAllBytes(file);
        return Arrays.equals(content, Files.readAllBytes(file)) ? content : stillContentOf(file);
    }
}
