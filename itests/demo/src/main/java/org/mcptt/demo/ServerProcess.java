package org.mcptt.demo;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.mcptt.toolkit.mcptt.Tokens;

/** The built distribution, on free loopback ports. */
public final class ServerProcess extends KarafProcess {
    private static final Duration START_TIME = Duration.ofSeconds(60);
    private static final HttpClient HTTP =
            HttpClient.newBuilder().connectTimeout(Duration.ofSeconds(2)).build();

    private final int sipPort = FreePorts.next();
    private final int httpPort = FreePorts.next();
    private boolean withShell;

    public ServerProcess(Path archive, Path home) throws IOException, InterruptedException {
        super(archive, home);
        set("sip.listen", "udp:127.0.0.1:" + sipPort + ",tcp:127.0.0.1:" + sipPort);
        set("etc/org.apache.felix.http.cfg", "org.osgi.service.http.port", Integer.toString(httpPort));
    }

    public int sipPort() {
        return sipPort;
    }

    public int httpPort() {
        return httpPort;
    }

    /** Has it start with a shell that {@link #shell} can type into. */
    public void withShell() {
        withShell = true;
    }

    /** Sets a key of etc/mcptt.server.cfg. */
    public void set(String key, String value) throws IOException {
        set("etc/mcptt.server.cfg", key, value);
    }

    public void set(String file, String key, String value) throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(home().resolve(file)));
        lines.removeIf(line -> line.matches(Pattern.quote(key) + "\\s*=.*"));
        lines.add(key + " = " + value);
        Files.write(home().resolve(file), lines);
    }

    /** Adds a user to Karaf's realm, and returns the password that was made for it. */
    public String addUser(String name, String role) throws IOException {
        String password = Tokens.next();
        set("etc/users.properties", name, password + ',' + role);
        return password;
    }

    /** Starts the server, and returns once it says that it is ready. */
    public void start() throws IOException, InterruptedException {
        launch(withShell);
        awaitReadiness();
    }

    public void awaitReadiness() throws IOException, InterruptedException {
        awaitReadiness(START_TIME);
    }

    public void awaitReadiness(Duration patience) throws IOException, InterruptedException {
        Instant deadline = Instant.now().plus(patience);
        String health = "";
        while (!health.startsWith("ready")) {
            if (!isAlive() || Instant.now().isAfter(deadline)) {
                kill();
                throw new IOException("the server did not become ready (" + health.strip() + "); see "
                        + home().resolve("data/log/karaf.log"));
            }
            Thread.sleep(100);
            health = get("/health/ready");
        }
    }

    /** The body of a page, or nothing if the server does not answer. */
    public String get(String path) throws InterruptedException {
        return get(httpPort, path);
    }

    public static String get(int port, String path) throws InterruptedException {
        try {
            return HTTP.send(
                            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                                    .timeout(Duration.ofSeconds(5))
                                    .build(),
                            HttpResponse.BodyHandlers.ofString())
                    .body();
        } catch (IOException unreachable) {
            return "";
        }
    }

    public long reading(String series) throws InterruptedException {
        return get("/metrics")
                .lines()
                .filter(line -> line.startsWith(series + ' '))
                .map(line -> Long.parseLong(line.substring(series.length() + 1)))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("the server has no series " + series));
    }
}
