package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mcptt.system.WithServer.result;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.client.Radio;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.KarafProcess;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.ServerProcess;

/** A site that ran the last release moves to this one, with its state, configuration, routes and bundles. */
class UpgradeIT {
    private static final List<String> KEPT_BUNDLES =
            List.of("participating", "controlling", "policy-standard", "directory");

    private final int radioPort = FreePorts.next();

    private ServerProcess server(Path archive, String name) throws Exception {
        ServerProcess server = new ServerProcess(
                archive, Path.of("target/servers/UpgradeIT-" + name).toAbsolutePath());
        server.withShell();
        server.set("sip.outbound-proxy", "sip:127.0.0.1:" + radioPort);
        return server;
    }

    private static void copy(String path, ServerProcess from, ServerProcess to) throws IOException {
        KarafProcess.deleteTree(to.home().resolve(path));
        try (Stream<Path> files = Files.walk(from.home().resolve(path))) {
            for (Path file : files.toList()) {
                Files.copy(file, to.home().resolve(from.home().relativize(file)));
            }
        }
    }

    private void leaveStateIn(ServerProcess old) throws Exception {
        old.start();
        try (SampleFleet fleet = new SampleFleet(radioPort, old.sipPort(), WireTap.NONE)) {
            result(fleet.radio("engine2").account().affiliate(List.of(SampleFleet.STATION, SampleFleet.FIREGROUND)));
            Radio engine = fleet.radio("engine1");
            Call call = engine.call(SampleFleet.STATION, SessionType.CHAT);
            result(call.connected());
            result(call.declare(Urgency.EMERGENCY));
            result(engine.emergency().raise(SampleFleet.STATION));
            assertThat(old.shell("mcptt:patch incident fireground command")).contains("patched");
            old.kill();
        }
    }

    @Test
    void itsStateConfigurationAndRoutesOpenWhole() throws Exception {
        try (ServerProcess old = server(LastRelease.artifactOf("features/distribution"), "old");
                ServerProcess now = server(Outside.ARCHIVE, "new")) {
            leaveStateIn(old);
            for (String path : List.of("state", "etc/mcptt", "etc/mcptt.server.cfg")) {
                copy(path, old, now);
            }
            // Only its last good copy can serve this group now.
            Files.writeString(now.home().resolve("etc/mcptt/groups/station.xml"), "<group");

            List<SipRequest> told = new CopyOnWriteArrayList<>();
            try (SampleFleet fleet = new SampleFleet(radioPort, old.sipPort(), WireTap.NONE)) {
                Radio listener = fleet.radio("engine2").onMessage(told::add);
                Radio engine = fleet.radio("engine1");
                now.start();

                assertThat(now.shell("mcptt:emergencies"))
                        .containsPattern("emergency.*engine1")
                        .containsPattern("alert.*engine1");
                assertThat(now.shell("mcptt:groups")).contains("incident");
                await().untilAsserted(() ->
                        assertThat(told).map(McpttInfo::of).anyMatch(info -> info.is(McpttInfo.Field.ALERT, true)));
                Call first = engine.call(SampleFleet.STATION, SessionType.CHAT);
                result(first.connected());
                Call second = listener.call(SampleFleet.STATION, SessionType.CHAT);
                result(second.connected());
                assertThat(second.urgency()).isEqualTo(Urgency.EMERGENCY);
                Voices.talks(first, second);
                now.kill();
            }
        }
    }

    @Test
    void itsFunctionsPoliciesAndServicesRunOnThisRuntime() throws Exception {
        try (ServerProcess now = server(Outside.ARCHIVE, "bundles")) {
            String version = System.getProperty("mcptt.version");
            for (String name : KEPT_BUNDLES) {
                Files.copy(
                        LastRelease.artifactOf("bundles/" + name),
                        now.home()
                                .resolve("system/org/mcptt/mcptt-%1$s/%2$s/mcptt-%1$s-%2$s.jar"
                                        .formatted(name, version)),
                        StandardCopyOption.REPLACE_EXISTING);
            }
            Files.copy(
                    LastRelease.artifactOf("examples/site-policy"), now.home().resolve("deploy/site-policy.jar"));
            now.start();
            await().untilAsserted(() -> assertThat(now.shell("mcptt:policies")).contains("example"));

            try (SampleFleet fleet = new SampleFleet(radioPort, now.sipPort(), WireTap.NONE)) {
                CompletableFuture<Call> invited = new CompletableFuture<>();
                fleet.radio("engine2").onInvitation(invited::complete);
                Call call = fleet.radio("engine1").call(SampleFleet.FIREGROUND, SessionType.PREARRANGED);
                result(call.connected());
                result(call.declare(Urgency.EMERGENCY));
                await().until(() -> result(invited).urgency() == Urgency.EMERGENCY);
                Voices.talks(call, result(invited));
                now.kill();
            }
        }
    }
}
