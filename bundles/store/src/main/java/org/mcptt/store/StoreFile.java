package org.mcptt.store;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The file state/store.mv.db. Opening it checks for lost commits, and if there are any, keeps a copy of the file as it
 * was found.
 */
final class StoreFile {
    private static final Logger LOG = LoggerFactory.getLogger(StoreFile.class);
    private static final DateTimeFormatter LABEL =
            DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmmss.SSS'Z'").withZone(ZoneOffset.UTC);

    final Path path;

    private final Path folder;
    private final Path untouched;
    private final CommitRecord commitRecord;
    private final LossReports losses;
    private volatile Optional<String> recordProblem = Optional.empty();
    private boolean openedBefore;

    StoreFile(Path folder) {
        this.folder = folder;
        path = folder.resolve("store.mv.db");
        untouched = folder.resolve(".store.mv.db.opening");
        commitRecord = new CommitRecord(folder);
        losses = new LossReports(folder);
    }

    /** A file that cannot be read is left as it was found. */
    Database open() throws SQLException {
        Optional<CommitRecord.Last> last = commitRecord.read();
        boolean existed = Files.exists(path);
        long length = path.toFile().length();
        // H2 writes to a file as it opens it, so the file is copied first. That is done only on the first opening: a
        // later one may follow a full disk, which has no room for a copy.
        boolean copied = existed && !openedBefore && copyAside();
        try {
            boolean cutBehindHeader = length > 0 && last.isEmpty() && Database.isBehindItsHeader(path);
            Database database = new Database(path, !openedBefore);
            long lost = last.map(known -> known.commits() - database.commits()).orElse(0L);
            if (lost > 0 || cutBehindHeader || (existed && length == 0 && last.isEmpty())) {
                report(
                        existed,
                        length,
                        last.map(known -> "the last " + lost + " of its " + known.commits() + " commits, up to "
                                        + known.time() + ", are lost")
                                .orElse("its latest commits are lost"),
                        copied);
            }
            openedBefore = true;
            record(database.commits());
            return database;
        } catch (SQLException unreadable) {
            if (copied) {
                putBack();
            }
            throw unreadable;
        } finally {
            deleteCopy();
        }
    }

    private boolean copyAside() throws SQLException {
        try {
            try (FileChannel file = FileChannel.open(path, WRITE)) {
                if (file.tryLock() == null) {
                    throw new OverlappingFileLockException();
                }
            }
            Files.copy(path, untouched, REPLACE_EXISTING);
            return true;
        } catch (OverlappingFileLockException inUse) {
            throw new SQLException("another server has it open; stop that one, and restart this one");
        } catch (IOException noRoom) {
            LOG.warn("{} is opened without a spare copy: {}", path, noRoom.toString());
            return false;
        }
    }

    private void putBack() {
        try {
            if (Files.mismatch(path, untouched) >= 0) {
                Files.move(untouched, path, REPLACE_EXISTING);
            }
        } catch (IOException failure) {
            LOG.warn("{} could not be put back as it was: {}", path, failure.toString());
        }
    }

    private void deleteCopy() {
        try {
            Files.deleteIfExists(untouched);
        } catch (IOException failure) {
            LOG.warn("{} could not be removed: {}", untouched, failure.toString());
        }
    }

    private void report(boolean existed, long length, String extent, boolean copied) {
        String label = LABEL.format(Instant.now());
        String found = !existed
                ? "was missing"
                : length == 0 ? "was empty" : "was cut short, damaged or replaced by an older file";
        String kept = "";
        if (existed) {
            try {
                kept = copied
                        ? ". The damaged file is kept as "
                                + Files.move(untouched, folder.resolve("store-" + label + ".damaged"))
                        : ". No copy of the damaged file could be kept";
            } catch (IOException failure) {
                kept = ". The damaged file could not be kept: " + failure;
            }
        }
        losses.add(
                label,
                "the store was rolled back: " + path + ' ' + found + ", and " + extent
                        + ". Sign-ins, affiliations, emergencies and alerts may be missing or out of date" + kept);
    }

    void record(long commits) {
        try {
            commitRecord.write(commits);
            recordProblem = Optional.empty();
        } catch (IOException failure) {
            recordProblem = Optional.of("a loss of the store's latest commits would go unnoticed: " + failure);
        }
    }

    List<String> complaints() {
        return Stream.concat(losses.all().stream(), recordProblem.stream()).toList();
    }
}
