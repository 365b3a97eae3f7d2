package org.mcptt.directory;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;

/** A server's folder, with documents in etc/mcptt and their copies in state. */
abstract class WithFiles {
    @TempDir
    Path home;

    static String shipped(String name) throws IOException {
        return Files.readString(Path.of(System.getProperty("mcptt.root"), "etc/mcptt", name));
    }

    Path document(String name) {
        return home.resolve("etc/mcptt").resolve(name);
    }

    void write(String name, String text) throws IOException {
        Files.createDirectories(document(name).getParent());
        Files.move(Files.writeString(home.resolve("next"), text), document(name), StandardCopyOption.ATOMIC_MOVE);
    }

    DocumentDirectory load() {
        return new DocumentDirectory(document(""), Optional.of(home.resolve("state/last-good-1")));
    }
}
