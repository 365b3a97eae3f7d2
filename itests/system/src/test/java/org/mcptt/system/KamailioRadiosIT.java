package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mcptt.system.TextCalls.MCPTT;
import static org.mcptt.system.TextCalls.confirm;
import static org.mcptt.system.TextCalls.join;
import static org.mcptt.system.TextCalls.statusOf;
import static org.mcptt.system.TextCalls.take;

import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.client.PrivateCallOptions;
import org.mcptt.client.Radio;
import org.mcptt.demo.SampleFleet;

/** The shipped Kamailio with radios that are not ours: by TLS, across its restart, and in other spellings. */
class KamailioRadiosIT extends WithServer {
    private static final String OK = "SIP/2.0 200";
    private static final String UNKNOWN = "481 Unknown Dialog";
    private static final String ALERT = "<alert-ind.*>true<";
    private static final String INSTANCE = ";+sip.instance=\"<urn:uuid:00000000-0000-1000-8000-000a95a0e128>\"";

    private final Kamailio kamailio = new Kamailio();
    private final List<TextRadio> radios = new ArrayList<>();
    private SampleFleet fleet;
    private Radio caller;

    @Override
    void prepare() throws Exception {
        kamailio.withTls();
        server.set("sip.outbound-proxy", "sip:127.0.0.1:" + kamailio.corePort);
        server.set("location.keep-seconds", "1");
        // An alert would be repeated to a member who is signed in and has no radio.
        Path bindings = server.home().resolve("etc/mcptt/bindings.csv");
        Files.writeString(bindings, Files.readString(bindings).replaceAll("sip:ladder1.*\n", ""));
        kamailio.start(server);
    }

    @BeforeEach
    void switchOn() throws Exception {
        fleet = new SampleFleet(radioPort, kamailio.accessPort, WireTap.NONE);
        caller = kamailio.register(fleet, "engine2", Optional.empty());
    }

    @AfterEach
    void switchOff() throws Exception {
        try (TextRadio last = new TextRadio("engine1", kamailio)) {
            assertThat(last.register("Contact: *", "Expires: 0")).startsWith(OK);
            result(caller.account().register(Optional.empty(), 0));
            nothingIsLeft();
        } finally {
            fleet.close();
            for (TextRadio radio : radios) {
                radio.close();
            }
            radios.clear();
        }
    }

    @AfterAll
    void stopKamailio() {
        kamailio.close();
    }

    private TextRadio radio(String name, Link link) {
        radios.add(new TextRadio(name, kamailio, link));
        return radios.get(radios.size() - 1);
    }

    private TextRadio byUdp(String name) throws Exception {
        return radio(name, Link.udp(kamailio.accessPort));
    }

    private static TextRadio registered(TextRadio radio, String contact) throws Exception {
        assertThat(radio.register("Contact: " + contact, "Expires: 600")).startsWith(OK);
        return radio;
    }

    private Call callEngine1() {
        return caller.call(SampleFleet.user("engine1"), PrivateCallOptions.DEFAULTS);
    }

    /** Engine1 is called, and the caller hangs up. Returns the invitation. */
    private String isCalled(TextRadio radio, String contact) throws Exception {
        Call call = callEngine1();
        String invite = take(radio, contact);
        result(call.connected());
        assertThat(statusOf(radio, "UPDATE", invite)).isEqualTo("200 OK");
        call.leave();
        confirm(radio, "BYE", "");
        return invite;
    }

    private void anAlertReaches(TextRadio... listeners) throws Exception {
        result(caller.emergency().raise(SampleFleet.FIREGROUND));
        for (TextRadio listener : listeners) {
            confirm(listener, "MESSAGE", ALERT);
        }
        result(caller.emergency().cancel(SampleFleet.FIREGROUND));
        for (TextRadio listener : listeners) {
            confirm(listener, "MESSAGE", "<alert-ind.*>false<");
        }
    }

    /** Nothing listens at these contacts, as behind a NAT. */
    @ParameterizedTest
    @ValueSource(strings = {"<sips:engine1@127.0.0.9:9>", "<sip:engine1@127.0.0.9:9;transport=tls>"})
    void aRadioCallsAndIsCalledOnItsOwnTlsConnection(String contact) throws Exception {
        TextRadio radio = registered(radio("engine1", kamailio.connectByTls()), contact);
        radio.sendKeepAlive();
        radio.next(0, "\r\n"::equals);
        String ok = join(radio, "tls" + radio.port(), contact);
        assertThat(ok).containsPattern("Record-Route: <sip:[^>]*;transport=tls");
        assertThat(statusOf(radio, "UPDATE", ok)).isEqualTo("200 OK");
        assertThat(statusOf(radio, "BYE", ok)).isEqualTo("200 OK");
        assertThat(isCalled(radio, contact)).contains("Via: SIP/2.0/TLS");
    }

    @Test
    void theGuardsHoldOverTls() throws Exception {
        TextRadio radio = radio("engine1", kamailio.connectByTls());
        String victim = "<sip:chief1@ims.example.org>";
        List<String> posing = fetch(radio, "P-Asserted-Identity: " + victim, "P-Served-User: " + victim);
        assertThat(radio.ask(posing, "")).startsWith("SIP/2.0 407");
        assertThat(radio.ask(radio.authenticated(fetch(radio, posing.get(11), posing.get(12))), ""))
                .startsWith(OK);
        assertThat(confirm(radio, "NOTIFY", "")).contains("entity=\"sip:engine1@");

        for (String other : List.of(victim, "<sip:%63hief1@ims.example.org>", "<sip:engine1%00@ims.example.org>")) {
            List<String> forged = fetch(radio);
            forged.set(3, "From: " + other + ";tag=radio");
            assertThat(radio.ask(radio.authenticated(forged), "")).startsWith("SIP/2.0 403 Not Your Identity");
        }
        assertThat(radio.ask(fetch(radio, "Subject: a\rP-Asserted-Identity: " + victim), ""))
                .startsWith("SIP/2.0 400 Ambiguous");
        String ok = join(radio, "guarded", radio.contact());
        assertThat(statusOf(radio, "BYE", ok.replace("Call-ID: guarded", "Call-ID: other")))
                .isEqualTo(UNKNOWN);
        assertThat(statusOf(radio, "BYE", ok)).isEqualTo("200 OK");
    }

    private static List<String> fetch(TextRadio radio, String... more) {
        List<String> lines = radio.head(
                "SUBSCRIBE",
                TextRadio.SERVICE,
                "fetch" + System.nanoTime(),
                "Contact: " + radio.contact(),
                MCPTT,
                "Event: presence",
                "Expires: 0");
        lines.addAll(List.of(more));
        return lines;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void registrationsAndDialogsOutlastARestart(boolean killed) throws Exception {
        TextRadio radio = byUdp("engine1");
        TextRadio left = byUdp("engine1");
        TextRadio expired = byUdp("engine1");
        assertThat(expired.register("Contact: " + expired.contact(), "Expires: 1"))
                .startsWith(OK);
        Instant expiry = Instant.now().plusSeconds(1);
        registered(left, left.contact());
        assertThat(left.register("Contact: " + left.contact(), "Expires: 0")).startsWith(OK);
        // The colon, the backslash and the line break all mean something in Kamailio's table.
        String path = "<sip:127.0.0.9:9;lr>,\r\n \"a\\b\" <sip:127.0.0.8:9;lr>";
        assertThat(radio.register("Contact: " + radio.contact(), "Path: " + path))
                .startsWith(OK);
        String ended = join(radio, "ended" + killed, radio.contact());
        assertThat(statusOf(radio, "BYE", ended)).isEqualTo("200 OK");
        String standing = join(radio, "standing" + killed, radio.contact());

        if (killed) {
            kamailio.kill();
            // As a kill in mid-write leaves a file.
            Files.writeString(kamailio.file("state/users/cut"), "contact 2000000000 1 1 0 x65");
        } else {
            kamailio.stop();
        }
        kamailio.startAgain();
        await().pollDelay(Duration.ZERO).until(() -> Instant.now().isAfter(expiry));

        assertThat(statusOf(radio, "UPDATE", ended)).isEqualTo(UNKNOWN);
        assertThat(statusOf(radio, "UPDATE", standing)).isEqualTo("200 OK");
        assertThat(statusOf(radio, "BYE", standing)).isEqualTo("200 OK");
        assertThat(statusOf(radio, "UPDATE", standing)).isEqualTo(UNKNOWN);
        anAlertReaches(radio);
        assertThat(isCalled(radio, radio.contact())).contains("\nRoute: " + path);
        assertThat(radio.register()).contains(radio.contact()).doesNotContain(left.contact(), expired.contact());
        assertThat(List.of(left, expired))
                .allSatisfy(gone -> assertThat(gone.received).allMatch(text -> text.startsWith("SIP/2.0")));
    }

    @Test
    void aCallFromBeforeAKillBecomesAnEmergency() throws Exception {
        CompletableFuture<Call> invited = new CompletableFuture<>();
        kamailio.register(fleet, "engine1", Optional.empty()).onInvitation(invited::complete);
        Call call = caller.call(SampleFleet.FIREGROUND, SessionType.PREARRANGED);
        result(call.connected());
        Call joined = result(invited);
        result(joined.connected());
        Voices.talks(call, joined);
        kamailio.kill();
        kamailio.startAgain();
        result(call.declare(Urgency.EMERGENCY));
        await().untilAsserted(() -> assertThat(joined.urgency()).isEqualTo(Urgency.EMERGENCY));
        result(joined.declare(Urgency.NORMAL));
        await().until(() -> call.urgency() == Urgency.NORMAL && server.reading("mcptt_unconfirmed_clients") == 0);
        call.leave();
        assertThat(result(joined.ended())).isEqualTo("the peer sent BYE");
    }

    /** The relay is bound to loopback, so it could send nothing to the private address. */
    @Test
    void aRadioBehindANatGetsFloorControlAtItsPublicAddress() throws Exception {
        TextRadio radio = byUdp("engine1");
        registered(radio, radio.contact());
        try (DatagramSocket floor = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            String ok = join(radio, "nat", radio.contact(), behindNat("192.168.100.200", floor));
            assertThat(firstPacketAt(floor)).contains("MCPT");
            assertThat(statusOf(radio, "BYE", ok)).isEqualTo("200 OK");
        }
        try (DatagramSocket floor = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            Call call = callEngine1();
            TextCalls.answer(radio, radio.request("INVITE", ""), radio.contact(), behindNat("10.0.0.7", floor));
            result(call.connected());
            assertThat(firstPacketAt(floor)).contains("MCPT");
            call.leave();
            confirm(radio, "BYE", "");
        }
    }

    private static UnaryOperator<String> behindNat(String address, DatagramSocket floor) {
        return body -> body.replace("127.0.0.1", address)
                .replaceFirst("m=application \\d+", "m=application " + floor.getLocalPort());
    }

    private static String firstPacketAt(DatagramSocket socket) throws Exception {
        socket.setSoTimeout(10_000);
        return new Link.Datagrams(socket, 0).receive();
    }

    @Test
    void afterAKillATcpRadioIsFoundAtItsContact() throws Exception {
        TextRadio listening = byUdp("engine1");
        registered(radio("engine1", Link.tcp(kamailio.accessPort)), listening.contact());
        kamailio.kill();
        kamailio.startAgain();
        anAlertReaches(listening);
    }

    @Test
    void afterAKillATlsRadioConnectsAgainAndKeepsItsCall() throws Exception {
        String contact = "<sips:engine1@127.0.0.9:9>";
        TextRadio before = registered(radio("engine1", kamailio.connectByTls()), contact);
        Call call = callEngine1();
        String invite = take(before, contact);
        result(call.connected());

        kamailio.kill();
        kamailio.startAgain();
        await().until(before::isDisconnected);

        TextRadio after = registered(radio("engine1", kamailio.connectByTls()), contact);
        anAlertReaches(after);
        assertThat(statusOf(after, "UPDATE", invite)).isEqualTo("200 OK");
        call.leave();
        confirm(after, "BYE", "");
        after.close();
        assertThat(refusalOf(callEngine1().connected())).startsWith("480");
    }

    @Test
    void everyContactOfARegisterIsBoundAndListed() throws Exception {
        TextRadio radio = byUdp("engine1");
        String data = radio.contact().replace("engine1", "data");
        String ok = radio.register(
                "Contact: " + radio.contact() + INSTANCE + ";+g.3gpp.mcptt;expires=4294967295, " + data + INSTANCE
                        + ";+g.3gpp.mcdata",
                "Supported: gruu",
                "Expires: 600");
        assertThat(ok)
                .startsWith(OK)
                .contains("From: <sip:engine1@ims.example.org>;tag=radio", data + ";expires=")
                .containsOnlyOnce(radio.contact())
                .contains(INSTANCE, "expires=31536000");
        assertThat(radio.register()).contains(radio.contact(), data);
        anAlertReaches(radio);
    }

    @Test
    void aNewFlowReplacesTheOldAndNeitherPathNorContactChoosesAnAddress() throws Exception {
        TextRadio elsewhere = byUdp("dispatch");
        String address = "sip:127.0.0.1:" + elsewhere.port();
        String path = "<" + address + ";lr;ob>, <sip:127.0.0.9:9;lr>";
        TextRadio old = byUdp("engine1");
        registered(old, old.contact() + INSTANCE + ";reg-id=1");
        TextRadio radio = byUdp("engine1");
        assertThat(radio.register(
                        "Contact: " + radio.contact() + INSTANCE + ";reg-id=1;received=\"" + address + '"',
                        "Path: " + path,
                        "Supported: path, outbound, gruu",
                        "Expires: 600"))
                .startsWith(OK)
                .contains("Path: " + path)
                .doesNotContain(old.contact());
        assertThat(isCalled(radio, radio.contact())).contains("\nRoute: " + path);
        assertThat(elsewhere.received).isEmpty();
    }

    @Test
    void compactNamesAndEscapesAreUnderstood() throws Exception {
        TextRadio radio = byUdp("engine1");
        radio.sendKeepAlive();
        List<String> register = radio.head("REGISTER", "sip:ims.example.org", "compact", "m: " + radio.contact());
        assertThat(askOtherwise(radio, register))
                .startsWith(OK)
                .containsOnlyOnce("<sip:%65ngine1@ims.example.org>;tag=radio")
                .containsPattern("\n(To|t): <sip:%65ngine1@ims.example.org>;tag=");
        assertThat(askOtherwise(radio, fetch(radio))).startsWith(OK);
        assertThat(confirm(radio, "NOTIFY", "")).contains("entity=\"sip:engine1@");
        isCalled(radio, radio.contact());
    }

    private static String askOtherwise(TextRadio radio, List<String> head) throws Exception {
        head.replaceAll(line -> line.replace("<sip:engine1@ims", "<sip:%65ngine1@ims")
                .replace("SUBSCRIBE sip:participating", "SUBSCRIBE sip:%70articipating"));
        List<String> lines = radio.authenticated(head);
        lines.replaceAll(line -> line.replaceFirst("^Via:", "v:")
                .replaceFirst("^From:", "f:")
                .replaceFirst("^To:", "t:")
                .replaceFirst("^Call-ID:", "i:")
                .replaceFirst("^Contact:", "m:")
                .replaceFirst("^Event:", "o:"));
        lines.add("l: 0");
        int known = radio.received.size();
        radio.send(lines, "");
        return radio.next(known, text -> text.matches("(?s)SIP/2.0 [2-6].*"));
    }

    @Test
    void aRequestForksAndTheRadioThatAnswersFirstKeepsItsDialog() throws Exception {
        TextRadio first = byUdp("engine1");
        TextRadio second = byUdp("engine1");
        registered(second, second.contact());
        registered(first, first.contact());
        anAlertReaches(first, second);
        Call call = callEngine1();
        String late = second.request("INVITE", "").replaceFirst("\nTo: .*", "$0;tag=second");
        String invite = take(first, first.contact());
        TextCalls.answer(second, late, second.contact());
        confirm(second, "BYE", "");
        result(call.connected());
        assertThat(statusOf(first, "BYE", invite)).isEqualTo("200 OK");
        result(call.ended());
    }

    /** A radio that gets the NOTIFY first makes its dialog from that. */
    @Test
    void aNotifyAloneGivesTheRouteOfItsDialog() throws Exception {
        TextRadio radio = byUdp("engine1");
        List<String> subscribe = fetch(radio);
        subscribe.set(10, "Expires: 4294967295");
        assertThat(radio.ask(radio.authenticated(subscribe), "")).startsWith(OK);
        String notify = confirm(radio, "NOTIFY", "");
        assertThat(statusOf(radio, "SUBSCRIBE", notify, "Event: presence", "Expires: 0"))
                .isEqualTo("200 OK");
        confirm(radio, "NOTIFY", "Subscription-State: terminated");
    }

    @Test
    void optionTagsAndEventPackagesAreLeftToTheServer() throws Exception {
        TextRadio radio = byUdp("engine1");
        for (String field : List.of("Require: resource-priority", "Event: poc-settings")) {
            List<String> subscribe = fetch(radio, field);
            subscribe.removeIf(line -> field.startsWith("Event") && line.equals("Event: presence"));
            String answer = radio.ask(radio.authenticated(subscribe), "");
            if (answer.startsWith(OK)) {
                confirm(radio, "NOTIFY", TextRadio.found("(Call-ID: .*)", answer));
            } else {
                assertThat(answer).contains("Warning: 399 mcptt.example.org");
            }
        }
    }
}
