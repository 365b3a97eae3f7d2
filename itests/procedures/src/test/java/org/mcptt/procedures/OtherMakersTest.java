package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;

/** Offers, answers, requests and documents as other makers' radios and servers write them. */
class OtherMakersTest extends EmergencyRig {
    private static String sdpOf(Line line) {
        return Texts.sdp(line.voicePort, line.phone.floorTerms);
    }

    private RemoteMedia mediaOf(Line line) {
        return relay.peers.get(relay.legAt(line.voicePort));
    }

    @Test
    void bothFormatsAreOfferedAndEachSideSendsTheOthersNumber() {
        bob.ringing();
        ann.prearranged("fire");
        Line line = bob.invitation();
        assertThat(Texts.found("(octet-align=1)", line.invitation.body())).hasSize(1);
        List<String> offered = Texts.found("rtpmap:(\\d+) AMR-WB", line.invitation.body());
        assertThat(offered).hasSize(2);

        line.invitation.reply(line.acceptance()
                .withBody(Texts.body(
                        "application/sdp", sdpOf(line).replace(" 99", " 119").replace(":99", ":119"))));
        assertThat(mediaOf(line).format()).isEqualTo(new VoiceFormat(119, false, false));
        assertThat(mediaOf(line).terms().arriving())
                .extracting(format -> Integer.toString(format.payloadType()))
                .containsExactlyInAnyOrder("119", offered.get(0));
    }

    @ParameterizedTest
    @CsvSource({"sendonly, recvonly, false", "recvonly, sendonly, true", "inactive, inactive, false"})
    void anOfferlessReinviteEndsAnyHold(String offered, String answered, boolean listening) {
        Line line = ann.chat("yard");
        assertThat(line.reoffer("INVITE", sdpOf(line).replace("i=speech", "a=" + offered))
                        .body())
                .contains("a=" + answered);
        assertThat(mediaOf(line).listening()).isEqualTo(listening);

        assertThat(line.send(line.request("INVITE")).body()).contains("m=audio").doesNotContain("only", "inactive");
        line.send(line.request("ACK").withBody(Texts.body("application/sdp", sdpOf(line))));
        assertThat(mediaOf(line).listening()).isTrue();
    }

    @Test
    void aStreamCanBeClosedAndOpenedAgain() {
        Line line = ann.chat("yard");
        assertThat(line.reoffer("INVITE", sdpOf(line).replace("audio " + line.voicePort, "audio 0"))
                        .body())
                .contains("m=audio 0 ");

        assertThat(line.reoffer("INVITE", sdpOf(line)).body()).containsPattern("m=audio [1-9]");
        assertThat(mediaOf(line).listening()).isTrue();
    }

    @Test
    void aLateOfferWithoutItsAnswerEndsTheCall() {
        SipRequest invite = ann.request("INVITE", Phone.PARTICIPATING)
                .withBody(Texts.body(Texts.INFO, Texts.info(Texts.call("chat", "yard"))));
        Line line = ann.call(invite);

        assertThat(line.opening.body()).contains("AMR-WB", "m=application");
        assertThat(line.wasHungUp()).isTrue();
    }

    @Test
    void resourcePriorityMayBeRequired() {
        assertThat(call(
                                ann.with("Require", "resource-priority").with("Resource-Priority", "mcpttp.15"),
                                "yard",
                                EMERGENCY)
                        .outcome())
                .isEqualTo("200");
    }

    @Test
    void anAnswerThatComesAfterTheCancelIsAcknowledgedAndEnded() {
        bob.ringing();
        Line call = ann.privately("bob");
        bob.invitation().invitation.answersCancel = false;
        call.cancel();
        bob.invitation().answer();

        assertThat(bob.invitation().received)
                .extracting(delivery -> delivery.request.method())
                .containsExactly("ACK", "BYE");
    }

    @Test
    void aPrivateCallRingsEveryRadioAndTheFirstToAnswerHasIt() {
        Phone pager = phone("pager").ringing();
        site.bind("pager", "bob", "auto");
        bob.ringing();
        Line call = ann.privately("bob");
        pager.invitation().answer();

        assertThat(call.ack().outcome()).isEqualTo("200");
        assertThat(bob.invitation().invitation.cancelled).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"486, false", "603, true"})
    void onlyAGlobalRefusalSpeaksForTheOtherRadios(int status, boolean ends) {
        Phone pager = phone("pager").ringing();
        site.bind("pager", "bob", "auto");
        bob.ringing();
        Line call = ann.privately("bob");
        pager.invitation().invitation.reply(SipResponse.of(status));

        assertThat(List.of(call.opening.isAnswered(), bob.invitation().invitation.cancelled))
                .containsOnly(ends);
    }

    @Test
    void settingsCanBeSubscribedTo() {
        Line subscription = ann.open(ann.request("SUBSCRIBE", Phone.PARTICIPATING)
                .with("Event", "poc-settings")
                .with("Expires", 0)
                .withBody(Texts.body(Texts.INFO, Texts.info(Texts.uri("mcptt-request-uri", "ann")))));

        assertThat(subscription.outcome()).isEqualTo("200");
        assertThat(subscription.last("NOTIFY").body()).contains("<answer-mode>automatic<");
    }

    @Test
    void anUnknownUsersSettingsWithoutATokenGet141() {
        Phone stranger = phone("stranger");

        assertThat(send(stranger.settings("", "automatic", 60)).outcome()).startsWith("404 141");
    }

    @ParameterizedTest
    @ValueSource(strings = {"PT0S", "P0D", "P0Y0M0DT0H0M0.000S"})
    void aZeroDurationIsNoTimer(String zero) {
        site.prearranged(
                "fire",
                Site.setting("on-network-hang-timer", zero) + Site.setting("on-network-maximum-duration", zero),
                "ann",
                "bob");
        Line call = ann.prearranged("fire");
        seconds(600);

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(call.wasHungUp()).isFalse();
    }

    @Test
    void omasNamesAreRead() {
        site.group(
                "fire",
                "<invite-members>true</invite-members><max-participant-count>2</max-participant-count>",
                "",
                "ann",
                "bob",
                "cat");

        assertThat(ann.prearranged("fire").outcome()).isEqualTo("200");
        assertThat(cat.prearranged("fire").outcome()).startsWith("486 122");
    }
}
