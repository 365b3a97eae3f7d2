package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.mcptt.demo.FreePorts;

/** Programs that we did not write. A test is skipped without its program, except in CI, where that is a failure. */
final class Outside {
    static final Path ROOT = Path.of(System.getProperty("mcptt.root"));
    static final Path ARCHIVE = ROOT.resolve(
            "features/distribution/target/mcptt-server-" + System.getProperty("mcptt.version") + ".tar.gz");

    private Outside() {}

    static void require(String program) {
        boolean present = locate(program).isPresent();
        skipUnless(present, program + " is not installed");
    }

    /** Debian keeps servers off an ordinary user's path. */
    static Optional<Path> locate(String program) {
        return Arrays.stream((System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst();
    }

    static void skipUnless(boolean condition, String otherwise) {
        if (System.getenv("CI") != null) {
            assertThat(condition).as(otherwise).isTrue();
        }
        assumeTrue(condition, otherwise);
    }

    /** Debian packs most of Kamailio's modules apart from it. */
    static void requireKamailioModules(String... modules) throws IOException, InterruptedException {
        require("kamailio");
        String folders = TextRadio.found("Default paths to modules: (.*)", run(kamailio(), "-I"));
        for (String module : modules) {
            skipUnless(
                    Arrays.stream(folders.split(":")).anyMatch(folder -> Files.exists(Path.of(folder, module + ".so"))),
                    "Kamailio lacks " + module);
        }
    }

    static String kamailio() {
        return locate("kamailio").orElseThrow().toString();
    }

    static void requireGstreamer(String... elements) throws IOException, InterruptedException {
        for (String element : elements) {
            skipUnless(
                    start(List.of("gst-inspect-1.0", "--exists", element))
                                    .process()
                                    .waitFor()
                            == 0,
                    "GStreamer lacks " + element);
        }
    }

    /** Starts to capture a number of packets on loopback, and returns once it is listening. */
    static Running capture(String filter, int packets, Path file) throws IOException {
        Running dumpcap = start(List.of(
                "dumpcap", "-q", "-i", "lo", "-f", filter, "-c", Integer.toString(packets), "-w", file.toString()));
        await().until(() -> !dumpcap.process().isAlive()
                || Files.readString(dumpcap.errors()).contains("File:"));
        skipUnless(dumpcap.process().isAlive(), "this user may not capture packets");
        return dumpcap;
    }

    /** A program that is running. Closing it stops it and its children. */
    record Running(Process process, Path output, Path errors) implements AutoCloseable {
        /** Waits for it to succeed, and returns its output. */
        String result() throws IOException, InterruptedException {
            boolean ended = process.waitFor(60, TimeUnit.SECONDS);
            close();
            String printed = new String(Files.readAllBytes(output), UTF_8);
            assertThat(ended && process.exitValue() == 0)
                    .as("%s%n%s", new String(Files.readAllBytes(errors), UTF_8), printed)
                    .isTrue();
            return printed;
        }

        @Override
        public void close() {
            List<ProcessHandle> children = process.descendants().toList();
            process.destroyForcibly().onExit().join();
            children.forEach(ProcessHandle::destroyForcibly);
        }
    }

    static Running start(List<String> command) throws IOException {
        if (!command.get(0).contains("/")) {
            require(command.get(0));
        }
        Path folder = Files.createDirectories(Path.of("target/outside"));
        Path output = Files.createTempFile(folder, "out", ".txt");
        Path errors = Files.createTempFile(folder, "err", ".txt");
        return new Running(
                new ProcessBuilder(command)
                        .redirectOutput(output.toFile())
                        .redirectError(errors.toFile())
                        .start(),
                output,
                errors);
    }

    static String run(String... command) throws IOException, InterruptedException {
        return start(List.of(command)).result();
    }

    /** Starts one call of a scenario, with every socket on loopback. */
    static Running sipp(String scenario, int localPort, int serverPort, String... more) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "sipp",
                "127.0.0.1:" + serverPort,
                "-sf",
                Path.of("src/test/sipp").resolve(scenario).toString(),
                "-m",
                "1",
                "-i",
                "127.0.0.1",
                "-p",
                Integer.toString(localPort),
                "-key",
                "floor_port",
                Integer.toString(FreePorts.next()),
                "-mi",
                "127.0.0.1",
                "-mp",
                Integer.toString(FreePorts.next()),
                "-ci",
                "127.0.0.1",
                "-cp",
                Integer.toString(FreePorts.next()),
                "-nostdin",
                "-timeout",
                "30s",
                "-timeout_error"));
        command.addAll(List.of(more));
        return start(command);
    }

    /** The fields of the packets that match, a line for each packet. */
    static List<String> tshark(Path capture, String filter, String... fields) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                "tshark",
                "-n",
                "-r",
                capture.toString(),
                "-o",
                "tcp.try_heuristic_first:TRUE",
                "-o",
                "udp.try_heuristic_first:TRUE",
                "--enable-heuristic",
                "rtcp_udp",
                "-Y",
                filter,
                "-T",
                "fields",
                "-E",
                "separator=/s"));
        Arrays.stream(fields).forEach(field -> command.addAll(List.of("-e", field)));
        return start(command)
                .result()
                .lines()
                .map(line -> line.strip().replaceAll(" +", " "))
                .toList();
    }
}
