package org.mcptt.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.toolkit.mcptt.Tokens;

/** Three distributions set up as one cluster, each with a loopback address of its own for Hazelcast. */
public final class Trio implements AutoCloseable {
    private static final int MEDIA_PORTS = 3000;

    private final List<ServerProcess> servers = new ArrayList<>();

    public Trio(Path archive, Path folder) throws IOException, InterruptedException {
        int port = FreePorts.next();
        String secret = Tokens.next();
        for (int i = 0; i < 3; i++) {
            ServerProcess server = new ServerProcess(archive, folder.resolve("member" + i));
            servers.add(server);
            Path features = server.home().resolve("etc/org.apache.karaf.features.cfg");
            Files.writeString(features, Files.readString(features).replace("mcptt-server/", "mcptt-cluster/"));
            server.set(
                    "cluster.members",
                    IntStream.range(0, 3)
                            .mapToObj(each -> addressOf(each) + ':' + port)
                            .collect(Collectors.joining(", ")));
            server.set("cluster.address", addressOf(i) + ':' + port);
            server.set("cluster.secret", secret);
            server.set("media.ports", (20_000 + i * MEDIA_PORTS) + "-" + (19_999 + (i + 1) * MEDIA_PORTS));
        }
    }

    public static String addressOf(int member) {
        return "127.0.1." + (member + 1);
    }

    public List<ServerProcess> servers() {
        return List.copyOf(servers);
    }

    public void set(String key, String value) throws IOException {
        for (ServerProcess server : servers) {
            server.set(key, value);
        }
    }

    /** Starts those that are not running, and returns once each is ready and the shards have stopped moving. */
    public void start() throws IOException, InterruptedException {
        for (ServerProcess server : servers) {
            if (!server.isAlive()) {
                server.launch(true);
            }
        }
        for (ServerProcess server : servers) {
            server.awaitReadiness(Duration.ofMinutes(3));
        }
        awaitBalance();
    }

    public void awaitBalance() throws IOException, InterruptedException {
        List<Long> before = List.of();
        for (int i = 0; i < 120; i++) {
            List<Long> shards = readings("mcptt_cluster_shards");
            if (shards.equals(before)
                    && total(shards) == Cluster.SHARDS
                    && Collections.min(shards) > Cluster.SHARDS / 5) {
                return;
            }
            before = shards;
            Thread.sleep(500);
        }
        throw new IOException("the members hold " + before + " shards");
    }

    /** Of each member that runs. */
    public List<Long> readings(String series) throws InterruptedException {
        List<Long> readings = new ArrayList<>();
        for (ServerProcess server : servers) {
            if (server.isAlive()) {
                readings.add(server.reading(series));
            }
        }
        return readings;
    }

    public static long total(List<Long> readings) {
        return readings.stream().mapToLong(Long::longValue).sum();
    }

    /** The running member with the most calls. */
    public ServerProcess busiest() throws InterruptedException {
        List<Long> calls = readings("mcptt_calls");
        return servers.stream().filter(ServerProcess::isAlive).toList().get(calls.indexOf(Collections.max(calls)));
    }

    @Override
    public void close() {
        servers.forEach(ServerProcess::kill);
        servers.forEach(ServerProcess::close);
    }
}
