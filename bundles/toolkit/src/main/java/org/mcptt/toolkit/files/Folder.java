package org.mcptt.toolkit.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The files of a folder that have one of some endings, as they were at one moment. */
public record Folder(Map<Path, Stamp> files) {

    /** What changes when a file is written or replaced. */
    public record Stamp(FileTime modified, long size, String inode) {}

    /** Hidden files, which editors leave behind, are passed over. A folder that does not exist is empty. */
    public static Folder scan(Path folder, String... endings) {
        Map<Path, Stamp> files = new TreeMap<>();
        if (Files.isDirectory(folder)) {
            try (Stream<Path> listing = Files.list(folder)) {
                listing.filter(file -> hasEnding(file, endings))
                        .forEach(file -> stamp(file).ifPresent(stamp -> files.put(file, stamp)));
            } catch (IOException unreadable) {
                throw new UncheckedIOException(folder + " cannot be listed", unreadable);
            }
        }
        return new Folder(Collections.unmodifiableMap(files));
    }

    private static boolean hasEnding(Path file, String[] endings) {
        String name = file.getFileName().toString().toLowerCase(Locale.ROOT);
        return !name.startsWith(".") && Arrays.stream(endings).anyMatch(name::endsWith);
    }

    /** Nothing if there is no such file. */
    public static Optional<Stamp> stamp(Path file) {
        try {
            BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
            return facts.isRegularFile()
                    ? Optional.of(new Stamp(facts.lastModifiedTime(), facts.size(), String.valueOf(facts.fileKey())))
                    : Optional.empty();
        } catch (IOException goneSinceListing) {
            return Optional.empty();
        }
    }
}
