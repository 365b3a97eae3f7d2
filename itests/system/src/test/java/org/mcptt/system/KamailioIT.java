package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.AffiliationWatch;
import org.mcptt.client.Call;
import org.mcptt.client.CallKind;
import org.mcptt.client.PreEstablished;
import org.mcptt.client.Radio;
import org.mcptt.client.RosterWatch;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.TokenIssuer;

/** Radios that know only their passwords and tokens, through real Kamailio. */
class KamailioIT extends WithServer {
    private final Kamailio kamailio = new Kamailio();
    private final TokenIssuer issuer = new TokenIssuer();
    private final BlockingQueue<Call> invited = new LinkedBlockingQueue<>();
    private SampleFleet fleet;

    @Override
    void prepare() throws Exception {
        Outside.require("kamailio");
        issuer.vouchTo(server);
        server.set("sip.outbound-proxy", "sip:127.0.0.1:" + kamailio.corePort);
        server.set("drain.seconds", "3");
        server.set("location.keep-seconds", "1");
        kamailio.start(server);
    }

    @BeforeEach
    void switchOn() {
        invited.clear();
        fleet = new SampleFleet(radioPort, kamailio.accessPort, WireTap.NONE);
    }

    @AfterEach
    void switchOff() {
        // The radios stay on until they have answered their last requests.
        try {
            nothingIsLeft();
        } finally {
            fleet.close();
        }
    }

    @AfterAll
    void stopKamailio() {
        kamailio.close();
    }

    private Radio signIn(String name) throws Exception {
        Radio radio = kamailio.register(fleet, name, Optional.of(issuer.tokenFor(SampleFleet.user(name))))
                .onInvitation(invited::add);
        AffiliationWatch status = radio.account().watchAffiliations();
        await().until(() -> status.affiliated().contains(SampleFleet.FIREGROUND));
        return radio;
    }

    private static void unregister(Radio... radios) throws Exception {
        for (Radio radio : radios) {
            result(radio.account().register(Optional.empty(), 0));
        }
    }

    private Call nextInvitation() throws Exception {
        Call call = invited.poll(15, TimeUnit.SECONDS);
        assertThat(call).isNotNull();
        result(call.connected());
        return call;
    }

    @Test
    void aSignedInGroupCallWithItsRoster() throws Exception {
        Radio engine1 = signIn("engine1");
        Radio engine2 = signIn("engine2");
        Call call = engine1.call(SampleFleet.FIREGROUND, SessionType.PREARRANGED);
        assertThat(result(call.connected()).headers().values("Record-Route"))
                .anyMatch(route -> route.contains(":" + kamailio.accessPort));
        Call joined = nextInvitation();
        RosterWatch roster = joined.watchRoster();
        await().until(() -> roster.users().equals(Set.of(engine1.user(), engine2.user())));
        Voices.talks(call, joined);
        Voices.talks(joined, call);
        call.leave();
        assertThat(result(joined.ended())).isEqualTo("the peer sent BYE");
        unregister(engine1, engine2);
    }

    @Test
    void aCallByRefer() throws Exception {
        Radio engine1 = signIn("engine1");
        Radio ladder1 = signIn("ladder1");
        PreEstablished session = engine1.preEstablish(SipUri.parse("sip:pre-established@mcptt.example.org"));
        result(session.established());
        Call call = session.call(SampleFleet.FIREGROUND, SessionType.PREARRANGED);
        result(call.connected());
        Call joined = nextInvitation();
        Voices.talks(call, joined);
        call.leave();
        result(joined.ended());
        unregister(engine1, ladder1);
    }

    @Test
    void anAlertAndAnEmergencyCall() throws Exception {
        CompletableFuture<SipRequest> alert = new CompletableFuture<>();
        Radio engine2 = signIn("engine2").at(new LocationInfo.Coordinate(51.5, -0.1));
        Radio engine1 = signIn("engine1").onMessage(alert::complete);
        result(engine2.emergency().raise(SampleFleet.FIREGROUND));
        assertThat(McpttInfo.of(result(alert)).callingUser()).isEqualTo(engine2.user());
        Call call = engine2.call(SampleFleet.FIREGROUND, SessionType.PREARRANGED, CallKind.EMERGENCY);
        result(call.connected());
        Call joined = nextInvitation();
        assertThat(joined.urgency()).isEqualTo(Urgency.EMERGENCY);
        Voices.talks(call, joined);
        result(engine2.emergency().cancel(SampleFleet.FIREGROUND));
        result(joined.declare(Urgency.NORMAL));
        await().until(() -> call.urgency() == Urgency.NORMAL);
        unregister(engine1, engine2);
    }

    @Test
    void aWrongPasswordAndAWrongTokenAreBothRefused() {
        Radio radio = fleet.radio("engine1").authenticatingWith(kamailio.passwordOf("engine2"));
        assertThat(refusalOf(radio.account().register(Optional.empty(), 600))).isEqualTo("401");
        assertThat(refusalOf(radio.call(SampleFleet.STATION, SessionType.CHAT).connected()))
                .isEqualTo("407");
        radio.authenticatingWith(kamailio.passwordOf("engine1"));
        assertThat(refusalOf(radio.account().register(Optional.of(new TokenIssuer().tokenFor(radio.user())), 600)))
                .isEqualTo("403 101 service authorisation failed");
    }

    /** SIPp proves engine2's password, and claims to be engine1 in every way that it can. */
    @Test
    void aRadioCannotPoseAsAnother() throws Exception {
        Radio engine1 = signIn("engine1");
        assertThat(Outside.sipp(
                                "forged-identity.xml",
                                FreePorts.next(),
                                kamailio.accessPort,
                                "-au",
                                "engine2",
                                "-ap",
                                kamailio.passwordOf("engine2"),
                                "-auth_uri",
                                "participating@mcptt.example.org")
                        .result())
                .contains("Successful call");
        unregister(engine1);
    }

    @Test
    void aCleanStopDrainsAndAnEmergencyStillGetsThrough() throws Exception {
        Radio engine1 = signIn("engine1");
        Radio engine2 = signIn("engine2");
        Radio ladder1 = signIn("ladder1");
        AffiliationWatch status = engine1.account().watchAffiliations();
        Call chat = engine1.call(SampleFleet.STATION, SessionType.CHAT);
        result(chat.connected());
        RosterWatch roster = chat.watchRoster();
        await().until(() -> roster.users().size() == 1);

        server.terminate();
        await().until(() -> server.get("/health/ready").equals("not ready\nerror: the server is draining\n"));
        // A proxy passes a 503 on as 500 (RFC 3261 clause 16.7).
        assertThat(refusalOf(engine2.call(SampleFleet.STATION, SessionType.CHAT).connected()))
                .startsWith("500");
        // The group's function and the user's both end the call, and either may be first.
        assertThat(result(chat.ended())).containsAnyOf("the peer sent BYE", "the server was drained");
        assertThat(result(roster.ended())).startsWith("terminated");
        assertThat(result(status.ended())).isEqualTo("terminated;reason=deactivated");
        await().atMost(Duration.ofSeconds(30)).until(() -> !server.isAlive());

        server.start();
        Call first = engine1.call(SampleFleet.FIREGROUND, SessionType.PREARRANGED, CallKind.EMERGENCY);
        result(first.connected());
        Call second = nextInvitation();
        Call third = nextInvitation();
        server.terminate();
        // By then the probes have found the server not ready, and ordinary calls have had their time.
        await().pollDelay(Duration.ofSeconds(4))
                .until(() -> server.get("/health/ready").startsWith("not ready"));
        result(ladder1.emergency().raise(SampleFleet.FIREGROUND));
        Voices.talks(first, second, third);
        result(ladder1.emergency().cancel(SampleFleet.FIREGROUND));
        result(first.declare(Urgency.NORMAL));
        result(second.ended());
        await().atMost(Duration.ofSeconds(30)).until(() -> !server.isAlive());
        server.start();
        unregister(engine1, engine2, ladder1);
    }

    /** Each start leaves a contact behind, until Kamailio's list for the user is full. */
    @Test
    void aRadioRestartsThirtyTimesAndAnAlertReachesTheLast() throws Exception {
        Radio engine2 = signIn("engine2");
        String body =
                "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params><mcptt-access-token type=\"Normal\"><mcpttString>"
                        + issuer.tokenFor(SampleFleet.user("ladder1"))
                        + "</mcpttString></mcptt-access-token></mcptt-Params></mcpttinfo>";
        for (int start = 1; start <= 30; start++) {
            try (TextRadio ladder = new TextRadio("ladder1", kamailio)) {
                List<String> register = ladder.head(
                        "REGISTER",
                        "sip:ims.example.org",
                        "start" + start,
                        "Contact: " + ladder.contact(),
                        "Expires: 600",
                        "Content-Type: application/vnd.3gpp.mcptt-info+xml");
                assertThat(ladder.ask(ladder.authenticated(register), body)).startsWith("SIP/2.0 200");
                if (start == 30) {
                    result(engine2.emergency().raise(SampleFleet.FIREGROUND));
                    ladder.accept(ladder.next(
                            0, text -> text.startsWith("MESSAGE") && text.matches("(?s).*<alert-ind.*>true<.*")));
                    result(engine2.emergency().cancel(SampleFleet.FIREGROUND));
                    ladder.accept(ladder.next(
                            0, text -> text.startsWith("MESSAGE") && text.matches("(?s).*<alert-ind.*>false<.*")));
                    assertThat(ladder.register("Contact: *", "Expires: 0")).startsWith("SIP/2.0 200");
                }
            }
        }
        unregister(engine2);
    }
}
