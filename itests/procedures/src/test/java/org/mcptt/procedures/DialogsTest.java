package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

/** RFC 3261 clauses 8.2 and 12 to 15. */
class DialogsTest extends Rig {
    private Phone ann;
    private Phone bob;

    @BeforeEach
    void fleet() {
        site.chat("yard", "ann", "bob");
        site.prearranged("fire", Site.setting("on-network-hang-timer", "PT9H"), "ann", "bob");
        ann = user("ann", "fire");
        bob = user("bob", "fire");
    }

    @Test
    void theAnswerIsRepeatedUntilItsAckAndNoLonger() {
        Line call = ann.open(ann.invite("chat", "yard"));

        seconds(3.5);
        assertThat(call.opening.responses()).hasSize(4).containsOnly(call.opening.response());
        call.ack();
        seconds(60);

        assertThat(call.opening.responses()).hasSize(4);
        assertThat(call.wasHungUp()).isFalse();
    }

    @Test
    void withNoAckTheCallEndsAfter32Seconds() {
        Line call = ann.open(ann.invite("chat", "yard"));
        seconds(31.9);
        assertThat(call.wasHungUp()).isFalse();

        seconds(0.1);

        assertThat(call.wasHungUp()).isTrue();
        assertThat(call.opening.responses()).hasSize(11);
        assertThat(relay.open).isEmpty();
    }

    @Test
    void noByeIsSentBeforeTheAck() {
        Line call = ann.open(ann.invite("prearranged", "fire"));
        bob.invitation().hangUp();
        assertThat(call.wasHungUp()).isFalse();

        assertThat(call.ack().wasHungUp()).isTrue();
    }

    @Test
    void aRepeatedAnswerGetsItsAckAgainAndAForkedOneIsEnded() {
        ann.prearranged("fire");
        Line invited = bob.invitation();

        invited.answer();
        invited.invitation.post(invited.acceptance(), "fork");
        time.settle();

        assertThat(invited.received)
                .extracting(delivery -> delivery.header("CSeq")
                        + ' '
                        + delivery.request.to().tag().orElseThrow())
                .containsExactly("1 ACK callee", "1 ACK callee", "1 ACK fork", "2 BYE fork");
        assertThat(relay.open).hasSize(2);
    }

    @Test
    void routeSetsAreKeptInTheRightOrderOnBothSides() {
        bob.with("Record-Route", "<sip:near-bob;lr>, <sip:near-server;lr>");
        site.prearranged("fire", Site.setting("on-network-maximum-duration", "PT1S"), "ann", "bob");
        Line call = ann.call(ann.invite("prearranged", "fire")
                .with("Record-Route", "<sip:near-server;lr;x=1>")
                .with("Record-Route", "<sip:near-ann;lr>"));

        seconds(1);

        assertThat(call.opening.response().headers().values("Record-Route"))
                .containsExactly("<sip:near-server;lr;x=1>", "<sip:near-ann;lr>");
        assertThat(call.last("BYE").header("Route")).isEqualTo("<sip:near-server;lr;x=1>, <sip:near-ann;lr>");
        assertThat(call.last("BYE").request.uri()).hasToString("sip:ann@192.0.2.1:5070");
        assertThat(bob.invitation().received)
                .extracting(delivery -> delivery.header("Route"))
                .hasSize(2)
                .containsOnly("<sip:near-server;lr>, <sip:near-bob;lr>");
    }

    @Test
    void aStrictRouterGetsTheRequestUri() {
        Line call = ann.call(ann.invite("prearranged", "fire").with("Record-Route", "<sip:strict>"));
        bob.invitation().hangUp();

        assertThat(call.last("BYE").request.uri()).hasToString("sip:strict");
        assertThat(call.last("BYE").header("Route")).isEqualTo("<sip:ann@192.0.2.1:5070>");
    }

    @Test
    void aCancelEndsTheInvitations() {
        bob.ringing();
        Line call = ann.prearranged("fire");

        call.cancel();

        assertThat(call.opening.status()).isEqualTo(487);
        assertThat(bob.invitation().invitation.cancelled).isTrue();
        assertThat(reading("dialogs")).isEqualTo(0L);
    }

    @Test
    void aCancelRightBehindItsInviteFindsIt() {
        Exchange invite = wire.submit(ann.invite("chat", "yard"));
        wire.listener.onCancel(invite.transaction(), invite.request());
        time.settle();

        assertThat(invite.responses()).extracting(SipResponse::status).containsExactly(487);
        assertThat(relay.open).isEmpty();
    }

    @Test
    void aCancelThatCrossesOurAnswerChangesNothing() {
        Line call = ann.open(ann.invite("chat", "yard"));
        call.cancel();

        assertThat(call.ack().opening.responses())
                .extracting(SipResponse::status)
                .containsExactly(200);
        assertThat(relay.open).hasSize(1);
    }

    @Test
    void anAnswerThatCrossesOurCancelIsAcknowledgedAndEnded() {
        bob.ringing();
        Line call = ann.prearranged("fire");
        bob.invitation().invitation.answersCancel = false;
        call.cancel();

        bob.invitation().answer();

        assertThat(bob.invitation().received)
                .extracting(delivery -> delivery.request.method())
                .containsExactly("ACK", "BYE");
    }

    @ParameterizedTest
    @ValueSource(strings = {"INVITE", "UPDATE"})
    void aNewOfferMovesTheMediaAndRaisesTheVersionOnlyForAChange(String method) {
        Line call = ann.chat("yard");
        String moved = Texts.sdp(7000, "mc_priority=255").replace("o=- 1 1", "o=- 1 2");

        assertThat(call.reoffer(method, moved).body()).contains("o=- 20004 1 ");
        assertThat(relay.peers.values())
                .singleElement()
                .satisfies(peer -> assertThat(peer.voice().getPort()).isEqualTo(7000));

        assertThat(call.reoffer(method, moved.replace("i=speech", "a=sendonly")).body())
                .contains("o=- 20004 2 ", "a=recvonly");
        assertThat(relay.peers.values()).noneMatch(RemoteMedia::listening);
    }

    @Test
    void aRefusedOfferLeavesTheCallAsItWas() {
        Line call = ann.chat("yard");

        assertThat(call.reoffer("INVITE", Texts.sdp(7000, "").replace("AMR-WB/16000", "PCMU/8000"))
                        .status())
                .isEqualTo(488);

        assertThat(relay.legAt(call.voicePort)).isNotNull();
        assertThat(call.hangUp().status()).isEqualTo(200);
    }

    @Test
    void aReinviteWithoutAnOfferGetsOursAndItsAckMayMoveTheMedia() {
        Line call = ann.chat("yard");

        assertThat(call.send(call.request("INVITE")).body()).contains("m=audio 20004");
        call.send(call.request("ACK").withBody(Texts.body("application/sdp", Texts.sdp(7000, ""))));

        assertThat(relay.legAt(7000)).isNotNull();
    }

    @Test
    void aSecondOfferBeforeOurAnswerToTheFirstIsToldToWait() {
        Line call = ann.chat("yard");
        Object controlling = procedure("controlling");
        uninstall(controlling);
        Exchange first = call.send(call.request("INVITE").withBody(Texts.body("application/sdp", Texts.sdp(7000, ""))));

        Exchange second =
                call.send(call.request("UPDATE").withBody(Texts.body("application/sdp", Texts.sdp(7004, ""))));
        install(controlling);
        time.settle();

        assertThat(second.status()).isEqualTo(500);
        assertThat(Integer.parseInt(second.header("Retry-After"))).isBetween(0, 10);
        assertThat(first.status()).isEqualTo(200);
    }

    @Test
    void inGlareBothAreRefusedAndOursIsSentAgain() {
        Line call = ann.chat("yard");
        ann.silent = true;
        seconds(900);

        assertThat(call.reoffer("INVITE", Texts.sdp(7000, "")).status()).isEqualTo(491);
        call.last("INVITE").reply(SipResponse.of(491));
        seconds(2);

        assertThat(call.all("INVITE"))
                .extracting(invite -> invite.header("CSeq"))
                .containsExactly("1 INVITE", "2 INVITE");
    }

    @Test
    void aRefreshMovesTheRemoteTarget() {
        Line call = ann.prearranged("fire");
        SipRequest update = call.request("UPDATE");
        call.send(update.withHeaders(update.headers().set("Contact", "<sip:ann@192.0.2.77>")));

        bob.invitation().hangUp();

        assertThat(call.last("BYE").request.uri()).hasToString("sip:ann@192.0.2.77");
    }

    @Test
    void requestsThatFitNoDialogGet481AndOneOutOfOrderGets500() {
        Line call = ann.chat("yard");
        SipRequest early = call.request("BYE");
        assertThat(call.send(call.request("OPTIONS")).status()).isEqualTo(200);
        SipRequest bye = call.request("BYE");

        assertThat(send(early).status()).isEqualTo(500);
        assertThat(send(bye.withHeaders(bye.headers().set("To", "<sip:x@y>;tag=unknown")))
                        .status())
                .isEqualTo(481);
        assertThat(send(bye.withHeaders(bye.headers().set("From", "<sip:x@y>;tag=other")))
                        .status())
                .isEqualTo(481);
        assertThat(send(bye.withHeaders(bye.headers().set("Call-ID", "other"))).status())
                .isEqualTo(481);
        assertThat(send(ann.request("BYE", Phone.PARTICIPATING)).status()).isEqualTo(481);
        assertThat(relay.open).hasSize(1);
        assertThat(send(bye).status()).isEqualTo(200);
        assertThat(call.hangUp().status()).isEqualTo(481);
    }

    @Test
    void optionsTellsWhatIsServedAndWhetherTheServerIsReady() {
        Exchange options = send(ann.request("OPTIONS", SipUri.parse("sip:127.0.0.1:5060")));
        assertThat(options.status()).isEqualTo(200);
        assertThat(options.header("Allow"))
                .contains("INVITE", "ACK", "CANCEL", "BYE", "UPDATE", "SUBSCRIBE", "NOTIFY", "OPTIONS");
        assertThat(options.header("Accept")).contains("application/sdp", "multipart/mixed");

        engines().forEach(each -> each.services.policies.remove(policy));
        assertThat(send(ann.request("OPTIONS", Phone.PARTICIPATING)).status()).isEqualTo(503);
    }

    @Test
    void whatIsNotServedIsRefusedWithWhatWouldBe() {
        Exchange unknown = send(ann.request("TELEPORT", Phone.PARTICIPATING));
        Exchange extension = send(ann.invite("chat", "yard").with("Require", "timer, teleport"));
        Exchange text = send(ann.invite("chat", "yard").withBody(Texts.body("text/plain", "hello")));

        assertThat(unknown.status() + " " + unknown.header("Allow"))
                .startsWith("501 ")
                .contains("INVITE", "INFO")
                .doesNotContain("TELEPORT");
        assertThat(extension.status() + " " + extension.header("Unsupported")).isEqualTo("420 teleport");
        assertThat(text.status() + " " + text.header("Accept")).startsWith("415 application/sdp");
        assertThat(send(ann.invite("chat", "yard").with("Content-Encoding", "gzip"))
                        .header("Accept-Encoding"))
                .isEqualTo("identity");
        assertThat(send(ann.request("DANCE", Phone.PARTICIPATING)).status()).isEqualTo(501);
        assertThat(send(ann.request("SUBSCRIBE", Phone.PARTICIPATING).with("Event", "weather"))
                        .status())
                .isEqualTo(489);
        assertThat(send(ann.invite(SipUri.parse("sip:nobody@mcptt.example.org"), Texts.call("chat", "yard")))
                        .status())
                .isEqualTo(404);
    }

    @Test
    void malformedRequestsGet400WithTheCause() {
        SipRequest invite = ann.invite("chat", "yard");

        assertThat(send(invite.with("Session-Expires", "soon")).outcome())
                .isEqualTo("400 the Session-Expires header field is malformed");
        assertThat(send(invite.withHeaders(invite.headers().without("Contact"))).outcome())
                .startsWith("400 ")
                .contains("Contact");
        assertThat(send(invite.withBody(Texts.body("application/sdp", Texts.sdp(5000, ""))))
                        .outcome())
                .isEqualTo("400 the mcptt-info body is missing");
        assertThat(send(ann.invite(Phone.PARTICIPATING, "<session-type>chat</session-type>"))
                        .outcome())
                .isEqualTo("400 the mcptt-info body lacks <mcptt-request-uri>");
        assertThat(send(ann.invite(Phone.PARTICIPATING, "<session-type>")).outcome())
                .startsWith("400 ")
                .contains("not well-formed");
    }

    @Test
    void aUsersTextStaysInsideTheWarning() {
        Exchange refused = send(ann.invite("chat", "x:\"&#13;&#10;Evil: 1"));

        assertThat(refused.header("Warning"))
                .isEqualTo("399 mcptt.example.org \"not a SIP or tel URI: x:\\\"  Evil: 1\"");
    }
}
