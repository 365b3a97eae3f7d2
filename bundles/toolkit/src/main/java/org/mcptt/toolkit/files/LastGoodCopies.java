package org.mcptt.toolkit.files;

import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiFunction;
import org.mcptt.api.sip.Syntax;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies of files that loaded, for when the server starts with one that does not. Failing to keep one stops nothing:
 * the change is held in memory, reported, and tried again.
 */
public final class LastGoodCopies {
    private static final Logger LOG = LoggerFactory.getLogger(LastGoodCopies.class);
    private static final Duration LEAST_RETRY_TIME = Duration.ofSeconds(1);
    private static final int REST_PER_RETRY = 20;

    /** A change that has not reached the disk. Without content, the copy is to be removed. */
    private record Owed(Optional<byte[]> content, String cause) {}

    private final Map<Path, Owed> owed = new ConcurrentSkipListMap<>();
    private final boolean secret;
    private long retryAt = System.nanoTime();

    public LastGoodCopies() {
        this(false);
    }

    private LastGoodCopies(boolean secret) {
        this.secret = secret;
    }

    /** Copies that only the server's own user may read. */
    public static LastGoodCopies ofSecrets() {
        return new LastGoodCopies(true);
    }

    /** The folder of the copies. The number is that of their format: files of the same kind, under their own names. */
    public static Path folder() {
        return ServerFolders.stateFolder().resolve("last-good-1");
    }

    public void save(Path copy, byte[] content) {
        change(copy, Optional.of(content));
    }

    public void delete(Path copy) {
        change(copy, Optional.empty());
    }

    private synchronized void change(Path copy, Optional<byte[]> content) {
        boolean wasBehind = !owed.isEmpty();
        try {
            if (content.isPresent()) {
                write(copy, content.get());
            } else {
                Files.deleteIfExists(copy);
            }
            Files.deleteIfExists(markOf(copy));
            owed.remove(copy);
        } catch (IOException failure) {
            owed.put(copy, new Owed(content, failure.toString()));
            markAsBehind(copy);
        }
        if (wasBehind && owed.isEmpty()) {
            LOG.info("The last good copies are up to date again");
        } else if (!wasBehind) {
            complaints().forEach(complaint -> LOG.warn("{}", complaint));
        }
    }

    private void write(Path copy, byte[] content) throws IOException {
        boolean replaces = Files.exists(copy);
        if (replaces && Arrays.equals(Files.readAllBytes(copy), content)) {
            return;
        }
        Files.createDirectories(requireNonNull(copy.getParent()));
        Path partial = Files.write(copy.resolveSibling("." + copy.getFileName()), new byte[0]);
        if (secret && copy.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(partial, PosixFilePermissions.fromString("rw-------"));
        }
        Files.write(partial, content);
        // A power cut must not leave an empty copy where a good one was. Syncing new ones would slow a first start.
        if (replaces) {
            try (FileChannel written = FileChannel.open(partial, WRITE)) {
                written.force(false);
            }
        }
        Files.move(partial, copy, StandardCopyOption.ATOMIC_MOVE);
    }

    private static Path markOf(Path copy) {
        return copy.resolveSibling("." + copy.getFileName() + ".behind");
    }

    /** An empty file fits on most full disks, and tells the next start that the copy is not the latest. */
    private static void markAsBehind(Path copy) {
        try {
            if (Files.exists(copy)) {
                Files.write(markOf(copy), new byte[0]);
            }
        } catch (IOException failure) {
            LOG.debug("{} could not be marked as behind", copy, failure);
        }
    }

    /** Tries again what is owed, unless that was tried a moment ago. */
    public synchronized void retryIfDue() {
        long started = System.nanoTime();
        if (started - retryAt >= 0) {
            retry();
            long ended = System.nanoTime();
            retryAt = ended + Math.max(LEAST_RETRY_TIME.toNanos(), REST_PER_RETRY * (ended - started));
        }
    }

    public synchronized void retry() {
        owed.forEach((copy, change) -> change(copy, change.content()));
    }

    /** Nothing if the copy is absent or does not load. A change that is still owed counts as made. */
    public <T> Optional<T> read(Path copy, String name, BiFunction<byte[], String, T> reader) {
        try {
            Owed change = owed.get(copy);
            Optional<byte[]> content = change != null
                    ? change.content()
                    : Optional.of(copy).filter(Files::exists).map(file -> TextFiles.bytes(file, name));
            return content.map(bytes -> reader.apply(bytes, name));
        } catch (FileProblem unusable) {
            LOG.warn("The last good copy does not load either: {}", unusable.description());
            return Optional.empty();
        }
    }

    /** What to add to a complaint when {@link #read} gives a copy that an earlier run could not bring up to date. */
    public String caveat(Path copy) {
        return !owed.containsKey(copy) && Files.exists(markOf(copy))
                ? ", from a copy that is behind: it lacks changes that were made while it could not be written"
                : "";
    }

    /** One line, however many copies are behind. */
    public List<String> complaints() {
        return owed.entrySet().stream()
                .limit(1)
                .map(first -> Syntax.printable("the last good copy " + first.getKey()
                        + (owed.size() > 1 ? " (and " + (owed.size() - 1) + " more)" : "")
                        + " is behind, and is tried again: "
                        + first.getValue().cause()))
                .toList();
    }
}
