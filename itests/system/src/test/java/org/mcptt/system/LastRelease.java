package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.mcptt.demo.KarafProcess;

/** The last release, built from this repository's history, so that no test rests on a memory of what it was. */
final class LastRelease {
    private static final String COMMIT = "d8dc5bb";
    private static final Path FOLDER = Path.of("target/release-" + COMMIT).toAbsolutePath();

    private LastRelease() {}

    /** The one jar or archive that a module of the release makes. */
    static synchronized Path artifactOf(String module) throws IOException, InterruptedException {
        if (!Files.exists(FOLDER.resolve("built"))) {
            build();
        }
        return artifactIn(FOLDER, module);
    }

    static Path artifactIn(Path root, String module) throws IOException {
        try (Stream<Path> files = Files.list(root.resolve(module).resolve("target"))) {
            return files.filter(file ->
                            file.toString().endsWith(".jar") || file.toString().endsWith(".tar.gz"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    private static void build() throws IOException, InterruptedException {
        Outside.require("git");
        Outside.require("mvn");
        KarafProcess.deleteTree(FOLDER);
        Files.createDirectories(FOLDER);
        Outside.skipUnless(
                succeeds("git", "-C", Outside.ROOT.toString(), "archive", "-o", FOLDER + "/source.tar", COMMIT),
                "the history lacks " + COMMIT);
        assertThat(succeeds("tar", "-xf", "source.tar")
                        && succeeds(
                                "mvn",
                                "-B",
                                "-q",
                                "package",
                                "-Dmaven.test.skip",
                                "-am",
                                "-pl",
                                "features/distribution,bundles/client,examples/site-policy"))
                .as("the release builds; see %s/build.log", FOLDER)
                .isTrue();
        Files.createFile(FOLDER.resolve("built"));
    }

    private static boolean succeeds(String... command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(FOLDER.toFile())
                .redirectErrorStream(true)
                .redirectOutput(FOLDER.resolve("build.log").toFile());
        // It has passed its checks already.
        builder.environment().remove("CI");
        return builder.start().waitFor() == 0;
    }
}
