package org.mcptt.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.demo.ServerProcess;
import org.mcptt.demo.Trio;

/** Runs the parts of the benchmark. */
public final class Bench {
    private static final List<String> SHARING_A_SERVER =
            List.of("voice", "pairs", "fetch", "change", "join", "floor", "delays", "overload");
    private static final List<String> OTHERS = List.of("storm", "idle", "scale", "soak", "cluster", "--profile");

    private Bench() {}

    /**
     * The arguments are the distribution's archive, a folder to work in, and the parts to run, if not the usual ones.
     */
    public static void main(String[] arguments) throws InterruptedException {
        List<String> given = List.of(arguments).subList(2, arguments.length);
        if (!given.stream().allMatch(word -> SHARING_A_SERVER.contains(word) || OTHERS.contains(word))) {
            System.err.println("usage: ./run bench "
                    + Stream.concat(SHARING_A_SERVER.stream(), OTHERS.stream())
                            .collect(Collectors.joining("] [", "[", "]")));
            System.exit(2);
        }
        try (Programs programs = new Programs(Path.of(arguments[1]))) {
            run(
                    Path.of(arguments[0]),
                    programs,
                    given.stream().allMatch("--profile"::equals)
                            ? Stream.concat(SHARING_A_SERVER.stream(), Stream.of("storm", "idle", "scale", "cluster"))
                                    .toList()
                            : given,
                    given.contains("--profile"));
        } catch (IOException | UncheckedIOException | IllegalStateException | CompletionException failure) {
            System.err.println("The benchmark failed: " + failure.getMessage()
                    + "\ndocs/performance.md lists the programs that it needs.");
            System.exit(1);
        }
    }

    private static void run(Path archive, Programs programs, List<String> parts, boolean profiling)
            throws IOException, InterruptedException {
        Report report = new Report(programs.folder.resolve("report.md"));
        if (parts.stream().anyMatch(SHARING_A_SERVER::contains)) {
            try (Stand stand = new Stand(
                    new ServerProcess(archive, programs.folder.resolve("server")), programs, report, profiling)) {
                Stand.writeFleet(stand.server);
                stand.start();
                for (String part :
                        SHARING_A_SERVER.stream().filter(parts::contains).toList()) {
                    run(part, stand);
                }
            }
        }
        for (String part : Stream.of("storm", "idle").filter(parts::contains).toList()) {
            try (Stand stand = new Stand(
                    new ServerProcess(archive, programs.folder.resolve("server")), programs, report, profiling)) {
                run(part, stand);
            }
        }
        if (parts.contains("cluster")) {
            try (Trio trio = new Trio(archive, programs.folder);
                    Stand stand = new Stand(trio.servers().get(0), programs, report, profiling)) {
                new Clustering(stand, trio).run();
            }
        }
        for (int users : parts.contains("scale")
                ? List.of(10_000, 100_000)
                : parts.contains("soak") ? List.of(100_000) : List.<Integer>of()) {
            try (Stand stand = new Stand(
                    new ServerProcess(archive, programs.folder.resolve("server")), programs, report, profiling)) {
                Scale scale = new Scale(stand, users);
                scale.measure();
                if (users == 100_000 && parts.contains("soak")) {
                    scale.soak();
                }
            }
        }
    }

    private static void run(String part, Stand stand) throws IOException, InterruptedException {
        switch (part) {
            case "fetch" -> new Signalling(stand).fetch();
            case "change" -> new Signalling(stand).change();
            case "join" -> new Signalling(stand).join();
            case "voice" -> new Voice(stand).group();
            case "pairs" -> new Voice(stand).pairs();
            case "storm" -> new StartUp(stand).storm();
            case "idle" -> new StartUp(stand).idle();
            case "floor" -> new Delays(stand).floor();
            case "delays" -> {
                new Voice(stand).delays();
                new Delays(stand).setUp();
            }
            default -> new Overload(stand).run();
        }
    }
}
