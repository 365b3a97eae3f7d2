package org.mcptt.toolkit.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PollerTest {
    @TempDir
    private Path root;

    private final BlockingQueue<Set<Path>> loads = new LinkedBlockingQueue<>();

    private Poller pollerOf(Path folder, List<Path> watched) {
        return new Poller(
                "test",
                watched,
                () -> Folder.scan(folder, ".xml"),
                () -> loads.add(Folder.scan(folder, ".xml").files().keySet()),
                new LastGoodCopies());
    }

    /** A folder that is not among the watched ones stands for a file system that gives no notice. */
    @ParameterizedTest
    @ValueSource(strings = {"users", "elsewhere", "missing"})
    void aChangeIsSeenWithANoticeOrWithout(String watched) throws Exception {
        Path users = Files.createDirectory(root.resolve("users"));
        Files.createDirectory(root.resolve("elsewhere"));
        try (Poller poller = pollerOf(users, List.of(root.resolve(watched)))) {
            assertThat(loads.poll(30, TimeUnit.SECONDS)).isEmpty();
            Path file = Files.createFile(users.resolve("ann.xml"));

            assertThat(loads.poll(30, TimeUnit.SECONDS)).containsExactly(file);
        }
    }

    @Test
    @Timeout(30)
    void aFolderThatAppearsLaterIsWatchedFromThen() throws Exception {
        Path users = root.resolve("users");
        try (FolderWatch watch = new FolderWatch(List.of(users))) {
            assertThat(watch.renew()).isFalse();
            Files.createDirectory(users);
            assertThat(watch.renew()).isTrue();
            Files.createFile(users.resolve("ann.xml"));

            watch.await(Duration.ofHours(1));
        }
    }
}
