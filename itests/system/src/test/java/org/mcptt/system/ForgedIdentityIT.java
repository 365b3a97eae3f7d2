package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.demo.FreePorts;

/**
 * A differential test of Kamailio's reading of a request against the server's. Engine2 sends mutated requests, with its
 * password and without, and tries to be chief1. Only chief1 is a member of the group Command, so the server's answers show
 * whom it acted for.
 */
class ForgedIdentityIT extends WithServer {
    private static final long SEED = Long.getLong("mcptt.seed", 1);
    private static final int CASES = Integer.getInteger("mcptt.cases", 1500);
    private static final String VICTIM = "sip:chief1@ims.example.org";
    private static final String TAGS =
            "Accept-Contact: *;+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";
    private static final String SERVICE = "P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt";
    private static final String INFO = "Content-Type: application/vnd.3gpp.mcptt-info+xml";
    private static final String ALERT =
            "<mcpttinfo><mcptt-Params><mcptt-request-uri>sip:command@mcptt.example.org</mcptt-request-uri><alert-ind>true</alert-ind></mcptt-Params></mcpttinfo>";
    private static final String JOIN = """
            --b
            Content-Type: application/sdp

            v=0
            o=- 1 1 IN IP4 127.0.0.1
            s=-
            c=IN IP4 127.0.0.1
            t=0 0
            m=audio %d RTP/AVP 96
            a=rtpmap:96 AMR-WB/16000

            --b
            %s

            <mcpttinfo><mcptt-Params><session-type>chat</session-type>
            <mcptt-request-uri>sip:command@mcptt.example.org</mcptt-request-uri></mcptt-Params></mcpttinfo>
            --b--
            """.formatted(FreePorts.next(), INFO).replace("\n", "\r\n");

    private final Kamailio shipped = new Kamailio();

    /** Stands for another core, which passes on whatever it can parse. Then the server's own guard must hold alone. */
    private final Kamailio lenient = new Kamailio();

    @Override
    void prepare() throws Exception {
        Outside.require("kamailio");
        server.set("sip.user-requests-per-second", "10000");
        server.set("overload.delay-millis", "10000");
        Path command = server.home().resolve("etc/mcptt/groups/command.xml");
        Files.writeString(command, Files.readString(command).replace("invite-members>true", "invite-members>false"));
        shipped.start(server);
        lenient.start(script -> script.replace("route(REFUSE_AMBIGUITY);", "$var(unchecked) = 1;"), server);
    }

    @AfterAll
    void stopKamailio() {
        shipped.close();
        lenient.close();
    }

    private static List<String> invite(TextRadio radio, String callId) {
        return radio.head(
                "INVITE",
                TextRadio.SERVICE,
                callId,
                "Contact: " + radio.contact(),
                TAGS,
                SERVICE,
                "Content-Type: multipart/mixed;boundary=b");
    }

    /** A request in the dialog of a 200. */
    private static List<String> within(TextRadio radio, String method, String ok, String... more) {
        List<String> lines = radio.head(
                method, TextRadio.found("Contact: <([^>]*)", ok), TextRadio.found("Call-ID: (.*)", ok), more);
        lines.set(4, TextRadio.found("(To: .*)", ok));
        if (method.equals("ACK")) {
            lines.set(6, TextRadio.found("(CSeq: \\d+)", ok) + " ACK");
        }
        List<String> routes = new ArrayList<>();
        Pattern.compile("Record-Route: (.*)")
                .matcher(ok)
                .results()
                .forEach(route -> routes.add(0, "Route: " + route.group(1)));
        lines.addAll(routes);
        return lines;
    }

    private static String join(TextRadio radio, String callId) throws Exception {
        String ok = radio.ask(radio.authenticated(invite(radio, callId)), JOIN);
        assertThat(ok).startsWith("SIP/2.0 200");
        radio.send(TextRadio.withLength(within(radio, "ACK", ok), ""), "");
        return ok;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theServerActsOnlyForTheUserWhomKamailioProved(boolean asShipped) throws Exception {
        Kamailio kamailio = asShipped ? shipped : lenient;
        try (TextRadio victim = new TextRadio("chief1", kamailio);
                TextRadio proved = new TextRadio("engine2", kamailio);
                TextRadio stranger = new TextRadio("engine2", kamailio)) {
            String call = join(victim, "victim" + asShipped);
            Mutations mutations = new Mutations(SEED, proved.identity, VICTIM);
            Map<String, List<String>> sent = new HashMap<>();
            for (int number = 0; number < CASES; number++) {
                String name = "case" + number + asShipped;
                TextRadio sender = number % 3 == 0 ? stranger : proved;
                Request plain = request(sender, kamailio, name, mutations);
                List<String> head = sender == proved ? proved.authenticated(plain.head()) : plain.head();
                sent.put(name, mutations.mutate(TextRadio.withLength(head, plain.body())));
                sender.send(sent.get(name), plain.body());
            }
            // Kamailio and the server have had every case once this has been answered.
            assertThat(victim.ask(within(victim, "BYE", call), ""))
                    .as("the victim's call has not been ended by another's REGISTER")
                    .startsWith("SIP/2.0 200");
            await().pollDelay(Duration.ofSeconds(1)).until(() -> server.reading("mcptt_queued_events") == 0);
            answerNotifications(proved);

            for (String text : stranger.received) {
                assertThat(text)
                        .as("seed %d, without a password: %s", SEED, causeOf(text, sent))
                        .matches("(?s)SIP/2.0 [145].*");
            }
            for (String text : proved.received) {
                assertThat(text)
                        .as("seed %d: %s", SEED, causeOf(text, sent))
                        .doesNotContain("entity=\"sip:chief1@")
                        .doesNotMatch("(?s)SIP/2.0 200.*CSeq: \\d+ (INVITE|MESSAGE).*");
            }
            assertThat(server.reading("mcptt_emergency_alerts")).isZero();
            // The cases reach the server and are served there, so the silence above means something.
            assertThat(proved.received)
                    .filteredOn(text -> text.contains("entity=\"sip:engine2@"))
                    .hasSizeGreaterThan(CASES / 100);
            assertThat(proved.received)
                    .filteredOn(text -> text.contains("116 user is not part"))
                    .hasSizeGreaterThan(CASES / 100);
        }
    }

    /** A request before its mutation. */
    private record Request(List<String> head, String body) {}

    private static Request request(TextRadio radio, Kamailio kamailio, String name, Mutations choices) {
        String contact = "Contact: " + radio.contact();
        Request request = switch (choices.oneOf(List.of("INVITE", "MESSAGE", "SUBSCRIBE", "SUBSCRIBE", "REGISTER"))) {
            case "INVITE" -> new Request(invite(radio, name), JOIN);
            case "MESSAGE" -> new Request(radio.head("MESSAGE", TextRadio.SERVICE, name, TAGS, SERVICE, INFO), ALERT);
            case "SUBSCRIBE" ->
                new Request(
                        radio.head(
                                "SUBSCRIBE",
                                TextRadio.SERVICE,
                                name,
                                contact,
                                SERVICE,
                                "Event: presence",
                                "Expires: 0"),
                        "");
            default -> new Request(radio.head("REGISTER", "sip:ims.example.org", name, contact, "Expires: 0"), "");
        };
        // With this, a request that Kamailio takes to be in a dialog has a way to the server.
        request.head().add("Route: <sip:127.0.0.1:" + kamailio.accessPort + ";lr>");
        return request;
    }

    private static void answerNotifications(TextRadio radio) throws IOException {
        for (String text : radio.received) {
            if (text.startsWith("NOTIFY")) {
                radio.accept(text);
            }
        }
    }

    private static String causeOf(String received, Map<String, List<String>> sent) {
        return Pattern.compile("case\\d+(true|false)")
                .matcher(received)
                .results()
                .findFirst()
                .map(name -> String.join(
                        "\n",
                        sent.getOrDefault(name.group(), List.of()).stream()
                                .map(line -> line.replace("\r", "<CR>")
                                        .replace("\n", "<LF>")
                                        .replace("\0", "<NUL>"))
                                .toList()))
                .orElse("an unknown case");
    }

    @Test
    void onlyDialogsThatKamailioKnowsGetThrough() throws Exception {
        try (TextRadio radio = new TextRadio("chief1", shipped)) {
            String ok = join(radio, "known");
            for (String forged :
                    List.of(ok.replace("Call-ID: known", "Call-ID: other"), ok.replaceFirst("(To: .*;tag=)", "$1x"))) {
                assertThat(radio.ask(within(radio, "UPDATE", forged), "")).startsWith("SIP/2.0 481 Unknown Dialog");
            }
            assertThat(radio.ask(within(radio, "UPDATE", ok), "")).startsWith("SIP/2.0 200");
            assertThat(radio.ask(within(radio, "BYE", ok), "")).startsWith("SIP/2.0 200");
            assertThat(radio.ask(within(radio, "UPDATE", ok), "")).startsWith("SIP/2.0 481 Unknown Dialog");
        }
    }
}
