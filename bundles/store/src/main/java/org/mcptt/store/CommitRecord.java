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
 * The file state/store.commits, which says how far the database has come. H2 opens a file that has lost its end as it
 * was at an earlier commit, and only something outside that file can tell.
 */
final class CommitRecord {
    private static final Pattern FORM = Pattern.compile("format 1\ncommits (\\d{18})\ntime (\\S+)\n");

    /** How many commits there had been, and when the last was. */
    record Last(long commits, String time) {}

    private final Path file;

    CommitRecord(Path folder) {
        file = folder.resolve("store.commits");
    }

    /** Nothing for a new store, and for one from a release that kept no record. */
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
     * It follows the database's sync and has none of its own, so a power cut can leave it behind, but never ahead. It
     * has one length and is written in place, which works on a full disk too.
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
