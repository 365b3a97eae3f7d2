package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Radio;
import org.mcptt.client.ShortMessage;
import org.mcptt.demo.SampleFleet;

/** The procedures that come as bundles of their own, in the built distribution. */
class ProceduresIT extends WithServer {
    @Override
    void prepare() throws Exception {
        super.prepare();
        server.withShell();
    }

    @Test
    void shortDataOutlivesSigkillAndReachesAGroup() throws Exception {
        List<ShortMessage> received = new CopyOnWriteArrayList<>();
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Radio sender = fleet.radio("engine1");
            Radio recipient = fleet.radio("engine2");
            Stream.of("ladder1", "chief1", "dispatch").forEach(fleet::radio);
            recipient.shortData().onMessage(received::add);
            CompletableFuture<ShortMessage.Report> report = new CompletableFuture<>();
            sender.shortData().onReport(report::complete);
            String text = "Hydrant <7> & \u00FCber\r\n--b\r\n\u0000";
            UUID id = result(sender.shortData().send(recipient.user(), text, ShortMessage.Asked.READ));
            await().until(() -> received.size() == 1);
            assertThat(received.get(0).text()).isEqualTo(text);
            await().untilAsserted(() -> assertThat(server.shell("mcptt:procedures"))
                    .containsPattern("short-data.*engine2.*0 to deliver, of 1 held"));

            server.kill();
            server.start();
            await().ignoreExceptions()
                    .until(() -> result(recipient.shortData().report(received.get(0), ShortMessage.Disposition.READ))
                            .isSuccess());
            assertThat(result(report))
                    .isEqualTo(new ShortMessage.Report(id, recipient.user(), ShortMessage.Disposition.READ));
            result(sender.shortData().sendStatus(SampleFleet.FIREGROUND, "3"));
            await().untilAsserted(() -> assertThat(received)
                    .last()
                    .extracting(ShortMessage::status, ShortMessage::group)
                    .containsExactly(Optional.of("3"), Optional.of(SampleFleet.FIREGROUND)));
            await().until(() -> server.reading("mcptt_timers") == 0);
        }
    }

    @Test
    void theTerminalRadioSendsText() throws Exception {
        List<ShortMessage> received = new CopyOnWriteArrayList<>();
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Stream.of("engine2", "ladder1", "chief1", "dispatch")
                    .forEach(name -> fleet.radio(name).shortData().onMessage(received::add));
            try (Outside.Running radio = Outside.start(List.of(
                    server.home().resolve("bin/mcptt").toString(),
                    "radio",
                    "engine1",
                    "--server",
                    "127.0.0.1:" + server.sipPort()))) {
                radio.process().getOutputStream().write("tell fireground all out\nquit\n".getBytes(UTF_8));
                radio.process().getOutputStream().close();
                assertThat(radio.result()).contains("The server has taken the message");
            }
            await().untilAsserted(() -> assertThat(received)
                    .extracting(ShortMessage::text)
                    .hasSize(2)
                    .containsOnly("all out"));
        }
    }

    @Test
    void theExampleServesOnceItIsInTheDeployFolder() throws Exception {
        Path deployed = Files.copy(
                Outside.ROOT.resolve("examples/check-in/target/check-in.jar"),
                server.home().resolve("deploy/check-in.jar"));
        await().untilAsserted(() -> assertThat(server.shell("mcptt:routes")).contains("check-in"));
        try (TextRadio radio = new TextRadio("stranger", null, Link.udp(server.sipPort()))) {
            await().untilAsserted(() -> assertThat(radio.ask(
                            radio.head(
                                    "MESSAGE",
                                    "sip:check-in@mcptt.example.org",
                                    UUID.randomUUID().toString(),
                                    "P-Asserted-Identity: <" + radio.identity + ">"),
                            ""))
                    .startsWith("SIP/2.0 404")
                    .contains("141 user unknown\""));
        }
        Files.delete(deployed);
    }
}
