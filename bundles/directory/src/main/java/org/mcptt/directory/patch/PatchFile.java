package org.mcptt.directory.patch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.files.TextFiles;

/** The file state/patches.txt, with each temporary group and its constituents, and its last good copy. */
public final class PatchFile {
    private static final String NAME = "patches.txt";
    private static final String FORMAT = "format 1";

    private final Path file;
    private final Path copy;
    private final LastGoodCopies copies;
    private volatile Optional<String> problem = Optional.empty();
    private boolean irreplaceable;

    public PatchFile(Path copyFolder, LastGoodCopies copies) {
        this.copies = copies;
        file = copyFolder.resolveSibling(NAME);
        copy = copyFolder.resolve(NAME);
    }

    Optional<String> problem() {
        return problem;
    }

    Map<GroupId, List<GroupId>> loadAndBackUp() {
        Optional<Map<GroupId, List<GroupId>>> lastGood = copies.read(copy, NAME, PatchFile::parse);
        try {
            byte[] content = Files.exists(file) ? TextFiles.bytes(file, NAME) : text(Map.of());
            Map<GroupId, List<GroupId>> patches = parse(content, file.toString());
            // A file that is gone, or is cut at the end of a line, may be an operator's wish, so it is only reported.
            List<GroupId> lost = lastGood.orElse(Map.of()).keySet().stream()
                    .filter(id ->
                            !patches.containsKey(id) && copies.caveat(copy).isEmpty())
                    .toList();
            if (!lost.isEmpty()) {
                problem = Optional.of(file + " has lost the patches " + lost
                        + "; to restore them, stop the server and copy " + copy + " over it, or else delete that copy");
            } else if (Files.exists(file)) {
                copies.save(copy, content);
            }
            return patches;
        } catch (FileProblem unreadable) {
            irreplaceable = lastGood.isEmpty() || isOfALaterFormat();
            problem = Optional.of(
                    unreadable.description()
                            + (lastGood.isPresent()
                                    ? "; its last good version stays in force" + copies.caveat(copy)
                                    : "; no patch is in force until the file is mended or moved away, and the server restarted"));
            return lastGood.orElse(Map.of());
        }
    }

    private boolean isOfALaterFormat() {
        try {
            return new String(Files.readAllBytes(file), UTF_8).matches("(?s)format (?!1\\b)\\d.*");
        } catch (IOException unreadable) {
            return true;
        }
    }

    private static Map<GroupId, List<GroupId>> parse(byte[] content, String name) {
        String text = TextFiles.decode(content, name);
        List<String> lines = text.lines().toList();
        if (lines.isEmpty() || !lines.get(0).equals(FORMAT)) {
            throw new FileProblem(name, 1, "the file does not start with \"" + FORMAT + '"');
        }
        if (!text.endsWith("\n")) {
            throw new FileProblem(name, lines.size(), "the line has no end, so the file is cut short");
        }
        Map<GroupId, List<GroupId>> patches = new LinkedHashMap<>();
        for (int i = 1; i < lines.size(); i++) {
            try {
                List<GroupId> ids = Syntax.split(lines.get(i), ' ').stream()
                        .map(GroupId::new)
                        .toList();
                if (!ids.isEmpty()) {
                    patches.put(ids.get(0), ids.subList(1, ids.size()));
                }
            } catch (MalformedException wrong) {
                throw new FileProblem(name, i + 1, String.valueOf(wrong.getMessage()));
            }
        }
        return patches;
    }

    private static byte[] text(Map<GroupId, List<GroupId>> patches) {
        return patches.entrySet().stream()
                .map(patch -> patch.getKey() + " "
                        + patch.getValue().stream().map(GroupId::uri).collect(Collectors.joining(" ")) + '\n')
                .collect(Collectors.joining("", FORMAT + '\n', ""))
                .getBytes(UTF_8);
    }

    /**
     * Writes the patches. It refuses to overwrite an unreadable file, unless that file's last good copy is in force.
     */
    void store(Map<GroupId, List<GroupId>> patches) {
        if (irreplaceable) {
            throw new IllegalStateException(problem.orElseThrow());
        }
        byte[] content = text(patches);
        try {
            Path folder =
                    Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            Path partial = Files.write(folder.resolve(".patches"), content, CREATE, TRUNCATE_EXISTING, SYNC);
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException failure) {
            throw new IllegalStateException("the patches cannot be stored: " + failure, failure);
        }
        copies.save(copy, content);
        problem = Optional.empty();
    }
}
