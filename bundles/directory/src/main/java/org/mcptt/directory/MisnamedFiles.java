package org.mcptt.directory;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.NearMiss;

/** Finds files and folders that seem meant to be read, and are not. Spare copies such as .bak are left alone. */
final class MisnamedFiles {
    private static final List<String> NAMES = List.of("groups", "users", "routes", "service.xml", "bindings.csv");

    /** What Notepad and spreadsheets make of a name. */
    private static final Pattern SAVED_AS = Pattern.compile("(?i)((\\.csv|\\.xml)?\\.(txt|xlsx?|ods)|\\.csv\\.csv)$");

    private MisnamedFiles() {}

    static List<String> in(Path root) {
        List<String> present = list(root).toList();
        List<String> absent =
                NAMES.stream().filter(name -> !present.contains(name)).toList();
        return Stream.concat(
                        present.stream()
                                .flatMap(name -> meant(name, absent).map(likely -> warning(name, likely)).stream()),
                        Stream.of("groups", "users", "routes")
                                .flatMap(folder -> list(root.resolve(folder))
                                        .filter(name -> name.regionMatches(true, name.length() - 8, ".xml.txt", 0, 8))
                                        .map(name ->
                                                warning(folder + '/' + name, name.substring(0, name.length() - 4)))))
                .sorted()
                .toList();
    }

    private static Optional<String> meant(String name, List<String> absent) {
        String stem = SAVED_AS.matcher(name).replaceFirst(".");
        return NearMiss.of(name, absent).stream()
                .findFirst()
                .or(() -> absent.stream()
                        .filter(file -> stem.endsWith(".") && file.regionMatches(true, 0, stem, 0, stem.length()))
                        .findFirst());
    }

    private static String warning(String name, String likely) {
        return new FileProblem(name, 0, "nothing of this name is read; did you mean " + likely + '?').description();
    }

    private static Stream<String> list(Path folder) {
        File place = folder.toFile();
        return Stream.<String[]>ofNullable(place.list()).flatMap(Stream::of).filter(name -> !name.startsWith("."));
    }
}
