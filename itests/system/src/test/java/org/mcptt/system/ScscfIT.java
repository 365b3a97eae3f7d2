package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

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
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.AffiliationWatch;
import org.mcptt.client.Call;
import org.mcptt.client.CallKind;
import org.mcptt.client.PrivateCallOptions;
import org.mcptt.client.Radio;
import org.mcptt.client.RosterWatch;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.TokenIssuer;

/**
 * The server behind Kamailio's S-CSCF, which knows of it only from the shipped filter criteria in each user's profile.
 */
class ScscfIT extends WithServer {
    private final ImsCore core = new ImsCore();
    private final TokenIssuer issuer = new TokenIssuer();
    private final BlockingQueue<Call> invited = new LinkedBlockingQueue<>();
    private SampleFleet fleet;

    @Override
    void prepare() throws Exception {
        core.start(server);
        issuer.vouchTo(server);
        server.set("sip.outbound-proxy", "sip:127.0.0.1:" + core.corePort);
        server.set("isc.failure-status", "480");
        server.set("location.keep-seconds", "1");
    }

    @BeforeEach
    void switchOn() {
        invited.clear();
        fleet = new SampleFleet(radioPort, core.accessPort(), WireTap.NONE);
    }

    @AfterEach
    void switchOff() {
        try {
            signedInClientsBecome(0);
            nothingIsLeft();
        } finally {
            fleet.close();
        }
    }

    @AfterAll
    void stopCore() {
        core.close();
    }

    /** The S-CSCF answers a REGISTER without waiting for the server. */
    private void signedInClientsBecome(long count) {
        await().untilAsserted(() ->
                assertThat(server.reading("mcptt_signed_in_clients")).isEqualTo(count));
    }

    private Radio radio(String name) {
        return fleet.radio(name).authenticatingWith(core.passwordOf(name)).onInvitation(invited::add);
    }

    private Radio signIn(String name) throws Exception {
        long before = server.reading("mcptt_signed_in_clients");
        Radio radio = radio(name);
        result(radio.account().register(Optional.of(issuer.tokenFor(radio.user())), 600));
        signedInClientsBecome(before + 1);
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
    void aGroupCallOutlastsARefreshAndEndsWithTheRegistration() throws Exception {
        Radio engine1 = signIn("engine1");
        Radio engine2 = signIn("engine2");
        Call call = engine1.call(SampleFleet.FIREGROUND, SessionType.PREARRANGED);
        assertThat(result(call.connected()).headers().first("P-Charging-Vector").orElseThrow())
                .contains("icid-value=", "term-ioi=mcptt.example.org");
        Call joined = nextInvitation();
        RosterWatch roster = joined.watchRoster();
        await().until(() -> roster.users().equals(Set.of(engine1.user(), engine2.user())));
        Voices.talks(call, joined);
        result(engine2.account().register(Optional.empty(), 600));
        Voices.talks(joined, call);
        unregister(engine2);
        signedInClientsBecome(1);
        assertThat(result(call.ended())).isEqualTo("the peer sent BYE");
        unregister(engine1);
    }

    @Test
    void aRadioSignsInAndAffiliatesByPublish() throws Exception {
        Radio engine1 = signIn("engine1");
        Radio ladder1 = radio("ladder1");
        SipResponse registered = result(ladder1.account().register(Optional.empty(), 600));
        assertThat(registered.headers().values("P-Associated-URI").toString()).contains(ImsCore.telOf("ladder1"));
        assertThat(refusalOf(ladder1.call(SampleFleet.STATION, SessionType.CHAT).connected()))
                .startsWith("404 141");
        assertThat(refusalOf(ladder1.account().signIn(new TokenIssuer().tokenFor(ladder1.user()), AnswerMode.AUTO)))
                .isEqualTo("403 101 service authorisation failed");

        result(ladder1.account().signIn(issuer.tokenFor(ladder1.user()), AnswerMode.AUTO));
        AffiliationWatch status = ladder1.account().watchAffiliations();
        Set<GroupId> wanted = Set.of(SampleFleet.FIREGROUND, SampleFleet.STATION);
        result(ladder1.account().affiliate(wanted));
        await().until(() -> status.affiliated().equals(wanted));
        Call call = engine1.call(SampleFleet.FIREGROUND, SessionType.PREARRANGED);
        result(call.connected());
        Voices.talks(nextInvitation(), call);
        unregister(engine1, ladder1);

        signedInClientsBecome(0);
        result(ladder1.account().register(Optional.empty(), 600));
        assertThat(refusalOf(ladder1.call(SampleFleet.STATION, SessionType.CHAT).connected()))
                .as("the sign-in ended with the registration")
                .startsWith("404 141");
        unregister(ladder1);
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
        await().until(() -> call.urgency() == Urgency.NORMAL && server.reading("mcptt_unconfirmed_clients") == 0);
        unregister(engine1, engine2);
    }

    /** The request for the callee carries the caller's original dialog identifier back to the S-CSCF. */
    @Test
    void aPrivateCall() throws Exception {
        Radio engine1 = signIn("engine1");
        Radio engine2 = signIn("engine2");
        Call call = engine1.call(engine2.user(), PrivateCallOptions.DEFAULTS);
        Call answered = nextInvitation();
        result(call.connected());
        Voices.talks(call, answered);
        answered.leave();
        result(call.ended());
        unregister(engine1, engine2);
    }

    /**
     * The S-CSCF gives the server the longer of the two times, though the contact's own counts (RFC 3261 clause 10.3).
     */
    @Test
    void aContactsOwnExpiryEndsTheSignIn() throws Exception {
        try (TextRadio radio = new TextRadio("dispatch", core)) {
            String contact = "Contact: " + radio.contact();
            String token =
                    "<mcpttinfo><mcptt-Params><mcptt-access-token>%s</mcptt-access-token></mcptt-Params></mcpttinfo>"
                            .formatted(issuer.tokenFor(SampleFleet.user("dispatch")));
            List<String> register = radio.head(
                    "REGISTER",
                    "sip:ims.example.org",
                    "token",
                    contact,
                    "Expires: 600000",
                    "Content-Type: application/vnd.3gpp.mcptt-info+xml");
            assertThat(radio.ask(radio.authenticated(register), token)).startsWith("SIP/2.0 200");
            signedInClientsBecome(1);
            assertThat(radio.register(contact + ";expires=0", "Expires: 600000"))
                    .startsWith("SIP/2.0 200");
            signedInClientsBecome(0);
        }
    }

    @Test
    void theCriteriaPickWhatIsForMcpttAndNothingElse() throws Exception {
        try (TextRadio radio = new TextRadio("chief1", core)) {
            String contact = "Contact: " + radio.contact();
            assertThat(radio.register(contact, "Expires: 600")).startsWith("SIP/2.0 200");
            for (List<String> chosen : List.of(
                    List.of("SUBSCRIBE", "Event: poc-settings"),
                    List.of("SUBSCRIBE", "o: poc-settings"),
                    List.of("PUBLISH", "Event: poc-settings"),
                    List.of("MESSAGE", "a: *;+g.3gpp.mcptt"),
                    List.of("MESSAGE", "P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt"))) {
                assertThat(radio.ask(radio.head(chosen.get(0), radio.identity, "chosen", contact, chosen.get(1)), ""))
                        .as("%s", chosen)
                        .contains("term-ioi=mcptt.example.org");
            }
            for (List<String> other : List.of(
                    List.of("SUBSCRIBE", "Event: message-summary"),
                    List.of("MESSAGE", "Allow-Events: poc-settings"),
                    List.of("MESSAGE", "P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mmtel"))) {
                assertThat(radio.ask(radio.head(other.get(0), radio.identity, "other", contact, other.get(1)), ""))
                        .as("%s", other)
                        .startsWith("SIP/2.0 404 No Filter Matched");
            }
            assertThat(radio.register(contact, "Expires: 0")).startsWith("SIP/2.0 200");
        }
    }
}
