package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.client.Radio;
import org.mcptt.client.RosterWatch;
import org.mcptt.demo.SampleFleet;

/** What an operator does to a running server, from its shell and its folders, while radios use it. */
class UpdatesUnderLoadIT extends WithServer {
    private static final List<String> REPLACEABLE = List.of(
            "mcptt.participating",
            "mcptt.controlling",
            "mcptt.non-controlling",
            "mcptt.floor",
            "mcptt.policy.standard",
            "mcptt.warnings.standard",
            "mcptt.router");

    private SampleFleet fleet;

    @Override
    void prepare() throws Exception {
        super.prepare();
        server.withShell();
        // Soft references would otherwise keep a loader for as long as memory is plentiful.
        server.setVariable("EXTRA_JAVA_OPTS", "-XX:SoftRefLRUPolicyMSPerMB=0");
    }

    @BeforeEach
    void switchOn() {
        fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE);
    }

    @AfterEach
    void switchOff() {
        fleet.close();
    }

    private void update(String bundle) throws Exception {
        assertThat(server.shell("bundle:update " + bundle)).isEmpty();
    }

    private String jcmd(String... command) throws Exception {
        return Outside.start(Stream.concat(
                                Stream.of(
                                        Path.of(System.getProperty("java.home"), "bin/jcmd")
                                                .toString(),
                                        Long.toString(server.processId())),
                                Arrays.stream(command))
                        .toList())
                .result();
    }

    /** The histogram is taken after a full collection. */
    private int bundleLoaders() throws Exception {
        return jcmd("GC.class_histogram")
                .lines()
                .filter(line -> line.contains("BundleWiringImpl$BundleClassLoader ")
                        || line.endsWith("BundleWiringImpl$BundleClassLoader"))
                .mapToInt(line -> Integer.parseInt(line.strip().split("\\s+")[1]))
                .findFirst()
                .orElseThrow();
    }

    private String refusalOfAStranger(Radio radio) {
        return refusalOf(radio.account().signIn("no-token", AnswerMode.AUTO));
    }

    @Test
    void nothingIsLostInAnyUpdateAndFiftyOfThemLeaveNoClassLoader() throws Exception {
        Radio other = fleet.radio("engine2");
        Traffic traffic = new Traffic(fleet);
        try (traffic) {
            changeTheCatalogue(other);
            changeTheRoutes(other);
            for (String bundle : REPLACEABLE) {
                update(bundle);
                traffic.goesOn();
            }
            int loaders = bundleLoaders();
            for (int i = 0; i < 50; i++) {
                update(REPLACEABLE.get(i % REPLACEABLE.size()));
            }
            traffic.goesOn();
            await().atMost(Duration.ofSeconds(20))
                    .untilAsserted(() -> assertThat(bundleLoaders()).isLessThanOrEqualTo(loaders));
        }
        System.out.println("Through 57 updates: " + traffic.requests + " requests and " + traffic.heard.size()
                + " voice packets, none lost");
    }

    private void changeTheCatalogue(Radio radio) throws Exception {
        assertThat(refusalOfAStranger(radio)).startsWith("403 101");
        server.shell("feature:install mcptt-warnings-draft");
        assertThat(refusalOfAStranger(radio)).startsWith("403 100");
        server.shell("feature:uninstall mcptt-warnings-draft");
        assertThat(refusalOfAStranger(radio)).startsWith("403 101");
    }

    private void changeTheRoutes(Radio radio) throws Exception {
        Path file = server.home().resolve("etc/mcptt/routes/classify.xml");
        String shipped = Files.readString(file);
        Files.writeString(
                file,
                shipped.replace("mcptt:participating/settings-publish", "mcptt:reject?status=410&amp;text=closed"));
        await().atMost(Duration.ofSeconds(20))
                .until(() -> refusalOfAStranger(radio).equals("410 closed"));
        Files.writeString(file, shipped.replace("</choice>", "</chioce>"));
        await().until(() -> server.get("/health/ready").matches("(?s)ready\nwarning: routes/classify.xml:\\d+: .*"));
        assertThat(refusalOfAStranger(radio)).isEqualTo("410 closed");
        Files.writeString(file, shipped);
        await().atMost(Duration.ofSeconds(20))
                .until(() -> refusalOfAStranger(radio).startsWith("403 101"));
    }

    @Test
    void updatingTheTransportKeepsEstablishedCalls() throws Exception {
        Call talker = fleet.radio("engine1").call(SampleFleet.STATION, SessionType.CHAT);
        Call listener = fleet.radio("engine2").call(SampleFleet.STATION, SessionType.CHAT);
        result(talker.connected());
        result(listener.connected());
        RosterWatch roster = listener.watchRoster();
        await().until(() -> roster.users().size() == 2);
        Voices.takesFloor(talker, listener);
        update("mcptt.transport");
        int loaders = bundleLoaders();
        for (int i = 0; i < 3; i++) {
            update("mcptt.transport");
            Voices.isHeard(talker, listener);
        }
        server.awaitReadiness();
        result(talker.declare(Urgency.EMERGENCY));
        await().until(() -> listener.urgency() == Urgency.EMERGENCY);
        result(talker.declare(Urgency.NORMAL));
        talker.leave();
        await().until(() -> roster.users().size() == 1);
        listener.leave();
        result(roster.ended());
        // The radios that were off are owed the cancellation.
        List.of("ladder1", "chief1", "dispatch").forEach(fleet::radio);
        await().atMost(Duration.ofSeconds(25)).until(() -> server.reading("mcptt_unconfirmed_clients") == 0);
        await().atMost(Duration.ofSeconds(20))
                .untilAsserted(() -> assertThat(bundleLoaders()).isLessThanOrEqualTo(loaders));
    }

    @Test
    void theExamplePolicyTakesEffectFromTheDeployFolder() throws Exception {
        Call crew = fleet.radio("engine1").call(SampleFleet.STATION, SessionType.CHAT);
        Call dispatcher = fleet.radio("dispatch").call(SampleFleet.STATION, SessionType.CHAT);
        result(crew.connected());
        result(dispatcher.connected());
        Path deployed = Files.copy(
                Outside.ROOT.resolve("examples/site-policy/target/site-policy.jar"),
                server.home().resolve("deploy/site-policy.jar"));
        await().ignoreExceptions()
                .untilAsserted(() -> assertThat(refusalOf(crew.fetchRoster().accepted()))
                        .isEqualTo("403 138 ask your dispatcher who is in the call"));
        result(dispatcher.fetchRoster().accepted());
        Files.delete(deployed);
        await().ignoreExceptions()
                .until(() -> result(crew.fetchRoster().accepted()).isSuccess());
        crew.leave();
        dispatcher.leave();
        await().until(() -> server.reading("mcptt_dialogs") == 0);
    }
}
