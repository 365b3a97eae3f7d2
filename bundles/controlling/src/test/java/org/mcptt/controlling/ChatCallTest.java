package org.mcptt.controlling;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Texts;

/** TS 24.379 clause 10.1.2. */
class ChatCallTest extends Rig {
    private Phone ann;
    private Phone bob;

    @BeforeEach
    void fleet() {
        site.chat("yard", "ann", "bob");
        ann = user("ann");
        bob = user("bob");
    }

    @Test
    void theAnswerHasWhatTheClausesAsk() {
        Exchange join = ann.call(ann.invite("chat", "yard").with("Supported", "timer")).opening;

        assertThat(join.outcome()).isEqualTo("200");
        assertThat(join.header("Contact"))
                .matches("<sip:participating@(127.0.0.1:5060|mcptt.example.org);gr=[\\w-]+>.*")
                .contains(
                        ";+g.3gpp.mcptt",
                        ";+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"",
                        ";isfocus");
        assertThat(join.header("Require")).isEqualTo("timer");
        assertThat(join.header("Session-Expires")).isEqualTo("1800;refresher=uac");
        assertThat(join.response().headers().values("Supported")).containsExactlyInAnyOrder("tdialog", "norefersub");
        assertThat(join.body())
                .contains(
                        "m=audio 20004 RTP/AVP 99",
                        "i=speech",
                        "a=rtpmap:99 AMR-WB/16000",
                        "m=application 20006 udp MCPTT",
                        "mc_floor_ssrc=20004");
    }

    @Test
    void nobodyIsInvitedAndEveryoneSharesOneOpaqueIdentity() {
        Line first = ann.chat("yard");
        assertThat(bob.invitations).isEmpty();

        assertThat(bob.chat("yard").session()).isEqualTo(first.session());
        String token = first.session().parameters().get("gr").orElseThrow();
        assertThat(new String(Base64.getUrlDecoder().decode(token), ISO_8859_1)).doesNotContain("yard", "sip:");
    }

    @Test
    void theCallLastsUntilTheLastLeavesAndTheNextHasANewIdentity() {
        Line first = ann.chat("yard");
        Line second = bob.chat("yard");

        assertThat(first.hangUp().status()).isEqualTo(200);
        seconds(600);
        assertThat(second.wasHungUp()).isFalse();
        second.hangUp();

        assertThat(List.of(reading("dialogs"), reading("timers"))).containsOnly(0L);
        assertThat(ann.chat("yard").session()).isNotEqualTo(first.session());
    }

    @Test
    void joiningAffiliatesAndTheAffiliationOutlivesTheCall() {
        ann.chat("yard").hangUp();
        bob.chat("yard").hangUp();
        site.prearranged("yard", "", "ann", "bob");

        assertThat(ann.prearranged("yard").outcome()).isEqualTo("200");
        assertThat(bob.invitations).hasSize(1);
    }

    @Test
    void oneTalksAndTheOtherIsToldAndDenied() {
        Line talker = ann.chat("yard");
        Line listener = bob.chat("yard");

        talker.press();
        listener.press();
        assertThat(talker.isRelayed()).isTrue();
        talker.release();

        assertThat(relay.talkers.values()).allMatch(leg -> leg.isEmpty());
        assertThat(talker.floorMessages()).containsExactly("IDLE", "GRANTED", "IDLE");
        assertThat(listener.floorMessages()).containsExactly("IDLE", "TAKEN ann", "DENY 1", "IDLE");
    }

    @Test
    void aRadioThatRestartsTakesItsOwnPlace() {
        site.profile("ann", 1, 8, "");
        Line before = ann.chat("yard");

        assertThat(ann.chat("yard").outcome()).isEqualTo("200");
        assertThat(before.wasHungUp()).isTrue();
        assertThat(relay.open).hasSize(1);
    }

    @Test
    void theDraftFormsOfTheInformationBodyAreTaken() {
        String draft =
                "<mcpttinfo><mcptt-Params><session-type>chat</session-type><mcptt-request-URI>sip:yard@MCPTT.example.org</mcptt-request-URI></mcptt-Params></mcpttinfo>";
        SipRequest invite = ann.request("INVITE", Phone.PARTICIPATING)
                .withBody(Texts.multipart(
                        "application/sdp", Texts.sdp(5000, ""), "application/vnd.3gpp.mcptt-info", draft));

        assertThat(ann.call(invite).outcome()).isEqualTo("200");
    }

    @Test
    void otherMediaAreRefusedInTheirPlaceAndSpeechIsFoundAmongOtherCodecs() {
        String offer = Texts.sdp(5000, "")
                .replace("m=audio 5000 RTP/AVP 99", "m=video 6000 RTP/AVP 31\r\nm=audio 5000 RTP/AVP 0 98 99")
                .replace(
                        "i=speech",
                        "i=speech\r\na=rtpmap:98 AMR-WB/16000\r\na=fmtp:98 interleaving=4\r\na=fmtp:99 mode-set=0,2; octet-align=1");
        SipRequest invite = ann.request("INVITE", Phone.PARTICIPATING)
                .withBody(
                        Texts.multipart("application/sdp", offer, Texts.INFO, Texts.info(Texts.call("chat", "yard"))));

        String answer = ann.call(invite).opening.body();

        assertThat(Texts.found("(m=.*)", answer))
                .containsExactly("m=video 0 RTP/AVP 31", "m=audio 20004 RTP/AVP 99", "m=application 20006 udp MCPTT");
        assertThat(answer).contains("a=fmtp:99 octet-align=1;mode-set=0,2");
    }
}
