package org.mcptt.directory.files;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.NearMiss;

/** Finds files and folders that seem meant to be read, and are not. Spare copies such as .bak are left alone. */
final class MisnamedFiles {
    private static final List<String> NAMES = List.of("groups", "users", "routes", "service.xml", "bindings.csv");

    private static final List<String> FOLDERS = List.of("groups", "users", "routes");

    /** The endings that Notepad and spreadsheets add to a file's name when they save it. */
    private static final Pattern SAVED_AS = Pattern.compile("(?i)((\\.csv|\\.xml)?\\.(txt|xlsx?|ods)|\\.csv\\.csv)$");

    private MisnamedFiles() {}

    static List<String> in(Path root) {
        List<String> present = list(root).toList();
        return Stream.concat(
                        present.stream()
                                .filter(name -> !NAMES.contains(name))
                                .flatMap(name -> inRootFolder(root, name).stream()),
                        FOLDERS.stream()
                                .flatMap(folder -> list(root.resolve(folder))
                                        .flatMap(name -> inside(root, folder, name).stream())))
                .sorted()
                .toList();
    }

    private static Optional<String> inRootFolder(Path root, String name) {
        List<String> candidates = NAMES.stream()
                .filter(known -> !Files.exists(root.resolve(known))
                        || (!name.startsWith(known)
                                && !NearMiss.of(name, List.of(known)).isEmpty()))
                .toList();
        return meant(name, candidates)
                .map(likely -> warning(name, likely))
                .or(() -> Optional.of(name)
                        .filter(MisnamedFiles::isXml)
                        .map(stray -> complaint(stray, "it is not read here; documents belong in groups/ or users/")));
    }

    private static Optional<String> inside(Path root, String folder, String name) {
        String path = folder + '/' + name;
        if (Files.isDirectory(root.resolve(path))) {
            return Optional.of(complaint(path, "files in a folder within " + folder + "/ are not read"))
                    .filter(text -> list(root.resolve(path)).anyMatch(MisnamedFiles::isXml));
        }
        if (name.toLowerCase(Locale.ROOT).endsWith(".xml.txt")) {
            return Optional.of(warning(path, name.substring(0, name.length() - 4)));
        }
        return name.contains(".") || name.startsWith("README")
                ? Optional.empty()
                : Optional.of(warning(path, name + ".xml"));
    }

    private static boolean isXml(String name) {
        return name.toLowerCase(Locale.ROOT).endsWith(".xml");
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
        return complaint(name, "nothing of this name is read; did you mean " + likely + '?');
    }

    private static String complaint(String name, String cause) {
        return new FileProblem(name, 0, cause).description();
    }

    private static Stream<String> list(Path folder) {
        File place = folder.toFile();
        return Stream.<String[]>ofNullable(place.list()).flatMap(Stream::of).filter(name -> !name.startsWith("."));
    }
}
