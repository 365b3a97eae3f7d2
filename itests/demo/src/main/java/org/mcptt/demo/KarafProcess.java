package org.mcptt.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Karaf archive, unpacked into a folder of its own and run as a child process. */
public class KarafProcess implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(90);
    private static final Pattern TERMINAL_CODES = Pattern.compile("\u001B(\\[[?\\d;]*[a-zA-Z]|[=>])|\r");

    private final Path home;
    private final Map<String, String> environment = new HashMap<>();
    private final Thread reaper = new Thread(this::kill);
    private volatile @Nullable Process process;
    private int commands;

    /** The folder is emptied first. */
    public KarafProcess(Path archive, Path home) throws IOException, InterruptedException {
        this.home = home;
        deleteTree(home);
        Files.createDirectories(home);
        if (new ProcessBuilder("tar", "-xzf", archive.toString(), "-C", home.toString(), "--strip-components=1")
                        .inheritIO()
                        .start()
                        .waitFor()
                != 0) {
            throw new IOException(archive + " could not be unpacked");
        }
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        // The script then becomes the JVM, so the process that we hold is the server itself.
        environment.put("KARAF_EXEC", "exec");
        environment.put("TERM", "dumb");
        Runtime.getRuntime().addShutdownHook(reaper);
    }

    public static void deleteTree(Path folder) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> tree = Files.walk(folder)) {
                for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }

    public Path home() {
        return home;
    }

    public long processId() {
        return requireNonNull(process).pid();
    }

    public boolean isAlive() {
        return Optional.ofNullable(process).filter(Process::isAlive).isPresent();
    }

    public void setVariable(String name, String value) {
        environment.put(name, value);
    }

    /** Starts bin/karaf, with its shell on a pipe or without one. */
    public void launch(boolean withShell) throws IOException {
        ProcessBuilder karaf = new ProcessBuilder(
                        home.resolve("bin/karaf").toString(), withShell ? "console" : "server")
                .redirectErrorStream(true)
                .redirectOutput(home.resolve("console.log").toFile());
        karaf.environment().putAll(environment);
        process = karaf.start();
    }

    /** Types a command, and returns what it printed. */
    public synchronized String shell(String command) throws IOException, InterruptedException {
        String mark = "mark" + ++commands;
        OutputStream keyboard = requireNonNull(process).getOutputStream();
        keyboard.write(("echo \"<\"" + mark + "\n" + command + "\necho \">\"" + mark + '\n').getBytes(UTF_8));
        keyboard.flush();
        Instant deadline = Instant.now().plus(PATIENCE);
        while (isAlive() && Instant.now().isBefore(deadline)) {
            String screen = TERMINAL_CODES
                    .matcher(new String(Files.readAllBytes(home.resolve("console.log")), UTF_8))
                    .replaceAll("");
            int end = screen.indexOf('>' + mark + '\n');
            if (end >= 0) {
                return screen.substring(screen.indexOf('<' + mark + '\n'), end)
                        .lines()
                        .skip(1)
                        .filter(line -> !line.startsWith("karaf@"))
                        .collect(Collectors.joining("\n"))
                        .strip();
            }
            Thread.sleep(20);
        }
        throw new IOException("the shell did not finish " + command + "; see " + home.resolve("console.log"));
    }

    public String log() throws IOException {
        return Files.readString(home.resolve("data/log/karaf.log"));
    }

    /** SIGTERM, without waiting for the end. */
    public void terminate() {
        Optional.ofNullable(process).ifPresent(running -> running.toHandle().destroy());
    }

    /** SIGKILL, as in a crash. */
    public void kill() {
        Optional.ofNullable(process)
                .ifPresent(running -> running.destroyForcibly().onExit().join());
    }

    /** Asks it to stop, and kills it if it has not after a while. */
    public void stop() {
        terminate();
        Optional.ofNullable(process)
                .ifPresent(running -> running.onExit()
                        .completeOnTimeout(running, 20, TimeUnit.SECONDS)
                        .join());
        kill();
    }

    @Override
    public void close() {
        stop();
        Runtime.getRuntime().removeShutdownHook(reaper);
    }
}
