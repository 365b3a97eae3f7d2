package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.mcptt.client.Radio;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.ServerProcess;

/** Debian's Kamailio with the configuration that the distribution ships, set up as docs/ims-core.md says. */
final class Kamailio implements TextRadio.Core, AutoCloseable {
    final int accessPort = FreePorts.next();
    final int corePort = FreePorts.next();
    private final String secret = UUID.randomUUID().toString();
    private final int tlsPort = FreePorts.next();
    private boolean withTls;
    private Path folder;
    private Outside.Running running;

    @Override
    public int accessPort() {
        return accessPort;
    }

    @Override
    public String passwordOf(String user) {
        return user + secret;
    }

    void start(ServerProcess... servers) throws Exception {
        start(script -> script, servers);
    }

    /** With a change to the shipped script. */
    void start(UnaryOperator<String> change, ServerProcess... servers) throws Exception {
        Path shippedFolder = servers[0].home().resolve("etc/kamailio");
        folder = servers[0].home().resolve("kamailio-" + accessPort);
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
                        .replace("!5061!", "!" + tlsPort + "!")
                        .replace("##!", withTls ? "#!" : "##!")
                        .replace("/etc/kamailio", folder.toString()));
        if (withTls) {
            certify();
        }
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
        startAgain();
    }

    /** Has it start with the TLS lines of site.cfg switched on. */
    void withTls() throws Exception {
        Outside.requireKamailioModules("tls");
        withTls = true;
    }

    private void certify() throws Exception {
        List<String> command = new ArrayList<>(
                List.of("openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=core -addext subjectAltName=IP:127.0.0.1"
                        .split(" ", -1)));
        command.addAll(List.of(
                "-keyout", file("tls.key").toString(), "-out", file("tls.crt").toString()));
        Outside.start(command).result();
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    /** A TLS connection of a radio that trusts only the site's certificate. */
    Link connectByTls() throws Exception {
        KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
        trusted.load(null, null);
        try (InputStream pem = Files.newInputStream(file("tls.crt"))) {
            trusted.setCertificateEntry(
                    "core", CertificateFactory.getInstance("X.509").generateCertificate(pem));
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(trusted);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        SSLSocket socket =
                (SSLSocket) context.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), tlsPort);
        socket.startHandshake();
        return Link.over(socket);
    }

    /** Kills every one of its processes, and returns once their ports are free. */
    void kill() {
        running.close();
        await().ignoreException(BindException.class).until(() -> {
            for (int port : List.of(accessPort, corePort, tlsPort)) {
                new DatagramSocket(port, InetAddress.getLoopbackAddress()).close();
                new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
            }
            return true;
        });
    }

    /** Stops it as its service would. */
    void stop() {
        running.process().destroy();
        await().until(() -> !running.process().isAlive());
    }

    void startAgain() throws IOException {
        running = run(folder);
        await().until(() -> listens(running, corePort));
    }

    /** Runs the kamailio.cfg of a folder, in the foreground. */
    static Outside.Running run(Path folder) throws IOException {
        return Outside.start(List.of(
                Outside.kamailio(),
                "-DD",
                "-E",
                "-f",
                folder.resolve("kamailio.cfg").toString(),
                "-Y",
                folder.toString(),
                "-w",
                folder.toString()));
    }

    static boolean listens(Outside.Running running, int port) throws IOException {
        assertThat(running.process().isAlive())
                .as(Files.readString(running.errors()))
                .isTrue();
        try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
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
