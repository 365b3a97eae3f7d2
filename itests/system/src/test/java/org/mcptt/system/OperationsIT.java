package org.mcptt.system;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.client.Radio;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.SampleFleet;

/** The shell, the API, the trace and the terminal radio of the built distribution. */
class OperationsIT extends WithServer {
    private final int hepPort = FreePorts.next();
    private final Map<String, String> passwords = new HashMap<>();
    private SampleFleet fleet;

    @Override
    void prepare() throws Exception {
        server.withShell();
        server.set("trace.hep", "127.0.0.1:" + hepPort);
        server.set("location.keep-seconds", "1");
        for (String role : List.of("viewer", "operator")) {
            passwords.put(role, server.addUser(role, role));
        }
    }

    @BeforeEach
    void switchOn() {
        fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE);
    }

    @AfterEach
    void switchOff() {
        try {
            nothingIsLeft();
        } finally {
            fleet.close();
        }
    }

    private Call chat(String name) throws Exception {
        Call call = fleet.radio(name).call(SampleFleet.STATION, SessionType.CHAT);
        result(call.connected());
        return call;
    }

    private String record(String kind) throws IOException {
        return Files.readString(server.home().resolve("records/" + kind + ".0.jsonl"));
    }

    @Test
    void theShellShowsACallTracesItAndEndsIt() throws Exception {
        Call talker = chat("engine1");
        Call listener = chat("engine2");
        Voices.takesFloor(talker, listener);
        assertThat(server.shell("mcptt:floors")).containsPattern("station\\W+taken\\W+engine1");
        assertThat(server.shell("mcptt:calls --json")).contains("\"talker\": \"sip:engine1@mcptt.example.org\"");
        assertThat(server.shell("mcptt:status")).containsPattern("Ready +yes").containsPattern("Calls +1");
        assertThat(server.shell("mcptt:routes initial")).containsPattern("direct:initial-request.*classify.xml");
        assertThat(server.shell("mcptt:policies")).contains("StandardPolicy", "StandardWarnings");
        for (String view : List.of("users", "groups", "affiliations", "history")) {
            assertThat(server.shell("mcptt:" + view + " engine2")).as(view).containsPattern("engine[12]");
        }
        for (String view : List.of("subscriptions", "emergencies", "partners")) {
            assertThat(server.shell("mcptt:" + view)).as(view).isEqualTo("None.");
        }
        server.shell("mcptt:revoke-floor station");
        await().until(() -> listener.floor().talker().isEmpty());
        assertThat(server.shell("mcptt:end-call station")).isEqualTo("The call has ended.");
        result(talker.ended());
        result(listener.ended());
        assertThat(server.shell("mcptt:end-call station")).endsWith("station is no running call's group or session");

        Path capture = server.home().resolve("call.pcap");
        server.shell("mcptt:trace --pcap " + capture + " call station");
        assertThat(Outside.tshark(capture, "sip.Method", "sip.Method"))
                .containsExactlyInAnyOrder("INVITE", "ACK", "BYE", "INVITE", "ACK", "BYE");
        assertThat(Outside.tshark(capture, "rtcp.app.name == \"MCPT\"", "rtcp.app.subtype"))
                .containsSubsequence("0", "1", "2", "6", "4");
        assertThat(server.shell("mcptt:trace user engine2"))
                .contains("Floor Taken: engine1")
                .doesNotContain("Floor Granted");
        await().until(
                        () -> record("audit")
                                .contains(
                                        "\"actor\":\"shell:karaf\",\"action\":\"end-call\",\"arguments\":[\"station\"],\"outcome\":\"The call has ended.\""));
        assertThat(record("calls")).contains("\"event\":\"burst\"", "\"why\":\"an operator's order\"");
        assertThat(server.get("/metrics"))
                .contains(
                        "# TYPE mcptt_dialogs gauge",
                        "# TYPE mcptt_floor_access_seconds histogram",
                        "mcptt_floor_access_seconds_bucket{le=\"0.3\"}");
    }

    @Test
    void aRefusalIsExplainedLoggedCountedAndTracedWithoutItsToken() throws Exception {
        Radio radio = fleet.radio("engine2");
        assertThat(refusalOf(radio.call(new GroupId("sip:command@mcptt.example.org"), SessionType.PREARRANGED)
                        .connected()))
                .startsWith("403 116");
        assertThat(server.shell("mcptt:explain engine2 command"))
                .startsWith("No: 403 116")
                .contains("Because the member list in groups/command.xml");
        assertThat(server.shell("mcptt:refusals engine2")).contains("groups/command.xml");
        assertThat(server.get("/metrics")).contains("mcptt_warnings_total{code=\"116\"}");

        refusalOf(radio.account().signIn("eyJhbGciOi.secret.token", AnswerMode.AUTO));
        assertThat(server.shell("mcptt:trace --json user engine2"))
                .contains("mcptt-access-token")
                .doesNotContain("secret");
        Call call = chat("engine1");
        Radio other = fleet.radio("ladder1");
        refusalOf(other.call(SampleFleet.STATION, SessionType.PREARRANGED).connected());
        assertThat(server.log()).containsPattern("\\| Call-ID \\w+ \\| session \\w+ \\| Refused INVITE");
        call.leave();
    }

    @Test
    void aPatchOutlivesARestart() throws Exception {
        assertThat(server.shell("mcptt:patch incident station command")).startsWith("The groups are patched.");
        server.stop();
        server.start();
        assertThat(server.shell("mcptt:explain engine1 station")).startsWith("No: 403 148");
        server.shell("mcptt:unpatch incident");
        assertThat(server.shell("mcptt:explain engine1 station")).startsWith("Yes.");
    }

    private HttpResponse<String> http(HttpClient client, String method, String path, String body, String... headers)
            throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.httpPort() + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .header("Content-Type", "application/json");
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    /** Returns the CSRF token. */
    private String signIn(HttpClient client, String role) throws Exception {
        HttpResponse<String> answer = http(
                client,
                "POST",
                "/api/session",
                "{\"user\":\"" + role + "\",\"password\":\"" + passwords.get(role) + "\"}");
        assertThat(answer.headers().firstValue("Set-Cookie").orElseThrow()).contains("HttpOnly", "SameSite=Strict");
        return answer.body().replaceFirst(".*\"csrf\":\"([^\"]+).*", "$1");
    }

    @Test
    void theApiNeedsASignInAndItsActionsAnOperatorAndTheToken() throws Exception {
        HttpClient client =
                HttpClient.newBuilder().cookieHandler(new CookieManager()).build();
        assertThat(http(client, "GET", "/api/groups", "").statusCode()).isEqualTo(401);
        assertThat(http(client, "POST", "/api/session", "{\"user\":\"karaf\",\"password\":\"karaf\"}")
                        .statusCode())
                .isEqualTo(401);
        assertThat(http(client, "POST", "/api/session", "{}", "Content-Type", "text/plain")
                        .statusCode())
                .isEqualTo(415);
        assertThat(http(client, "POST", "/api/session", "[".repeat(60_000)).statusCode())
                .isEqualTo(400);
        assertThat(http(client, "GET", "/console/%2e%2e/META-INF/MANIFEST.MF", "")
                        .statusCode())
                .isBetween(400, 404);
        String viewer = signIn(client, "viewer");
        assertThat(http(client, "GET", "/api/groups?limit=1", "").body()).contains("\"total\":3");
        assertThat(http(client, "GET", "/api/groups?limit=0", "").statusCode()).isEqualTo(400);
        assertThat(http(client, "POST", "/api/actions/drain", "{}", "X-CSRF-Token", viewer)
                        .statusCode())
                .isEqualTo(403);
        assertThat(http(client, "GET", "/api/trace.pcap?user=engine1", "").statusCode())
                .isEqualTo(403);
        String operator = signIn(client, "operator");
        assertThat(http(client, "POST", "/api/actions/drain", "{}").statusCode())
                .isEqualTo(403);
        assertThat(http(client, "POST", "/api/actions/drain", "{}", "X-CSRF-Token", viewer)
                        .statusCode())
                .isEqualTo(403);
        assertThat(server.get("/health/ready")).isEqualTo("ready\n");
        assertThat(http(client, "POST", "/api/actions/drain", "{}", "X-CSRF-Token", operator)
                        .statusCode())
                .isEqualTo(200);
        assertThat(server.get("/health/ready")).contains("draining");
        http(client, "POST", "/api/actions/resume", "{}", "X-CSRF-Token", operator);
        http(client, "DELETE", "/api/session", "", "X-CSRF-Token", operator);
        assertThat(http(client, "GET", "/api/groups", "").statusCode()).isEqualTo(401);
        await().until(() -> record("audit").contains("\"actor\":\"console:operator@127.0.0.1\",\"action\":\"resume\""));
        assertThat(record("audit")).contains("failed: not an operator").doesNotContain(passwords.values());
    }

    /** Homer's capture nodes are Kamailio's sipcapture module. */
    @Test
    void kamailioReadsTheHepCopies(@TempDir Path folder) throws Exception {
        Outside.require("kamailio");
        Files.writeString(folder.resolve("kamailio.cfg"), """
                #!KAMAILIO
                children=1
                disable_tcp=yes
                listen=udp:127.0.0.1:%d
                loadmodule "pv.so"
                loadmodule "xlog.so"
                loadmodule "db_text.so"
                loadmodule "sipcapture.so"
                modparam("sipcapture", "db_url", "text://%s")
                modparam("sipcapture", "hep_capture_on", 1)
                request_route {
                    xlog("L_ERR", "captured $rm from $fU at $si:$sp\\n");
                }
                """.formatted(hepPort, folder));
        Radio radio = fleet.radio("chief1");
        try (Outside.Running collector = Kamailio.run(folder)) {
            await().untilAsserted(() -> {
                result(radio.account().fetchAffiliations().ended());
                assertThat(Files.readString(collector.errors()))
                        .contains("captured SUBSCRIBE from chief1 at 127.0.0.1:" + radioPort);
            });
        }
    }

    private Outside.Running radio(String user, String commands) throws IOException {
        Outside.Running radio = Outside.start(List.of(
                server.home().resolve("bin/mcptt").toString(),
                "radio",
                user,
                "--server",
                "127.0.0.1:" + server.sipPort()));
        radio.process().getOutputStream().write(commands.getBytes(UTF_8));
        radio.process().getOutputStream().flush();
        return radio;
    }

    @Test
    void oneTerminalRadioRecordsTheFileThatAnotherSends(@TempDir Path folder) throws Exception {
        ByteArrayOutputStream speech = new ByteArrayOutputStream();
        speech.writeBytes("#!AMR-WB\n".getBytes(US_ASCII));
        SampleFleet.burst(1, 25).forEach(frame -> {
            speech.write(0x14);
            speech.writeBytes(frame.bits());
        });
        Path sent = Files.write(folder.resolve("sent.awb"), speech.toByteArray());
        Path heard = folder.resolve("heard.awb");
        try (Outside.Running listener = radio("dispatch", "record " + heard + "\naffiliate station\ncall station\n")) {
            await().atMost(Duration.ofSeconds(30))
                    .until(() -> Files.readString(listener.output()).contains("In a call"));
            try (Outside.Running talker = radio(
                    "ladder1",
                    "call station\nwho\npress\nrelease\nsend " + sent
                            + "\nalert station 51.5 -0.1\ncancel station\nquit\n")) {
                assertThat(talker.result())
                        .containsSubsequence("In the call: sip:dispatch@", "Floor Granted", "Sent 25 frames");
            }
            await().until(() -> Files.readString(listener.output()).contains("Alert cancelled"));
            listener.process()
                    .getOutputStream()
                    .write(("send " + server.home().resolve("LICENSE") + "\nquit\n").getBytes(UTF_8));
            listener.process().getOutputStream().close();
            assertThat(listener.process().waitFor()).isEqualTo(1);
            assertThat(Files.readString(listener.output()))
                    .containsSubsequence(
                            "Floor Taken: ladder1",
                            "ALERT from sip:ladder1@mcptt.example.org at 51.5000 -0.1000",
                            "LICENSE is not a single-channel AMR-WB file");
        }
        assertThat(heard).hasSameBinaryContentAs(sent);
    }
}
