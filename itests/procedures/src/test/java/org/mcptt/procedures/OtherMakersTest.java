package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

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

    @ParameterizedTest
    @ValueSource(strings = {"m=audio 0 RTP/AVP 99", "m=audio 5000 RTP/AVP 0"})
    void anUnusableAnswerLeavesTheOtherRadioRinging(String audio) {
        Phone pager = phone("pager").ringing();
        site.bind("pager", "bob", "auto");
        bob.ringing();
        Line call = ann.privately("bob");
        Line first = pager.invitation();
        first.invitation.reply(first.acceptance()
                .withBody(Texts.body("application/sdp", sdpOf(first).replaceFirst("m=audio.*", audio))));
        assertThat(first.wasHungUp()).isTrue();

        bob.invitation().answer();
        assertThat(call.ack().outcome()).isEqualTo("200");
    }

    @Test
    void theCalleeOfAProtectedCallChoosesTheFormatAndItsNumber() {
        String offer = Texts.sdp(nextNumber(), ann.floorTerms)
                .replace("AVP 99", "AVP 96 99")
                .replace("i=speech", "a=key-mgmt:mikey AAAA\r\na=rtpmap:96 AMR-WB/16000\r\na=fmtp:96 octet-align=1");
        bob.ringing();
        Line call = ann.call(ann.privateInvite(offer, "bob"));
        Line line = bob.invitation();
        assertThat(line.invitation.body()).contains("RTP/AVP 96 99");
        line.invitation.reply(line.acceptance()
                .withBody(Texts.body(
                        "application/sdp", sdpOf(line).replace(" 99", " 119").replace(":99", ":119"))));

        assertThat(call.ack().opening.body())
                .contains("RTP/AVP 119", "rtpmap:119 AMR-WB")
                .doesNotContain("octet-align=1");
    }

    @Test
    void anInvitationEndsWhenItsCallerSaid() {
        bob.ringing();
        Line call = ann.with("Expires", "3").privately("bob");
        seconds(3);

        assertThat(call.opening.status()).isEqualTo(487);
        assertThat(bob.invitation().invitation.cancelled).isTrue();
    }

    @Test
    void aRosterSubscriptionOutlivesA503() {
        Line roster = ann.chat("yard").subscribe("yard", 600);
        ann.silent = true;
        bob.chat("yard");
        seconds(1);
        ann.silent = false;
        roster.last("NOTIFY").reply(SipResponse.of(503));
        seconds(2);

        assertThat(roster.rosters()).last().asString().endsWith("full +ann +bob");
    }

    @Test
    void anAnswerNamesItsStreamsAsTheOfferDid() {
        Line line = ann.chat("yard");

        assertThat(line.reoffer("INVITE", sdpOf(line).replace("i=speech", "a=mid:voice"))
                        .body())
                .containsOnlyOnce("a=mid:voice");
    }

    @Test
    void aDescriptionOfEarlyMediaIsNotTheOffer() {
        SipRequest invite = ann.request("INVITE", Phone.PARTICIPATING)
                .withBody(Texts.multipart(
                        "application/sdp\r\nContent-Disposition: early-session;handling=optional",
                        Texts.sdp(4000, "").replace("AMR-WB", "G722"),
                        "application/sdp",
                        Texts.sdp(nextNumber(), ann.floorTerms),
                        Texts.INFO,
                        Texts.info(Texts.call("chat", "yard"))));

        assertThat(ann.call(invite).outcome()).isEqualTo("200");
    }

    @Test
    void anAffiliationMayHaveAPresUriAnotherTupleAndAnotherLetterCase() {
        String uuid = "urn:uuid:ABCDEF00-0000-4000-8000-00000000000A";
        site.unbind("bob");
        send(bob.thirdPartyRegister(Phone.FOREVER)
                .withBody(Texts.body(
                        "message/sip",
                        bob.ownRegister("good-bob", Phone.FOREVER).replace(bob.clientId(), uuid))));
        SipRequest publish = bob.affiliation("bob", "yard");
        String text = Texts.of(publish)
                .replace(bob.clientId(), uuid.toLowerCase(Locale.ROOT))
                .replace("entity=\"sip:", "entity=\"pres:")
                .replace("</tuple>", "</tuple><tuple id=\"t2\"><status><basic>open</basic></status></tuple>");

        assertThat(send(publish.withBody(
                                Texts.body(publish.body().parts().get(0).contentType(), text)))
                        .status())
                .isEqualTo(200);
        assertThat(bob.status()).isEqualTo("yard affiliated");
    }

    @Test
    void radiosThatShareAnIdentityAreToldApartByTheirContacts() {
        site.unbind("bob");
        List<Line> lines = new ArrayList<>();
        for (String device : List.of("192.0.2.1", "192.0.2.2")) {
            send(bob.thirdPartyRegister(Phone.FOREVER)
                    .withBody(Texts.body(
                            "message/sip",
                            bob.ownRegister("good-bob", Phone.FOREVER)
                                    .replace("192.0.2.1", device)
                                    .replace(bob.clientId(), device))));
        }
        for (String device : List.of("192.0.2.1", "192.0.2.2")) {
            SipRequest invite = bob.invite("chat", "yard");
            lines.add(bob.call(invite.withHeaders(invite.headers().without("Contact"))
                    .with("Contact", bob.contact().replace("192.0.2.1", device))));
        }

        assertThat(lines).allMatch(line -> line.outcome().equals("200") && !line.wasHungUp());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<service-list><service enabler='urn:urn-7:3gpp-service.ims.icsi.mcptt'/></service-list> | 200",
                "<media-list><all-media-except/></media-list> | 200",
                "<media-list><all-media-except><audio/></all-media-except></media-list> | 403",
                "<service-list><service enabler='poc'/></service-list> | 403"
            })
    void omasConditionsHoldIfTheyNameThisService(String condition, int status) {
        site.group("yard", "", Site.MEMBERS_MAY.replace("<is-list-member/>", "<is-list-member/>" + condition), "ann");

        assertThat(ann.chat("yard").opening.status()).isEqualTo(status);
    }

    @Test
    void whatDoesNotConcernThisServerLeavesADocumentUsable() {
        site.group(
                "yard",
                "<list><entry uri='mailto:a@example.org'/></list><max-participant-count xmlns:xsi='x' xsi:nil='true'/>",
                "",
                "dan");
        site.profile("dan", 4, 8, "<OnNetwork index='2'><MaxAffiliationsN2>3</MaxAffiliationsN2></OnNetwork>");
        site.bind("dan", "dan", "auto");

        assertThat(phone("dan").chat("yard").outcome()).isEqualTo("200");
    }
}
