package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.KarafProcess;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.ServerProcess;

/** Apache Karaf as it is released. No file of it is edited: the environment alone keeps it on free loopback ports. */
class StockKarafIT {
    private static final String VERSION = System.getProperty("mcptt.version");

    private final int sipPort = FreePorts.next();
    private final int httpPort = FreePorts.next();
    private KarafProcess karaf;

    @BeforeEach
    void unpack() throws Exception {
        karaf = new KarafProcess(
                Path.of("target/apache-karaf.tar.gz"),
                Path.of("target/servers/StockKarafIT").toAbsolutePath());
        karaf.setVariable("ORG_APACHE_KARAF_SHELL_SSHHOST", "127.0.0.1");
        karaf.setVariable("ORG_APACHE_KARAF_SHELL_SSHPORT", Integer.toString(FreePorts.next()));
        int registryPort = FreePorts.next();
        int jmxPort = FreePorts.next();
        karaf.setVariable("ORG_APACHE_KARAF_MANAGEMENT_RMIREGISTRYPORT", Integer.toString(registryPort));
        karaf.setVariable("ORG_APACHE_KARAF_MANAGEMENT_RMISERVERPORT", Integer.toString(jmxPort));
        karaf.setVariable(
                "ORG_APACHE_KARAF_MANAGEMENT_SERVICEURL",
                "service:jmx:rmi://127.0.0.1:%d/jndi/rmi://127.0.0.1:%d/karaf-root".formatted(jmxPort, registryPort));

        karaf.setVariable("MCPTT_SERVER_SIP_LISTEN", "udp:127.0.0.1:" + sipPort + ",tcp:127.0.0.1:" + sipPort);
        karaf.setVariable("ORG_APACHE_FELIX_HTTP_ORG_OSGI_SERVICE_HTTP_PORT", Integer.toString(httpPort));
        karaf.setVariable(
                "EXTRA_JAVA_OPTS", "-Dmaven.repo.local=" + karaf.home().resolve("data/repository"));
    }

    @AfterEach
    void stop() {
        karaf.close();
    }

    private void launchWithRepository(Path folder) throws Exception {
        karaf.setVariable(
                "ORG_OPS4J_PAX_URL_MVN_ORG_OPS4J_PAX_URL_MVN_REPOSITORIES", folder.toUri() + "@id=built@snapshots");
        karaf.launch(true);
        await().atMost(Duration.ofSeconds(60))
                .ignoreExceptions()
                .until(() ->
                        Files.readString(karaf.home().resolve("console.log")).contains("karaf@root"));
        // The prompt comes before the boot features have started.
        await().atMost(Duration.ofSeconds(60)).until(() -> karaf.log().contains("| Done."));
        await().until(() -> karaf.shell("feature:list -i --no-format").contains("management"));
    }

    @Test
    void theFeatureGivesAWorkingServer() throws Exception {
        launchWithRepository(Outside.ROOT.resolve("features/distribution/target/assembly/system"));
        assertThat(karaf.shell("feature:repo-add mvn:org.mcptt/mcptt-features/" + VERSION + "/xml/features"))
                .doesNotContain("Error");

        assertThat(karaf.shell("feature:install mcptt-server")).isEmpty();
        makesACall();
    }

    @Test
    void soDoesTheKarWithNoRepositoryAtAll() throws Exception {
        launchWithRepository(karaf.home().resolve("nothing"));
        Path kar = Files.copy(
                Outside.ROOT.resolve("features/target/mcptt-" + VERSION + ".kar"),
                karaf.home().resolve("mcptt.kar"));
        Files.move(kar, karaf.home().resolve("deploy/mcptt.kar"));
        makesACall();
        assertThat(karaf.shell("feature:list -i --no-format"))
                .contains("mcptt-server")
                .doesNotContain("mcptt-warnings-draft");
    }

    private void makesACall() throws Exception {
        await().atMost(Duration.ofSeconds(60))
                .until(() -> ServerProcess.get(httpPort, "/health/ready").equals("ready\n"));
        assertThat(karaf.log()).doesNotContain("0.0.0.0:8080");
        Outside.run(
                "cp",
                "-r",
                Outside.ROOT.resolve("etc/mcptt").toString(),
                karaf.home().resolve("etc").toString());
        await().until(() -> karaf.log().contains("In force: 3 groups, 5 user profiles, 5 bindings"));
        try (SampleFleet fleet = new SampleFleet(FreePorts.next(), sipPort, WireTap.NONE)) {
            Call first = fleet.radio("engine1").call(SampleFleet.STATION, SessionType.CHAT);
            Call second = fleet.radio("engine2").call(SampleFleet.STATION, SessionType.CHAT);
            WithServer.result(first.connected());
            WithServer.result(second.connected());
            Voices.talks(first, second);
            first.leave();
            second.leave();
            await().until(() -> ServerProcess.get(httpPort, "/metrics").contains("mcptt_dialogs 0\n"));
        }
    }
}
