package org.mcptt.cluster;

import com.hazelcast.config.AdvancedNetworkConfig;
import com.hazelcast.config.Config;
import com.hazelcast.config.ExecutorConfig;
import com.hazelcast.config.InMemoryFormat;
import com.hazelcast.config.JavaSerializationFilterConfig;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.MapConfig;
import com.hazelcast.config.MergePolicyConfig;
import com.hazelcast.config.ServerSocketEndpointConfig;
import com.hazelcast.config.SplitBrainProtectionConfig;
import com.hazelcast.instance.EndpointQualifier;
import com.hazelcast.spi.MemberAddressProvider;
import java.net.InetSocketAddress;
import java.util.Map;
import org.mcptt.api.cluster.Membership;
import org.mcptt.toolkit.net.Addresses;

/** Hazelcast's configuration. It looks for the listed members only, listens on one address, and serves no clients. */
final class Tuning {
    static final String SHARDS = "mcptt-shards";

    private static final String MAJORITY = "majority";

    private static final Map<String, Object> PROPERTIES = Map.ofEntries(
            Map.entry("phone.home.enabled", false),
            Map.entry("shutdownhook.enabled", false),
            Map.entry("logging.type", "slf4j"),
            Map.entry("health.monitoring.level", "OFF"),
            Map.entry("socket.bind.any", false),
            Map.entry("wait.seconds.before.join", 0),
            Map.entry("heartbeat.interval.seconds", 1),
            // A dead process refuses connections, which is detected long before its heartbeat times out.
            Map.entry("connection.monitor.interval", 50),
            Map.entry("connection.monitor.max.faults", 2),
            // Handing a response to another thread costs more than processing it.
            Map.entry("operation.response.thread.count", 0),
            Map.entry("io.thread.count", Math.max(1, Runtime.getRuntime().availableProcessors() / 4)),
            Map.entry("invocation.retry.pause.millis", 25),
            Map.entry("operation.call.timeout.millis", 10_000),
            // Without this, a write whose backup never answers would count as done.
            Map.entry("operation.fail.on.indeterminate.state", true),
            Map.entry("operation.backup.timeout.millis", 500),
            Map.entry("merge.first.run.delay.seconds", 2),
            Map.entry("merge.next.run.delay.seconds", 2),
            Map.entry("graceful.shutdown.max.wait", 20));

    private Tuning() {}

    static Config of(Membership membership) {
        Config config = new Config().setClusterName(membership.name()).setClassLoader(Tuning.class.getClassLoader());
        PROPERTIES.forEach((name, value) -> config.setProperty("hazelcast." + name, value.toString()));
        config.setProperty(
                "hazelcast.max.no.heartbeat.seconds",
                Long.toString(membership.silence().toSeconds()));
        config.getJetConfig().setEnabled(false);
        config.getMetricsConfig().setEnabled(false);
        listen(config.getAdvancedNetworkConfig().setEnabled(true), membership);
        // The filter allows only the classes that Hazelcast's own exceptions need.
        config.getSerializationConfig()
                .addDataSerializableFactory(Kind.FACTORY, Kind::create)
                .setJavaSerializationFilterConfig(new JavaSerializationFilterConfig());
        config.addSplitBrainProtectionConfig(new SplitBrainProtectionConfig(MAJORITY, true, membership.majority()));
        config.addExecutorConfig(new ExecutorConfig(Post.NAME, 1).setStatisticsEnabled(false));
        // Stored as an object, a shard is changed in place, so a write does not serialise the whole shard.
        return config.addMapConfig(new MapConfig(SHARDS)
                .setInMemoryFormat(InMemoryFormat.OBJECT)
                .setBackupCount(membership.backups())
                .setStatisticsEnabled(false)
                .setSplitBrainProtectionName(MAJORITY)
                .setMergePolicyConfig(new MergePolicyConfig().setPolicy(LaterShardWins.class.getName())));
    }

    private static void listen(AdvancedNetworkConfig network, Membership membership) {
        ServerSocketEndpointConfig endpoint = new ServerSocketEndpointConfig()
                .setPort(membership.own().getPort())
                .setPortAutoIncrement(false)
                .setReuseAddress(true);
        endpoint.setSocketConnectTimeoutSeconds(2);
        network.setMemberEndpointConfig(endpoint);
        network.getMemberAddressProviderConfig().setEnabled(true).setImplementation(new MemberAddressProvider() {
            @Override
            public InetSocketAddress getBindAddress() {
                return membership.own();
            }

            @Override
            public InetSocketAddress getBindAddress(EndpointQualifier qualifier) {
                return membership.own();
            }

            @Override
            public InetSocketAddress getPublicAddress() {
                return membership.own();
            }

            @Override
            public InetSocketAddress getPublicAddress(EndpointQualifier qualifier) {
                return membership.own();
            }
        });
        JoinConfig join = network.getJoin();
        join.getMulticastConfig().setEnabled(false);
        join.getAutoDetectionConfig().setEnabled(false);
        join.getTcpIpConfig()
                .setEnabled(true)
                .setConnectionTimeoutSeconds(2)
                .setMembers(membership.members().stream()
                        .map(member -> Addresses.host(member.getAddress()) + ':' + member.getPort())
                        .toList());
    }
}
