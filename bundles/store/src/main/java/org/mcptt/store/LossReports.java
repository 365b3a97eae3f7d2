package org.mcptt.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.files.Folder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reports of lost commits. Each is a file, so that the health check shows it across restarts until an operator deletes
 * it.
 */
final class LossReports {
    private static final Logger LOG = LoggerFactory.getLogger(LossReports.class);
    private static final String ENDING = ".loss.txt";
    private static final String FORMAT = "format 1\n";

    private final Path folder;
    private final List<String> unwritten = new CopyOnWriteArrayList<>();

    LossReports(Path folder) {
        this.folder = folder;
    }

    void add(String label, String report) {
        LOG.error("{}", report);
        try {
            Files.writeString(folder.resolve("store-" + label + ENDING), FORMAT + report + '\n');
        } catch (IOException diskFull) {
            unwritten.add(report);
        }
    }

    List<String> all() {
        return Stream.concat(
                        unwritten.stream(),
                        Folder.scan(folder, ENDING).files().keySet().stream()
                                .map(file ->
                                        Syntax.printable(textOf(file) + ". Delete " + file + " to end this warning")))
                .toList();
    }

    private static String textOf(Path file) {
        try {
            return Files.readString(file).replace(FORMAT, "").strip();
        } catch (IOException unreadable) {
            return "the store has lost changes";
        }
    }
}
