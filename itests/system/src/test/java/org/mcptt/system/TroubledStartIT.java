package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.client.CallKind;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.ServerProcess;

/** A server that starts with its ports taken, or with a damaged store. */
class TroubledStartIT {
    private static final Duration START_TIME = Duration.ofSeconds(60);

    @TempDir
    private Path home;

    private ServerProcess server;

    @BeforeEach
    void unpack() throws IOException, InterruptedException {
        server = new ServerProcess(Outside.ARCHIVE, home);
    }

    @AfterEach
    void stop() {
        server.kill();
        server.close();
    }

    private void declareAnEmergency() throws Exception {
        try (SampleFleet fleet = new SampleFleet(FreePorts.next(), server.sipPort(), WireTap.NONE)) {
            Call call = fleet.radio("engine1").call(SampleFleet.STATION, SessionType.CHAT, CallKind.EMERGENCY);
            assertThat(WithServer.result(call.connected()).status()).isEqualTo(200);
            call.leave();
            WithServer.result(call.ended());
        }
    }

    @Test
    void portsFromFilesInUtf16ThatAreTakenAreNamedOnStandardErrorAndOpenedOnceFree() throws Exception {
        for (String name : List.of("etc/mcptt.server.cfg", "etc/org.apache.felix.http.cfg")) {
            Files.writeString(home.resolve(name), Files.readString(home.resolve(name)), UTF_16);
        }
        InetAddress loopback = InetAddress.getLoopbackAddress();
        try (DatagramSocket sip = new DatagramSocket(server.sipPort(), loopback);
                ServerSocket http = new ServerSocket(server.httpPort(), 1, loopback)) {
            server.launch(false);

            await().atMost(START_TIME)
                    .untilAsserted(() -> assertThat(home.resolve("console.log"))
                            .content()
                            .contains(
                                    "mcptt: sip.listen: udp:127.0.0.1:" + sip.getLocalPort() + " cannot be opened",
                                    "mcptt: the HTTP listener 127.0.0.1:" + http.getLocalPort() + " cannot be opened"));
        }

        server.awaitReadiness();
        declareAnEmergency();
        assertThat(server.get("/health/ready")).isEqualTo("ready\n");
        assertThat(server.log()).doesNotContain("{0.0.0.0:");
    }

    @Test
    void aStoreCutInHalfIsNamedAndKeptAndOneCutToAStubSaysHowToRecover() throws Exception {
        server.start();
        declareAnEmergency();
        server.kill();
        Path store = home.resolve("state/store.mv.db");
        byte[] whole = Files.readAllBytes(store);
        byte[] half = Arrays.copyOf(whole, whole.length / 2);

        Files.write(store, half);
        server.start();

        String health = server.get("/health/ready");
        assertThat(health).contains("warning: the store was rolled back");
        assertThat(Path.of(health.replaceFirst("(?s).*is kept as (\\S+\\.damaged).*", "$1")))
                .hasBinaryContent(half);
        assertThat(server.log()).contains("the store was rolled back");

        server.kill();
        Files.write(store, Arrays.copyOf(whole, 3000));
        server.launch(false);

        await().atMost(START_TIME)
                .untilAsserted(() -> assertThat(server.get("/health/ready"))
                        .startsWith("not ready")
                        .contains("the file is cut short, at 3000 bytes", "To recover, stop the server"));
        assertThat(store).hasSize(3000);
    }
}
