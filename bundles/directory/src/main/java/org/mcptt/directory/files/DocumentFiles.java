package org.mcptt.directory.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.directory.parser.ParseResult;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.Folder;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.files.TextFiles;

/** The files of one kind. Each keeps its last good version in force while it does not load. */
final class DocumentFiles<T> {
    /** Reads a file, and may take from its last good version the parts that do not load. */
    @FunctionalInterface
    interface Reader<T> {
        ParseResult<T> read(byte[] content, String name, Supplier<Optional<T>> lastGood);
    }

    private record Entry<T>(
            Folder.Stamp stamp,
            Optional<T> lastGood,
            List<String> problems,
            List<String> warnings,
            String brokenText) {}

    private final Path root;
    private final Function<Path, Folder> scanner;
    private final Reader<T> reader;
    private final Optional<Path> copyFolder;
    private final LastGoodCopies copies;
    private Map<Path, Entry<T>> entries = new LinkedHashMap<>();
    private boolean loaded;

    /** With a folder for copies, the last good version also outlives a restart. The scanner lists either folder. */
    DocumentFiles(
            Path root,
            Function<Path, Folder> scanner,
            Reader<T> reader,
            Optional<Path> copyFolder,
            LastGoodCopies copies) {
        this.root = root;
        this.scanner = scanner;
        this.reader = reader;
        this.copyFolder = copyFolder;
        this.copies = copies;
    }

    Folder scan() {
        return scanner.apply(root);
    }

    /** Files keep the order in which they first appeared, so that a later one cannot take over an earlier one's ID. */
    void reload() {
        Map<Path, Folder.Stamp> files = scan().files();
        (loaded ? entries.keySet().stream() : filesWithCopies())
                .filter(file -> !files.containsKey(file))
                .forEach(file -> copyOf(file).ifPresent(copies::delete));
        Map<Path, Entry<T>> next = new LinkedHashMap<>(entries);
        next.keySet().retainAll(files.keySet());
        files.forEach((file, stamp) -> next.compute(
                file, (same, old) -> old != null && old.stamp().equals(stamp) ? old : loadAndBackUp(file, stamp, old)));
        entries = next;
        loaded = true;
    }

    /**
     * Lists the files that have a last good copy, so that the copies of files deleted while the server was stopped can
     * be removed.
     */
    private Stream<Path> filesWithCopies() {
        return copyFolder.stream()
                .flatMap(folder -> scanner.apply(folder).files().keySet().stream()
                        .map(copy -> root.resolve(folder.relativize(copy))));
    }

    private Entry<T> loadAndBackUp(Path file, Folder.Stamp stamp, @Nullable Entry<T> old) {
        String name = root.relativize(file).toString();
        Optional<Path> copy = copyOf(file);
        Supplier<Optional<T>> earlier = () -> old != null
                ? old.lastGood()
                : copy.flatMap(path -> copies.read(
                        path,
                        name,
                        (kept, source) ->
                                reader.read(kept, source, Optional::empty).document()));
        byte[] content = new byte[0];
        try {
            content = TextFiles.bytes(file, name);
            ParseResult<T> reading = reader.read(content, name, earlier);
            copy.ifPresent(path -> copies.save(path, reading.copy()));
            return new Entry<>(stamp, Optional.of(reading.document()), reading.errors(), reading.warnings(), "");
        } catch (FileProblem problem) {
            Optional<T> lastGood = earlier.get();
            return new Entry<>(
                    stamp,
                    lastGood,
                    List.of(problem.description()
                            + (lastGood.isPresent()
                                    ? "; its last good version stays in force"
                                            + copy.map(copies::caveat).orElse("")
                                    : "")),
                    List.of(),
                    lastGood.isPresent() ? "" : new String(content, 0, Math.min(content.length, 4096), ISO_8859_1));
        }
    }

    private Optional<Path> copyOf(Path file) {
        return copyFolder.map(folder -> folder.resolve(root.relativize(file)));
    }

    List<T> documents() {
        return entries.values().stream()
                .flatMap(entry -> entry.lastGood().stream())
                .toList();
    }

    List<String> problems() {
        return entries.values().stream()
                .flatMap(entry -> entry.problems().stream())
                .toList();
    }

    List<String> warnings() {
        return entries.values().stream()
                .flatMap(entry -> entry.warnings().stream())
                .toList();
    }

    /** Returns the first part of the text of each file that has never loaded. */
    List<String> brokenTexts() {
        return entries.values().stream()
                .map(Entry::brokenText)
                .filter(text -> !text.isEmpty())
                .toList();
    }
}
