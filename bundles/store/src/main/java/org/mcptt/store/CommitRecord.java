package org.mcptt.store;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The file state/store.commits, which records how many commits the database has. H2 silently opens a truncated file at
 * an earlier commit, so only a count outside that file can reveal the loss.
 */
final class CommitRecord {
    private static final Pattern FORM = Pattern.compile("format 1\ncommits (\\d{18})\ntime (\\S+)\n");

    /** How many commits there had been, and when the last was. */
    record Last(long commits, String time) {}

    private final Path file;

    CommitRecord(Path folder) {
        file = folder.resolve("store.commits");
    }

    /** Returns empty for a new store, and for one from a release that kept no count. */
    Optional<Last> read() {
        try {
            Matcher form = FORM.matcher(new String(Files.readAllBytes(file), US_ASCII));
            return form.matches()
                    ? Optional.of(new Last(Long.parseLong(form.group(1)), form.group(2)))
                    : Optional.empty();
        } catch (IOException absent) {
            return Optional.empty();
        }
    }

    /**
     * Called after the database's sync, and not synced itself, so after a power cut the count may be too low but never
     * too high. The record has a fixed length and is overwritten in place, which also works on a full disk.
     */
    void write(long commits) throws IOException {
        String text = String.format(
                Locale.ROOT,
                "format 1\ncommits %018d\ntime %s\n",
                commits,
                Instant.now().truncatedTo(ChronoUnit.SECONDS));
        Files.write(file, text.getBytes(US_ASCII), CREATE, WRITE);
    }
}
