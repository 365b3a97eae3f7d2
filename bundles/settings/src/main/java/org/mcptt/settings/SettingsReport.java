package org.mcptt.settings;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.Folder;
import org.mcptt.toolkit.settings.KnownKeys;
import org.mcptt.toolkit.settings.SettingsFile;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reports problems in the settings files. It reads them itself, since Karaf passes on nothing from a file that it
 * rejects.
 */
final class SettingsReport {
    private static final Logger LOG = LoggerFactory.getLogger(SettingsReport.class);

    private final Path folder;
    private volatile List<String> lines = List.of();

    SettingsReport(Path folder) {
        this.folder = folder;
    }

    Object fingerprint() {
        return Stream.of(KnownKeys.values())
                .map(known -> Folder.stamp(folder.resolve(known.fileName())))
                .toList();
    }

    void refresh() {
        List<String> found = Stream.of(KnownKeys.values())
                .flatMap(known -> findings(known).stream())
                .toList();
        found.stream().filter(line -> !lines.contains(line)).forEach(line -> LOG.warn("{}", line));
        lines = found;
    }

    private List<String> findings(KnownKeys known) {
        Path file = folder.resolve(known.fileName());
        if (!Files.exists(file)) {
            return known == KnownKeys.SERVER ? List.of(known.fileName() + ": the file is missing") : List.of();
        }
        try {
            return SettingsFile.read(file, known).warnings();
        } catch (FileProblem unreadable) {
            return List.of(unreadable.description() + "; the file does not load");
        }
    }

    List<String> lines() {
        return lines;
    }
}
