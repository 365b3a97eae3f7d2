package org.mcptt.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs the outside programs, each with a log in the benchmark's folder, and stops those that are left. */
final class Programs implements AutoCloseable {
    final Path folder;
    private final List<Process> started = new CopyOnWriteArrayList<>();

    Programs(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder.toAbsolutePath());
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    /** Copies a resource out, with values in place of its @NAME@ marks. */
    Path file(String name, Map<String, Object> values) throws IOException {
        try (InputStream in = requireNonNull(Programs.class.getResourceAsStream('/' + name))) {
            String text = new String(in.readAllBytes(), UTF_8);
            for (Map.Entry<String, Object> value : values.entrySet()) {
                text = text.replace('@' + value.getKey() + '@', value.getValue().toString());
            }
            return Files.writeString(folder.resolve(name), text);
        }
    }

    private Path logOf(Object program) {
        return folder.resolve(Path.of(program.toString()).getFileName() + ".log");
    }

    Process start(Object... command) throws IOException {
        Process process = new ProcessBuilder(
                        Arrays.stream(command).map(String::valueOf).toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(logOf(command[0]).toFile())
                .start();
        started.add(process);
        return process;
    }

    /** Returns what it printed. It must succeed. */
    String finish(Process process, Object program) throws IOException, InterruptedException {
        Report.require(process.waitFor() == 0, program + " failed; see " + logOf(program));
        started.remove(process);
        return new String(Files.readAllBytes(logOf(program)), UTF_8);
    }

    String run(Object... command) throws IOException, InterruptedException {
        return finish(start(command), command[0]);
    }

    Path bare() throws IOException, InterruptedException {
        run("gcc", "-O2", "-o", "bare", file("bare.c", Map.of()));
        return folder.resolve("bare");
    }

    String jcmd(long process, String... command) throws IOException, InterruptedException {
        return run(Stream.concat(
                        Stream.of(Path.of(System.getProperty("java.home"), "bin/jcmd"), process),
                        Arrays.stream(command))
                .toArray());
    }

    Process kamailio(String configuration, int port, Map<String, Object> more)
            throws IOException, InterruptedException {
        run("cp", "-rT", "/usr/share/kamailio/dbtext/kamailio", "db");
        Map<String, Object> values = new HashMap<>(more);
        values.putAll(Map.of("PORT", port, "FOLDER", folder));
        return started(start(
                "/usr/sbin/kamailio",
                "-DD",
                "-E",
                "-m",
                1024,
                "-M",
                64,
                "-f",
                file(configuration, values),
                "-Y",
                folder,
                "-w",
                folder));
    }

    /** In user space, without its kernel module. */
    Process rtpengine(int controlPort) throws IOException, InterruptedException {
        return started(start(
                "rtpengine",
                "--config-file=none",
                "--foreground",
                "--log-stderr",
                "--log-level=3",
                "--table=-1",
                "--interface=127.0.0.1",
                "--listen-ng=127.0.0.1:" + controlPort,
                "--port-min=30000",
                "--port-max=32700",
                "--delete-delay=0"));
    }

    private Process started(Process server) throws InterruptedException {
        Report.require(!server.waitFor(1500, TimeUnit.MILLISECONDS), "a peer did not start; see the logs in " + folder);
        return server;
    }

    void stop(Process process) {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
        started.remove(process);
    }

    @Override
    public void close() {
        started.forEach(this::stop);
    }
}
