package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.StandingLine;
import org.mcptt.testkit.Texts;

/** TS 24.379 clause 8, the calls that REFER makes, and TS 24.380 clause 9.3. */
class PreEstablishedTest extends Rig {
    private Phone ann;
    private Phone bob;

    @BeforeEach
    void users() {
        site.prearranged("fire", "", "ann", "bob");
        site.chat("station", "ann", "bob");
        ann = privateCaller("ann");
        bob = privateCaller("bob");
        ann.affiliate("fire");
        bob.affiliate("fire");
    }

    @Test
    void theAnswerNamesTheSessionAndItsOptions() {
        Line line = new StandingLine(ann).line;

        assertThat(line.opening.header("Contact"))
                .matches("<sip:pre-established@[^;]*;gr=[\\w-]+>;\\+g.3gpp.mcptt;.*;isfocus");
        assertThat(line.opening.header("P-Asserted-Identity")).isEqualTo("<sip:pre-established@mcptt.example.org>");
        assertThat(line.opening.header("Supported")).isEqualTo("tdialog, norefersub");
        assertThat(line.opening.header("Require")).isEqualTo("timer");
        assertThat(line.opening.header("Session-Expires")).isEqualTo("1800;refresher=uac");
        assertThat(line.opening.body()).contains("AMR-WB/16000", "udp MCPTT");
    }

    @Test
    void aSessionIsRefusedWithoutSpeechCallControlPortsOrPermission() {
        String sdp = Texts.sdp(50_000, "");
        assertThat(send(StandingLine.invitation(ann, sdp.replace("AMR-WB", "PCMU")))
                        .status())
                .isEqualTo(488);
        assertThat(send(StandingLine.invitation(ann, sdp.replace("udp MCPTT", "udp BFCP")))
                        .status())
                .isEqualTo(488);
        assertThat(new StandingLine(phone("nobody")).line.outcome()).startsWith("404 141");
        relay.capacity = 0;
        assertThat(new StandingLine(ann).line.outcome()).isEqualTo("500 no media ports are left");
        site.profile("ann", 4, 8, "<Status>false</Status>");
        assertThat(new StandingLine(ann).line.outcome())
                .isEqualTo("403 100 function not allowed due to user authorisation");
    }

    @Test
    void aSessionLastsWhileItIsRefreshed() {
        Line line = new StandingLine(ann).line;
        seconds(1000);
        assertThat(line.send(line.request("UPDATE").with("Supported", "timer")).status())
                .isEqualTo(200);

        seconds(1700);
        assertThat(line.wasHungUp()).isFalse();
        seconds(100);
        assertThat(line.wasHungUp()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "true, prearranged, fire, Connect prearranged 1/2 fire",
        "false, pre-arranged, fire, Connect prearranged 1/2 fire",
        "true, chat, station, Connect chat 1/2 station",
        "false, chat, station, Connect chat 1/2 station",
        "true, private, bob, Connect private 1/2",
        "false, private, bob, Connect private 1/2"
    })
    void aReferStartsACallWithAnOnDemandUserAndTheSessionServesTheNext(
            boolean published, String type, String name, String connect) {
        StandingLine session = new StandingLine(ann);
        for (int round = 0; round < 2; round++) {
            String target = StandingLine.target(type, name);
            Exchange refer = published ? session.refer(target) : session.referDirectly(target);
            Line other = type.equals("chat") ? bob.chat(name) : bob.invitation();

            assertThat(refer.outcome()
                            + ' '
                            + refer.header("Refer-Sub")
                            + refer.header("Supported")
                            + refer.header("Require"))
                    .isEqualTo("200 false");
            assertThat(session.told()).containsExactly(connect);
            assertThat(session.call).isEqualTo(other.session().toString());
            assertThat(session.line.floorMessages())
                    .as("held until the acknowledgement")
                    .isEmpty();
            session.acknowledge(0).line.press();
            assertThat(session.line.floorMessages()).containsExactly("IDLE", "GRANTED");
            assertThat(other.floorMessages()).endsWith("TAKEN ann");

            Exchange left = session.leave();
            assertThat(left.outcome() + ' ' + left.header("Refer-Sub") + ' ' + left.header("Supported"))
                    .isEqualTo("200 false norefersub");
            assertThat(other.wasHungUp()).isEqualTo(!type.equals("chat"));
            other.hangUp();
            assertThat(relay.open).hasSize(1);
        }
        assertThat(session.line.received).isEmpty();
        assertThat(session.told()).isEmpty();
    }

    @Test
    void theDraftsPrivateCallNamesTheServiceAndHasSeveralBodies() {
        StandingLine session = new StandingLine(ann);
        String sdp = Texts.sdp(9, "mc_implicit_request") + "a=key-mgmt:mikey AQID+A==\r\n";

        session.referDirectly("sip:private-call@mcptt.example.org?body=" + StandingLine.escaped(Texts.list("bob"))
                + "&Answer-Mode=Manual&Content-Type=application/sdp&body="
                + StandingLine.escaped(sdp).replace("%2B", "+")
                + "&Content-Type=application/vnd.3gpp.mcptt-info&body="
                + StandingLine.escaped(Texts.info("<session-type>private</session-type>")));

        assertThat(bob.invitation().invitation.header("Answer-Mode")).isEqualTo("Manual");
        assertThat(bob.invitation().invitation.body()).contains("a=key-mgmt:mikey AQID+A==\r\n");
        assertThat(session.connected().line.floorMessages()).containsExactly("GRANTED");
    }

    @Test
    void bothAcceptContactFieldsOfTheUriReachTheInvite() {
        StandingLine session = new StandingLine(ann);

        session.referDirectly(StandingLine.target("chat", "station").replaceFirst("Accept-Contact=[^&]*&", ""));
        assertThat(session.told()).singleElement().asString().startsWith("Disconnect Accept-Contact must have both");

        session.referDirectly(StandingLine.target("chat", "station"));
        assertThat(session.told()).containsExactly("Connect chat 1/2 station");
        assertThat(ann.status()).contains("station affiliated");
    }

    @ParameterizedTest
    @CsvSource({"prearranged, fire, GRANTED", "chat, station, IDLE"})
    void theSessionsImplicitRequestCountsForAReferThatDoesNotJoinAChat(String type, String group, String floor) {
        ann.floorTerms = "mc_implicit_request";
        bob.chat("station");

        assertThat(new StandingLine(ann).start(type, group).line.floorMessages())
                .containsExactly(floor);
    }

    @Test
    void targetDialogMustNameASessionOfTheSameUser() {
        StandingLine session = new StandingLine(ann);
        new StandingLine(bob);
        String target = StandingLine.target("chat", "station");
        SipRequest own = StandingLine.published(session.quietRefer(), target);
        String dialog = own.headers().required("Target-Dialog");

        assertThat(send(StandingLine.published(session.bareRefer(bob), target)).status())
                .isEqualTo(481);
        assertThat(send(own.withHeaders(own.headers().set("Target-Dialog", dialog + 'x')))
                        .status())
                .isEqualTo(481);
        assertThat(send(own.withHeaders(own.headers().set("Target-Dialog", 'x' + dialog)))
                        .status())
                .isEqualTo(481);
        assertThat(send(own.withHeaders(own.headers().without("Target-Dialog"))).status())
                .isEqualTo(400);
        assertThat(session.told()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "sip:station@mcptt.example.org?body=%zz, 400",
        "sip:station@mcptt.example.org?Privacy=id%0D%0AP-Asserted-Identity:x, 400",
        "sip:station@mcptt.example.org, 400",
        "sip:station@mcptt.example.org?Content-Type=text/plain&body=x, 415",
        "sip:station@mcptt.example.org;method=OPTIONS, 403",
        "sip:participating@127.0.0.1;gr=none;method=BYE, 404",
        "cid:missing@example.org, 400",
        "http://example.org/, 400"
    })
    void aBadReferToIsRefused(String target, int status) {
        assertThat(new StandingLine(ann).referDirectly(target).status()).isEqualTo(status);
    }

    @Test
    void aSessionCarriesOneCallAndOnlyThatCallCanBeLeft() {
        StandingLine session = new StandingLine(ann).start("chat", "station");

        assertThat(session.refer(StandingLine.target("prearranged", "fire")).status())
                .isEqualTo(486);
        assertThat(session.referDirectly(session.call + "x;method=BYE").outcome())
                .startsWith("404 137");
        assertThat(session.refer(session.call + ";method=BYE").status()).isEqualTo(200);
    }

    @Test
    void aFailureAfterThe200ComesAsDisconnectUntilItIsAcknowledged() {
        StandingLine session = new StandingLine(ann);

        assertThat(session.refer(StandingLine.target("chat", "fire")).status()).isEqualTo(200);
        seconds(2);
        assertThat(session.told())
                .hasSize(2)
                .containsOnly("Disconnect 117 the group identity indicated in the request is a prearranged group");

        session.acknowledge(0);
        seconds(10);
        assertThat(session.told()).isEmpty();
        session.start("prearranged", "fire");
    }

    @Test
    void anUnacknowledgedConnectEndsTheCallByTheConfiguredTimers() {
        site.service("<fc-timers-counters><T55-connect>PT1S</T55-connect><C55-connect>2</C55-connect>"
                + "<T56-disconnect>PT3S</T56-disconnect><C56-disconnect>4</C56-disconnect></fc-timers-counters>");
        StandingLine session = new StandingLine(ann);
        session.refer(StandingLine.target("private", "bob"));

        seconds(1.9);
        assertThat(session.told()).containsExactly("Connect private 1/2", "Connect private 1/2");
        seconds(0.1);
        assertThat(bob.invitation().wasHungUp()).isTrue();
        seconds(8.9);
        assertThat(session.told()).hasSize(3).containsOnly("Disconnect");
        seconds(60);
        assertThat(session.told()).containsExactly("Disconnect");
    }

    private static List<String> progress(Line refer) {
        return refer.all("NOTIFY").stream()
                .map(notify -> notify.header("Event")
                        + ' '
                        + notify.header("Subscription-State").replaceFirst(";expires.*", "")
                        + ' '
                        + notify.body().lines().findFirst().orElse(""))
                .toList();
    }

    @Test
    void withoutReferSubEachReferIsFollowedByNotifications() {
        bob.ringing();
        StandingLine session = new StandingLine(ann);
        Line refer = ann.open(StandingLine.published(session.bareRefer(ann), StandingLine.target("private", "bob")));
        bob.invitation().answer();
        session.connected();
        Line leave = ann.open(session.bareRefer(ann).with("Refer-To", '<' + session.call + ";method=BYE>"));
        Line failed = ann.open(StandingLine.published(session.bareRefer(ann), StandingLine.target("chat", "fire")));
        seconds(1);

        assertThat(refer.opening.header("Refer-Sub")).isEmpty();
        assertThat(progress(refer))
                .containsExactly(
                        "refer active SIP/2.0 100 Trying", "refer terminated;reason=noresource SIP/2.0 200 OK");
        assertThat(refer.last("NOTIFY").request.from().tag())
                .isEqualTo(refer.opening.response().to().tag());
        assertThat(refer.last("NOTIFY").request.body().parts().get(0).contentType())
                .startsWith("message/sipfrag");
        assertThat(progress(leave)).containsExactly("refer terminated;reason=noresource SIP/2.0 200 OK");
        assertThat(failed.last("NOTIFY").body())
                .startsWith("SIP/2.0 404 ")
                .contains("\r\nWarning: 399 mcptt.example.org \"117 ");
    }

    @Test
    void aRingingCallIsGivenUpByReferOrByReleasingTheSession() {
        bob.ringing();
        StandingLine session = new StandingLine(ann);
        session.refer(StandingLine.target("private", "bob"));
        assertThat(session.referDirectly("sip:bob@mcptt.example.org;method=CANCEL")
                        .status())
                .isEqualTo(200);
        Line refer = ann.open(StandingLine.published(session.bareRefer(ann), StandingLine.target("private", "bob")));

        session.line.hangUp();

        assertThat(bob.invitations).hasSize(2).allMatch(line -> line.invitation.cancelled);
        assertThat(progress(refer)).endsWith("refer terminated;reason=noresource SIP/2.0 487 Call Failed");
    }

    @Test
    void aMemberWithASessionIsBroughtInByConnectAndLetGoByDisconnect() {
        StandingLine session = new StandingLine(bob);
        Line call = ann.prearranged("fire");
        assertThat(session.told()).containsExactly("Connect prearranged 1/2 fire ann");
        assertThat(call.opening.isAnswered()).isFalse();

        session.acknowledge(0);
        call.ack().press();

        assertThat(session.line.floorMessages()).containsExactly("IDLE", "TAKEN ann");
        assertThat(relay.open).as("the ports offered to bob are given back").hasSize(2);
        assertThat(bob.open(bob.subscription(SipUri.parse(session.call), "fire", 0))
                        .rosters())
                .containsExactly("1 full +bob +ann");
        call.hangUp();
        assertThat(session.told()).containsExactly("Disconnect");
        assertThat(bob.invitations).isEmpty();
    }

    @Test
    void connectCarriesTheKeyMessageAndSaysThatThereIsNoFloorControl() {
        StandingLine callee = new StandingLine(bob);
        StandingLine caller = new StandingLine(ann);

        caller.refer(StandingLine.target(
                "bob",
                "<session-type>private</session-type>",
                Texts.sdp(9, "").replaceAll("(?s)m=application.*", "a=key-mgmt:mikey AQIDBA==\r\n"),
                ""));

        assertThat(callee.told()).containsExactly("Connect private 1/0 ann AQIDBA==");
        callee.acknowledge(0);
        assertThat(caller.told()).containsExactly("Connect private 1/0");
        assertThat(relay.duplex).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "1, 486",
        "2, 480 110 user declined the call invitation",
        "3, 488 136 authentication of the MIKEY-SAKKE I_MESSAGE failed"
    })
    void aRefusedConnectRefusesTheCall(int reason, String outcome) {
        StandingLine session = new StandingLine(bob);
        Line call = ann.privately("bob");

        session.acknowledge(reason);

        assertThat(call.outcome()).isEqualTo(outcome);
        assertThat(session.told()).containsExactly("Connect private 1/2 ann", "Disconnect");
    }

    @Test
    void manualAnswerAndABusySessionTakeAnInvite() {
        StandingLine session = new StandingLine(bob);
        ann.with("Answer-Mode", "Manual").privately("bob").hangUp();
        session.start("chat", "station");
        ann.prearranged("fire");

        assertThat(bob.invitations).hasSize(2);
        assertThat(session.told()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"silence", "release", "glare"})
    void anInvitationThatTheSessionCannotDeliverGoesByInvite(String trouble) {
        StandingLine session = new StandingLine(bob);
        Line call = ann.privately("bob");

        switch (trouble) {
            case "silence" -> seconds(6);
            case "release" -> session.line.hangUp();
            default -> session.refer(StandingLine.target("chat", "station"));
        }

        assertThat(call.ack().outcome()).isEqualTo("200");
        assertThat(bob.invitations).hasSize(1);
    }

    @Test
    void aModificationReachesTheCallAndABadOneChangesNothing() {
        StandingLine session = new StandingLine(ann).start("chat", "station");
        Line roster = bob.chat("station").subscribe("station", 60);
        String held = Texts.sdp(session.line.voicePort, "").replace("i=speech", "a=inactive");

        assertThat(session.line
                        .reoffer("INVITE", held.replace("AMR-WB", "PCMU"))
                        .status())
                .isEqualTo(488);
        assertThat(session.line.reoffer("INVITE", held).body())
                .containsPattern("o=- \\d+ 2 ")
                .contains("a=inactive");

        assertThat(roster.last("NOTIFY").body()).contains("on-hold");
    }

    @Test
    void signingOutReleasesTheSessionAndItsCallAndOldSessionsGiveWay() {
        List<StandingLine> sessions =
                Stream.generate(() -> new StandingLine(ann)).limit(5).toList();
        assertThat(sessions)
                .extracting(session -> session.line.wasHungUp())
                .containsExactly(true, false, false, false, false);
        sessions.get(4).start("private", "bob");

        site.unbind("ann");

        assertThat(sessions).allMatch(session -> session.line.wasHungUp());
        assertThat(bob.invitation().wasHungUp()).isTrue();
    }
}
