package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.warning.Reason;
import org.mcptt.testkit.Delivery;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.StandingLine;
import org.mcptt.testkit.Texts;
import org.mcptt.warnings.standard.StandardWarnings;

/** TS 24.379 clause 11.1.1, on demand. */
class PrivateCallTest extends Rig {
    private static final String KEY = "a=key-mgmt:mikey AQIDBA==\r\n";

    private Phone ann;
    private Phone bob;

    @BeforeEach
    void users() {
        ann = privateCaller("ann");
        bob = privateCaller("bob");
    }

    private void limits(String elements) {
        site.service("<private-call>" + elements + "</private-call>");
    }

    private Line withoutFloorControl() {
        return ann.call(ann.privateInvite(Texts.sdp(nextNumber(), "").replaceAll("(?s)m=application.*", ""), "bob"));
    }

    @Test
    void theCalleeIsInvitedAndBothShareOneFloor() {
        ann.floorTerms = "mc_implicit_request;mc_granted";
        Line call = ann.privately("bob");

        Delivery invitation = bob.invitation().invitation;
        assertThat(invitation.body())
                .contains(
                        "<session-type>private</session-type>",
                        Texts.uri("mcptt-calling-user-id", "ann"),
                        Texts.uri("mcptt-request-uri", "bob"))
                .doesNotContain("calling-group", "client-id");
        assertThat(invitation.header("Answer-Mode")).isEqualTo("Auto");
        assertThat(invitation.header("Supported")).isEqualTo("tdialog, norefersub, timer");
        assertThat(call.opening.header("Supported")).isEqualTo("tdialog, norefersub");
        assertThat(call.session()).isEqualTo(bob.invitation().session());
        assertThat(call.opening.body()).contains("mc_granted");
        assertThat(call.isRelayed()).isTrue();
        assertThat(bob.invitation().floorMessages()).endsWith("TAKEN ann");

        bob.invitation().press();
        assertThat(bob.invitation().floorMessages()).containsExactly("DENY 1");
        bob.invitation().hangUp();
        assertThat(call.wasHungUp()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "auto,   Subject,          none,      Answer-Mode,      Auto",
        "auto,   Answer-Mode,      Automatic, Answer-Mode,      Auto",
        "auto,   Answer-Mode,      Manual,    Answer-Mode,      Manual",
        "manual, Subject,          none,      Answer-Mode,      Manual",
        "manual, Answer-Mode,      Auto,      Answer-Mode,      Manual",
        "manual, Priv-Answer-Mode, Auto,      Priv-Answer-Mode, Auto"
    })
    void commencementIsAutomaticIfBothWantItOrItIsForced(
            String setting, String asked, String mode, String field, String value) {
        site.bind("bob", "bob", setting);
        ann.with(asked, mode).privately("bob");

        assertThat(bob.invitation()
                        .invitation
                        .request
                        .headers()
                        .only("Answer-Mode", "Priv-Answer-Mode")
                        .all())
                .containsExactly(new Header(field, value));
    }

    @Test
    void ringingReachesTheCallerWhoMayCancel() {
        bob.ringing();
        Line call = ann.privately("bob");
        assertThat(call.opening.responses()).extracting(SipResponse::status).containsExactly(180);
        assertThat(call.opening.responses().get(0).headers().required("Supported"))
                .isEqualTo("norefersub");

        call.cancel();

        assertThat(call.opening.status()).isEqualTo(487);
        assertThat(bob.invitation().invitation.cancelled).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "480, 110 user declined the call invitation, 480",
        "486, in a meeting, 486",
        "488, 136 authentication of the MIKEY-SAKKE I_MESSAGE failed, 488",
        "407, credentials, 480"
    })
    void theCalleesRefusalReachesTheCaller(int status, String warning, int passedOn) {
        bob.ringing();
        Line call = ann.privately("bob");

        bob.invitation()
                .invitation
                .reply(SipResponse.of(status).with("Warning", "399 mcptt.example.org \"" + warning + '"'));

        assertThat(call.outcome()).isEqualTo(passedOn + " " + warning);
    }

    @Test
    void aCallThatIsNotAnsweredIsGivenUp() {
        bob.ringing();
        Line call = ann.privately("bob");
        seconds(29.9);
        assertThat(call.opening.isAnswered()).isFalse();

        seconds(0.1);

        assertThat(call.outcome()).isEqualTo("480 the called user did not answer");
        assertThat(bob.invitation().invitation.cancelled).isTrue();
    }

    @Test
    void withoutFloorControlBothTalkAtOnceUntilItsOwnLimit() {
        limits(
                "<hang-time>PT5S</hang-time><max-duration-without-floor-control>PT60S</max-duration-without-floor-control>");
        Line call = withoutFloorControl();

        assertThat(bob.invitation().invitation.body()).doesNotContain("m=application");
        assertThat(relay.duplex).isTrue();
        seconds(59.9);
        assertThat(call.wasHungUp()).isFalse();
        assertThat(bob.invitation().floorMessages()).isEmpty();
        seconds(0.1);
        assertThat(List.of(call, bob.invitation())).allMatch(Line::wasHungUp);
    }

    @Test
    void aCalleeWithoutFloorControlMakesTheCallFullDuplex() {
        bob.ringing();
        Line call = ann.privately("bob");

        bob.invitation()
                .invitation
                .reply(bob.invitation()
                        .acceptance()
                        .withBody(Texts.body(
                                "application/sdp",
                                Texts.sdp(50_000, "").replace("m=application 50002", "m=application 0"))));

        assertThat(call.ack().opening.body()).contains("m=application 0 ");
        assertThat(relay.duplex).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"hang-time, 7", "max-duration-with-floor-control, 20"})
    void aCallWithFloorControlEndsAtItsLimits(String element, int limit) {
        limits("<" + element + ">PT" + limit + "S</" + element + ">");
        Line call = ann.privately("bob");

        seconds(limit - 0.1);
        assertThat(call.wasHungUp()).isFalse();
        seconds(0.1);
        assertThat(List.of(call, bob.invitation())).allMatch(Line::wasHungUp);
    }

    @ParameterizedTest
    @ValueSource(strings = {"t=0 0\r\n", "a=rtpmap:99 AMR-WB/16000\r\n"})
    void keysPassUnchangedAtTheirLevelAndTheVoiceIsLeftAlone(String after) {
        ann.call(ann.privateInvite(Texts.sdp(nextNumber(), "").replace(after, after + KEY), "bob"));

        assertThat(bob.invitation().invitation.body())
                .containsOnlyOnce("key-mgmt")
                .contains(KEY + (after.startsWith("t=") ? "m=audio" : "m=application"));
        assertThat(relay.opaque).hasSize(2);
    }

    @Test
    void aCallerMayBeAnonymousAndCannotPoseAsAnother() {
        ann.with("Privacy", "id").privately("bob");
        assertThat(bob.invitation().invitation.body())
                .contains("@anonymous.invalid")
                .doesNotContain("ann@");
        bob.invitation().hangUp();

        Phone cat = privateCaller("cat");
        cat.call(cat.request("INVITE", SipUri.parse("sip:private-call@mcptt.example.org"))
                .withBody(Texts.multipart(
                        "application/sdp",
                        Texts.sdp(nextNumber(), ""),
                        Texts.INFO,
                        Texts.info(Texts.call("private", "ann") + Texts.uri("mcptt-calling-user-id", "ann")),
                        StandingLine.LISTS,
                        Texts.list("bob"))));
        assertThat(bob.invitation().invitation.body()).contains(Texts.uri("mcptt-calling-user-id", "cat"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ann | allow-private-call               | Subject          | none   | 403 107 user not authorised to make private calls
            ann | allow-automatic-commencement     | Answer-Mode      | Auto   | 403 125 user not authorised to make private call with automatic commencement
            ann | allow-manual-commencement        | Answer-Mode      | Manual | 403 126 user not authorised to make private call with manual commencement
            bob | allow-private-call-participation | Subject          | none   | 403 127 user not authorised to be called in private call
            ann | allow-force-auto-answer          | Priv-Answer-Mode | Auto   | 403 143 not authorised to force auto answer
            ann | allow-private-call-to-any-user   | Subject          | none   | 403 144 user not authorised to call this particular user
            """)
    void eachPermissionIsNeededOnDemandAndByRefer(
            String who, String action, String field, String value, String refusal) {
        privateCaller(who, action);
        StandingLine session = new StandingLine(ann);

        Exchange refer = session.refer(
                StandingLine.target("bob", "<session-type>private</session-type>", "", '&' + field + '=' + value));

        assertThat(ann.with(field, value).privately("bob").outcome()).isEqualTo(refusal);
        assertThat(who.equals("ann") ? refer.outcome() : session.told().get(0).replace("Disconnect", "403"))
                .isEqualTo(refusal);
        assertThat(bob.invitations).isEmpty();
    }

    @Test
    void aUserOnThePrivateCallListMayBeCalled() {
        site.profile(
                "ann",
                4,
                8,
                Site.actions("allow-private-call=true")
                        + "<Common><PrivateCall><PrivateCallList><PrivateCallURI><uri-entry>sip:bob@MCPTT.example.org</uri-entry></PrivateCallURI></PrivateCallList></PrivateCall></Common>");
        privateCaller("cat");

        assertThat(ann.privately("cat").outcome()).startsWith("403 144");
        assertThat(ann.privately("bob").outcome()).isEqualTo("200");
    }

    @Test
    void theCalleeMustBeOneKnownOtherUser() {
        String sdp = Texts.sdp(nextNumber(), "");

        assertThat(List.of(ann.privateInvite(sdp), ann.privateInvite(sdp, "bob", "cat"), ann.invite("private", "bob")))
                .extracting(invite -> send(invite).outcome())
                .containsOnly("403 145 unable to determine called party");
        assertThat(ann.privately("nobody").outcome()).startsWith("404 141");
        assertThat(ann.privately("ann").outcome()).startsWith("403 144");
    }

    @Test
    void aUserInAPrivateCallIsBusyBothWaysUnlessTheLimitIsRaised() {
        Phone cat = privateCaller("cat");
        ann.privately("bob");

        assertThat(List.of(cat.privately("bob"), ann.privately("cat")))
                .extracting(Line::outcome)
                .containsOnly("486 124 maximum number of private calls reached");

        configure("call.max-private-calls", "2");
        assertThat(cat.privately("bob").outcome()).isEqualTo("200");
    }

    @Test
    void aRestartedRadioReplacesItsOwnCall() {
        Line stale = ann.privately("bob");

        assertThat(ann.privately("bob").outcome()).isEqualTo("200");
        assertThat(List.of(stale, bob.invitations.get(0))).allMatch(Line::wasHungUp);
        assertThat(bob.invitation().wasHungUp()).isFalse();
    }

    @Test
    void barringAUserEndsTheCall() {
        Line call = ann.privately("bob");

        site.profile("bob", 4, 8, "<Status>false</Status>");

        assertThat(call.wasHungUp()).isTrue();
    }

    @Test
    void theStandardCatalogueWordsEveryReason() {
        assertThat(Reason.values())
                .allMatch(reason -> new StandardWarnings().find(reason).isPresent());
    }
}
