package org.mcptt.directory;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.TextFiles;

/** Finds the line number for a finding by searching the file, since loaded documents keep no line numbers. */
final class LineFinder {
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s,;|\"'<>/]+");

    private final Path folder;
    private final Map<String, Integer> firstLines = new HashMap<>();
    private String indexed = "";

    LineFinder(Path folder) {
        this.folder = folder;
    }

    /** The first line with a URI or an element's name, or 0. Asking about one file many times in a row is cheap. */
    int find(String file, String word) {
        if (!file.equals(indexed)) {
            indexed = file;
            firstLines.clear();
            List<String> lines = linesOf(file);
            for (int i = 0; i < lines.size(); i++) {
                for (String each : BETWEEN_WORDS.split(lines.get(i), -1)) {
                    firstLines.putIfAbsent(each, i + 1);
                    firstLines.putIfAbsent(each.substring(each.indexOf(':') + 1), i + 1);
                }
            }
        }
        return firstLines.getOrDefault(word.toLowerCase(Locale.ROOT), 0);
    }

    private List<String> linesOf(String file) {
        try {
            return new String(TextFiles.bytes(folder.resolve(file), file), ISO_8859_1)
                    .replace("\0", "")
                    .toLowerCase(Locale.ROOT)
                    .lines()
                    .toList();
        } catch (FileProblem goneSinceLoading) {
            return List.of();
        }
    }
}
