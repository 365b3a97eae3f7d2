package org.mcptt.store;

import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.store.Store;

/** A store file that has lost its end, or all of it. */
class DamagedStoreTest {
    private static final int KEYS = 12;

    /** How many keys a start finds, and what it says. It finds -1 if it refuses the file. */
    private record Start(int keys, List<String> said) {}

    @TempDir
    private Path folder;

    private static void write(H2Store store, int from, int to) {
        IntStream.range(from, to)
                .forEach(i -> store.write(new Store.Change("key" + i, false, Map.of("name", new byte[2000]), Set.of()))
                        .toCompletableFuture()
                        .join());
    }

    private Path filled() throws InterruptedException {
        H2Store store = new H2Store(folder);
        write(store, 0, KEYS);
        store.stop();
        return folder.resolve("store.mv.db");
    }

    private static Start start(Path place) throws InterruptedException {
        H2Store store = new H2Store(place);
        try {
            return new Start(store.load().size(), store.complaints());
        } catch (IllegalStateException refused) {
            return new Start(-1, List.of(refused.getMessage()));
        } finally {
            store.stop();
        }
    }

    private static List<Path> named(Path place, String ending) throws IOException {
        try (Stream<Path> files = Files.list(place)) {
            return files.filter(file -> file.toString().endsWith(ending)).toList();
        }
    }

    /** The first release kept no count of commits, in the database or beside it. */
    private byte[] writtenByTheFirstRelease() throws SQLException, IOException {
        try (Connection connection = DriverManager.getConnection("jdbc:h2:file:" + folder.resolve("store"));
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE store_format (version INT NOT NULL)");
            statement.execute("INSERT INTO store_format VALUES (1)");
            statement.execute(
                    "CREATE TABLE entries (owner VARCHAR NOT NULL, name VARCHAR NOT NULL, content VARBINARY NOT NULL, PRIMARY KEY (owner, name))");
            for (int i = 0; i < KEYS; i++) {
                statement.execute("INSERT INTO entries VALUES ('key" + i + "', 'name', SECURE_RAND(2000))");
                statement.execute("CHECKPOINT SYNC");
            }
        }
        return Files.readAllBytes(folder.resolve("store.mv.db"));
    }

    private byte[] leftByACrash(Path record) throws IOException, InterruptedException {
        H2Store store = new H2Store(folder);
        // After H2's retention time it writes into old space, so that the latest commit is not at the end.
        for (int round = 0; round < 3; round++) {
            write(store, round * KEYS / 3, (round + 1) * KEYS / 3);
            Thread.sleep(round < 2 ? 1200 : 0);
        }
        byte[] content = Files.readAllBytes(folder.resolve("store.mv.db"));
        Files.copy(folder.resolve("store.commits"), record);
        store.stop();
        return content;
    }

    @ParameterizedTest
    @ValueSource(strings = {"stopped", "crashed", "first release"})
    void aFileCutToAnyLengthIsWholeOrReportedOrRefusedAndIsNeverThrownAway(String history, @TempDir Path cuts)
            throws Exception {
        Path record = history.equals("crashed") ? cuts.resolve("record") : folder.resolve("store.commits");
        byte[] whole = switch (history) {
            case "stopped" -> Files.readAllBytes(filled());
            case "crashed" -> leftByACrash(record);
            default -> writtenByTheFirstRelease();
        };
        List<Integer> found = new ArrayList<>();
        for (int length : IntStream.concat(
                        IntStream.of(1, 3000, whole.length - 1),
                        IntStream.iterate(0, next -> next <= whole.length, next -> next + 2048))
                .toArray()) {
            Path place = Files.createDirectory(cuts.resolve("cut" + length));
            byte[] cut = Arrays.copyOf(whole, length);
            Path file = Files.write(place.resolve("store.mv.db"), cut);
            if (Files.exists(record)) {
                Files.copy(record, place.resolve("store.commits"));
            }

            Start start = start(place);

            found.add(start.keys());
            if (start.keys() < 0) {
                assertThat(start.said().get(0))
                        .as("at %d", length)
                        .contains("To recover")
                        .doesNotContain("null");
                assertThat(file).as("at %d", length).hasBinaryContent(cut);
            } else if (start.keys() < KEYS) {
                assertThat(start.said())
                        .as("at %d", length)
                        .singleElement()
                        .asString()
                        .startsWith("the store was rolled back");
                assertThat(named(place, ".damaged").get(0)).hasBinaryContent(cut);
            } else if (length == whole.length) {
                assertThat(start.said()).isEmpty();
            }
        }
        assertThat(found).contains(-1, 0, KEYS);
    }

    @Test
    void aFileWithAnyOneBlockWipedIsWholeOrReportedOrRefusedUntouched(@TempDir Path cuts) throws Exception {
        Path record = cuts.resolve("record");
        byte[] whole = leftByACrash(record);
        int harmful = 0;
        for (int offset = 0; offset < whole.length; offset += 4096) {
            Path place = Files.createDirectory(cuts.resolve("at" + offset));
            byte[] damaged = whole.clone();
            Arrays.fill(damaged, offset, offset + 4096, (byte) 0);
            Path file = Files.write(place.resolve("store.mv.db"), damaged);
            Files.copy(record, place.resolve("store.commits"));

            Start start = start(place);

            if (start.keys() < KEYS) {
                harmful++;
                assertThat(start.said().get(0)).as("at %d", offset).containsAnyOf("To recover", "rolled back");
                assertThat(start.keys() < 0 ? file : named(place, ".damaged").get(0))
                        .hasBinaryContent(damaged);
            }
        }
        assertThat(harmful).isPositive();
    }

    @Test
    void aFileWithNoRoomForItsHeaderIsRefusedWithTheCause() throws Exception {
        Path file = filled();
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 3000));

        assertThat(start(folder).said().get(0))
                .contains(
                        "store.mv.db: the file is cut short, at 3000 bytes", "restore the state folder from a backup");
    }

    @Test
    void aMissingFileIsNamedThroughRestartsUntilTheReportIsDeleted() throws Exception {
        Files.delete(filled());

        for (int restart = 0; restart < 2; restart++) {
            assertThat(start(folder).said())
                    .singleElement()
                    .asString()
                    .contains("store.mv.db was missing, and the last 12 of its 12 commits");
        }
        Files.delete(named(folder, ".loss.txt").get(0));
        assertThat(start(folder)).isEqualTo(new Start(0, List.of()));
    }

    @Test
    void anOlderFileInItsPlaceIsNoticed() throws Exception {
        byte[] older = Files.readAllBytes(filled());
        H2Store store = new H2Store(folder);
        write(store, KEYS, KEYS + 1);
        store.stop();
        Files.write(folder.resolve("store.mv.db"), older);

        assertThat(start(folder).said()).singleElement().asString().contains("the last 1 of its 13 commits");
    }

    @Test
    void aNewStoreAndASoundOneSayNothingAndLeaveNoCopy() throws Exception {
        assertThat(start(folder)).isEqualTo(new Start(0, List.of()));
        filled();

        assertThat(start(folder)).isEqualTo(new Start(KEYS, List.of()));
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("store.mv.db", "store.commits");
    }

    @Test
    void aFileThatIsInUseIsNotCalledDamaged() throws Exception {
        H2Store running = new H2Store(folder);
        write(running, 0, 1);

        assertThat(start(folder).said().get(0))
                .contains("another server has it open")
                .doesNotContain("damaged");
        running.stop();
    }
}
