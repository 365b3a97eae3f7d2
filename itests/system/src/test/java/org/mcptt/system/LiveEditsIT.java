package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.SampleFleet;

/** Files that are edited, rightly and wrongly, while the server runs. */
class LiveEditsIT extends WithServer {
    private static final String SETTINGS = "mcptt.server.cfg";

    private final Map<String, String> originals = new HashMap<>();

    private void edit(String name, Charset charset, UnaryOperator<String> change) throws IOException {
        Path file = server.home().resolve("etc").resolve(name);
        if (!originals.containsKey(name)) {
            originals.put(name, Files.readString(file));
        }
        Path next = Files.writeString(server.home().resolve("next"), change.apply(originals.get(name)), charset);
        Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    }

    @AfterEach
    void undoEdits() throws IOException {
        for (String name : originals.keySet()) {
            edit(name, UTF_8, UnaryOperator.identity());
        }
        originals.clear();
        await().untilAsserted(() -> assertThat(health()).isEqualTo("ready\n"));
        await().until(() -> listens(server.sipPort()));
    }

    private String health() throws InterruptedException {
        return server.get("/health/ready");
    }

    private static boolean listens(int port) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException refused) {
            return false;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-8"})
    void settingsWithAByteOrderMarkAreReadWithTheirVariables(String charset) throws Exception {
        int added = FreePorts.next();

        edit(
                SETTINGS,
                Charset.forName(charset),
                text -> "\uFEFFSIP.Listen = udp:127.0.0.1:" + server.sipPort()
                        + ",tcp:127.0.0.1:${site.port}\r\nsite.port = " + added + "\r\n"
                        + text.replace("sip.listen", "#").replace("\n", "\r\n"));

        await().until(() -> listens(added));
        assertThat(health()).isEqualTo("ready\n");
    }

    @Test
    void theHttpSettingsSurviveUtf16AndAMisspeltPort() throws Exception {
        edit("org.apache.felix.http.cfg", Charset.forName("UTF-16"), text -> text.replace("http.port", "http.prot"));

        await().untilAsserted(() -> assertThat(health())
                .contains(
                        "did you mean org.osgi.service.http.port?",
                        "while it has an unknown key: org.osgi.service.http.port"));
        assertThat(server.log()).doesNotContain("{0.0.0.0:", ":8080}");
    }

    @Test
    void aMisspeltKeyIsNamedAndTheListenerStaysAlsoAcrossARestart() throws Exception {
        edit(SETTINGS, UTF_8, text -> text.replace("sip.listen", "sip.lisen"));

        for (int start = 0; start < 2; start++) {
            await().untilAsserted(() -> assertThat(health())
                    .contains(
                            "the key sip.lisen is unknown, and has no effect; did you mean sip.listen?",
                            "while it has an unknown key: sip.listen"));
            try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
                Call call = fleet.radio("engine1").call(SampleFleet.STATION, SessionType.CHAT);
                assertThat(result(call.connected()).status()).isEqualTo(200);
                call.leave();
                result(call.ended());
            }
            if (start == 0) {
                server.kill();
                server.start();
            }
        }
    }

    @Test
    void aNewListenerWhosePortIsTakenOpensOnceThatIsFree() throws Exception {
        int added = FreePorts.next();
        try (ServerSocket taken = new ServerSocket(added, 1, InetAddress.getLoopbackAddress())) {
            edit(
                    SETTINGS,
                    UTF_8,
                    text -> text.replace("sip.listen = ", "sip.listen = tcp:127.0.0.1:" + taken.getLocalPort() + ','));

            await().untilAsserted(() -> assertThat(health()).startsWith("ready").contains(added + " cannot be opened"));
            assertThat(listens(server.sipPort())).isTrue();
        }
        await().until(() -> listens(added) && health().equals("ready\n"));
    }

    @Test
    void theRunningServerReportsAllThatCheckDoes() throws Exception {
        edit(
                "mcptt/bindings.csv",
                UTF_8,
                text -> text.replace("manual", "manaul")
                        + IntStream.range(0, 300)
                                .mapToObj(i -> "sip:u" + i + "@ims.example.org," + SampleFleet.user("u" + i) + '\n')
                                .collect(Collectors.joining()));
        edit("mcptt/groups/station.xml", UTF_8, text -> text.replace("sip:engine2@", "sip:nobody@"));
        edit("mcptt/users/engine1.xml", UTF_8, text -> text.replace("emergency-group-call", "emergency-groupcall"));
        edit("mcptt/routes/classify.xml", UTF_8, text -> text.replace("</routes>", ""));
        edit(
                SETTINGS,
                UTF_8,
                text -> text + "colour = red\nconsole.trusted-proxies = all\n"
                        + "token.issuer = a\ntoken.audience = b\ntoken.jwks = absent.json\n");

        List<String> findings = Outside.run(
                        "/bin/sh",
                        "-c",
                        "\"$0\"/bin/mcptt check || true",
                        server.home().toString())
                .lines()
                .filter(line -> line.matches("(error|warning): .*"))
                .map(line -> line.replaceFirst("^\\w+: (token.jwks: )?", "").replace("; the row is left out", ""))
                .toList();

        assertThat(findings).hasSizeGreaterThanOrEqualTo(307);
        await().untilAsserted(() -> assertThat(health()).startsWith("ready").contains(findings));
    }

    @Test
    void aCookieFollowsItsUsersRolePasswordAndRemoval() throws Exception {
        edit("users.properties", UTF_8, text -> "ann = one,operator\nbob = two,operator\ncy = three,operator\n");
        ConsoleClient ann = new ConsoleClient(server, "ann", "one");
        ConsoleClient bob = new ConsoleClient(server, "bob", "two");
        ConsoleClient cy = new ConsoleClient(server, "cy", "three");
        assertThat(ann.act("resume").statusCode()).isEqualTo(200);

        edit("users.properties", UTF_8, text -> "bob = changed,operator\ncy = three,viewer\n");

        assertThat(List.of(ann.act("resume"), bob.get("status"), cy.get("status"), cy.act("resume")))
                .map(response -> response.statusCode())
                .containsExactly(401, 401, 200, 403);
    }

    @Test
    void behindAProxyEachClientHasItsOwnLimitAndASecureCookie() throws Exception {
        edit("users.properties", UTF_8, text -> "ann = right,viewer\n");
        for (int i = 0; i < 10; i++) {
            assertThat(through("wrong", "203.0.113." + i + ", 192.0.2.1").signIn.statusCode())
                    .isEqualTo(401);
        }

        assertThat(through("right", "192.0.2.1").signIn.statusCode()).isEqualTo(429);
        assertThat(through("right", "192.0.2.2").cookie()).contains("; Secure");
        assertThat(new ConsoleClient(server, "ann", "right").cookie()).doesNotContain("Secure");
        await().until(() ->
                Files.readString(server.home().resolve("records/audit.0.jsonl")).contains("console:ann@192.0.2.2"));

        edit(SETTINGS, UTF_8, text -> text + "console.trusted-proxies = none\n");
        await().until(() -> !through("right", "192.0.2.2").cookie().contains("Secure"));
    }

    private ConsoleClient through(String password, String forwardedFor) throws IOException, InterruptedException {
        return new ConsoleClient(
                server, "ann", password, "X-Forwarded-For", forwardedFor, "X-Forwarded-Proto", "https");
    }
}
