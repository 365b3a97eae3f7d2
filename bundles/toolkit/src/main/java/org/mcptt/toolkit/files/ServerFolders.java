package org.mcptt.toolkit.files;

import java.nio.file.Path;

/** Where the server keeps its files. */
public final class ServerFolders {
    private ServerFolders() {}

    /** The folder of documents and routes. */
    public static Path documentFolder() {
        return Path.of(System.getProperty("karaf.etc", "etc"), "mcptt");
    }

    /** The folder of what the server keeps for itself. It is outside Karaf's data folder, which a clean start wipes. */
    public static Path stateFolder() {
        return serverFolder().resolve("state");
    }

    public static Path serverFolder() {
        return Path.of(System.getProperty("karaf.base", "."));
    }
}
