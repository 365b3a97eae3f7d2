package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.client.Radio;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.ServerProcess;

/** Debian's Kamailio with the configuration that the distribution ships, set up as docs/ims-core.md says. */
final class Kamailio implements AutoCloseable {
    final int accessPort = FreePorts.next();
    final int corePort = FreePorts.next();
    private final String secret = UUID.randomUUID().toString();
    private Outside.Running running;

    String passwordOf(String user) {
        return user + secret;
    }

    void start(ServerProcess... servers) throws Exception {
        start(script -> script, servers);
    }

    /** With a change to the shipped script. */
    void start(UnaryOperator<String> change, ServerProcess... servers) throws Exception {
        Path shippedFolder = servers[0].home().resolve("etc/kamailio");
        Path folder = servers[0].home().resolve("kamailio-" + accessPort);
        try (Stream<Path> files = Files.walk(shippedFolder)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(shippedFolder.relativize(file)));
            }
        }
        Path script = folder.resolve("kamailio.cfg");
        Files.writeString(script, change.apply(Files.readString(script)));
        Path site = folder.resolve("site.cfg");
        Files.writeString(
                site,
                Files.readString(site)
                        .replace("!5062!", "!" + accessPort + "!")
                        .replace("!5064!", "!" + corePort + "!")
                        .replace("/etc/kamailio", folder.toString()));
        Path list = folder.resolve("dispatcher.list");
        String shipped = Files.readString(list);
        Files.writeString(
                list,
                Arrays.stream(servers)
                        .map(server -> shipped.replace(":5060", ":" + server.sipPort()))
                        .collect(Collectors.joining()));
        for (String user : List.of("engine1", "engine2", "ladder1", "chief1", "dispatch")) {
            byte[] hash = MessageDigest.getInstance("MD5")
                    .digest((user + ":ims.example.org:" + passwordOf(user)).getBytes(UTF_8));
            Files.writeString(
                    folder.resolve("db/subscriber"),
                    user + ":ims.example.org:" + HexFormat.of().formatHex(hash) + '\n',
                    StandardOpenOption.APPEND);
        }
        running = run(folder);
        await().until(this::listens);
    }

    /** Runs the kamailio.cfg of a folder, in the foreground. */
    static Outside.Running run(Path folder) throws IOException {
        return Outside.start(List.of(
                Outside.locate("kamailio").orElseThrow().toString(),
                "-DD",
                "-E",
                "-f",
                folder.resolve("kamailio.cfg").toString(),
                "-Y",
                folder.toString(),
                "-w",
                folder.toString()));
    }

    private boolean listens() throws IOException {
        assertThat(running.process().isAlive())
                .as(Files.readString(running.errors()))
                .isTrue();
        try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), corePort)) {
            return probe.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }

    /** A radio that has registered through it. */
    Radio register(SampleFleet fleet, String name, Optional<String> token) throws Exception {
        Radio radio = fleet.radio(name).authenticatingWith(passwordOf(name));
        WithServer.result(radio.account().register(token, 600));
        return radio;
    }

    @Override
    public void close() {
        if (running != null) {
            running.close();
        }
    }
}
