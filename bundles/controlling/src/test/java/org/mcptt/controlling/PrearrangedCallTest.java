package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.Delivery;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

/** TS 24.379 clauses 10.1.1, 6.3.3.3 and 6.3.8.1. */
class PrearrangedCallTest extends Rig {
    private static final String REQUIRED = "<gi:on-network-required/>";
    private static final String WAIT =
            Site.setting("on-network-timeout-for-acknowledgement-of-required-members", "PT5S");
    private static final String ABANDON = Site.setting(
            "on-network-action-upon-expiration-of-timeout-for-acknowledgement-of-required-members", "abandon");
    private static final String ABANDONED =
            "480 112 group call abandoned due to required group members not part of the group session";
    private static final String PROCEEDED = "200 111 group call proceeded without all required group members";
    private static final SipResponse DECLINE =
            SipResponse.of(480).with("Warning", "399 radio \"110 user declined the call invitation\"");

    private Phone ann;
    private Phone bob;
    private Phone cat;

    @BeforeEach
    void fleet() {
        site.prearranged("fire", "", "ann", "bob", "cat", "dan");
        ann = user("ann", "fire");
        bob = user("bob", "fire");
        cat = user("cat", "fire");
        user("dan");
    }

    @Test
    void theAffiliatedMembersAreInvitedAsTheClausesAsk() {
        Line call = ann.prearranged("fire");

        assertThat(call.outcome()).isEqualTo("200");
        assertThat(phone("dan").invitations).isEmpty();
        assertThat(ann.invitations).isEmpty();
        assertThat(cat.invitations).hasSize(1);
        Delivery invite = bob.invitation().invitation;
        assertThat(invite.request.uri()).hasToString("sip:bob@ims.example.org");
        assertThat(invite.header("Route")).isEqualTo("<sip:192.0.2.9;lr>");
        assertThat(invite.header("Contact"))
                .startsWith("<" + call.session() + ">")
                .contains(";isfocus", ";+g.3gpp.mcptt");
        assertThat(invite.header("Accept-Contact")).contains("+g.3gpp.mcptt;require;explicit", "+g.3gpp.icsi-ref=");
        assertThat(invite.request.headers().values("Supported"))
                .containsExactlyInAnyOrder("timer", "tdialog", "norefersub");
        assertThat(invite.header("Session-Expires")).isEqualTo("1800");
        assertThat(invite.header("Answer-Mode")).isEqualTo("Auto");
        assertThat(invite.body())
                .contains("<session-type>prearranged</session-type>" + Texts.uri("mcptt-request-uri", "bob")
                        + Texts.uri("mcptt-calling-user-id", "ann") + Texts.uri("mcptt-calling-group-id", "fire"));
        assertThat(bob.invitation().all("ACK")).hasSize(1);
    }

    @Test
    void withManualAnswerTheCallerWaitsForTheFirstToAnswer() {
        site.bind("bob", "bob", "manual");
        bob.ringing();
        cat.ringing();

        Line call = ann.prearranged("fire");
        seconds(10);
        assertThat(call.opening.isAnswered()).isFalse();
        assertThat(bob.invitation().invitation.header("Answer-Mode")).isEqualTo("Manual");
        bob.invitation().answer();
        assertThat(call.ack().outcome()).isEqualTo("200");

        call.press();
        assertThat(cat.invitation().answer().floorMessages()).containsExactly("TAKEN ann");
    }

    @Test
    void aMemberWhoDoesNotAnswerInTimeIsCancelledAndTheCallGoesOn() {
        site.prearranged("fire", Site.setting("on-network-hang-timer", "PT5M"), "ann", "bob", "cat");
        cat.ringing();
        Line call = ann.prearranged("fire");

        seconds(29);
        assertThat(cat.invitation().invitation.cancelled).isFalse();
        seconds(1);

        assertThat(cat.invitation().invitation.cancelled).isTrue();
        assertThat(call.wasHungUp()).isFalse();
        assertThat(relay.open).hasSize(2);
    }

    @Test
    void whenAllDeclineTheCallerIsToldSo() {
        bob.ringing();
        cat.ringing();
        Line call = ann.prearranged("fire");

        bob.invitation().invitation.reply(DECLINE);
        cat.invitation().invitation.reply(SipResponse.of(486));

        assertThat(call.outcome()).isEqualTo("480 110 user declined the call invitation");
    }

    @Test
    void withNobodyToInviteTheCallIsRefused() {
        site.prearranged("fire", "", "ann", "dan");

        assertThat(ann.prearranged("fire").outcome()).isEqualTo("480 no other affiliated member answered");
    }

    @Test
    void theCallerWaitsForTheRequiredMembers() {
        site.prearranged("fire", WAIT, "ann", "bob", "cat" + REQUIRED, "dan" + REQUIRED);
        cat.ringing();

        Line call = ann.prearranged("fire");
        seconds(4.9);
        assertThat(call.opening.isAnswered()).isFalse();
        cat.invitation().answer();

        assertThat(call.outcome())
                .as("dan is not affiliated, and so is not waited for")
                .isEqualTo("200");
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void withoutARequiredMemberTheDocumentDecides(boolean abandon, boolean declines) {
        site.prearranged("fire", WAIT + (abandon ? ABANDON : ""), "ann", "bob", "cat" + REQUIRED);
        cat.ringing();
        Line call = ann.prearranged("fire");

        if (declines) {
            cat.invitation().invitation.reply(DECLINE);
        } else {
            seconds(5);
        }

        assertThat(call.outcome()).isEqualTo(abandon ? ABANDONED : PROCEEDED);
        assertThat(bob.invitation().wasHungUp()).isEqualTo(abandon);
        assertThat(cat.invitation().invitation.cancelled).isEqualTo(abandon && !declines);
    }

    @Test
    void theMinimumNumberToStartIsAwaited() {
        site.prearranged("fire", Site.setting("on-network-minimum-number-to-start", 2), "ann", "bob", "cat");
        cat.ringing();
        Line call = ann.prearranged("fire");
        assertThat(call.opening.isAnswered()).isFalse();

        cat.invitation().invitation.reply(DECLINE);

        assertThat(call.outcome()).isEqualTo(ABANDONED);
    }

    @Test
    void aCallNeedsTheAffiliationsThatTheDocumentAsksFor() {
        site.prearranged(
                "fire", Site.setting("on-network-minimum-number-of-affiliated-members", 4), "ann", "bob", "cat", "dan");
        assertThat(ann.prearranged("fire").outcome()).isEqualTo(ABANDONED);

        site.prearranged("fire", "", "ann", "bob", "dan<gi:on-network-affiliation-to-group-required/>");
        assertThat(ann.prearranged("fire").outcome()).isEqualTo(ABANDONED);
        assertThat(bob.invitations).isEmpty();
    }

    @Test
    void aLateEntrantIsToldThatTheCallExistsAndARejoinerIsNot() {
        Line call = ann.prearranged("fire");
        cat.invitation().hangUp();

        Line late = cat.prearranged("fire");
        assertThat(late.outcome()).isEqualTo("200 123 MCPTT session already exists");
        assertThat(late.session()).isEqualTo(call.session());
        late.hangUp();

        assertThat(cat.call(cat.invite(call.session(), Texts.call("prearranged", "fire")))
                        .outcome())
                .isEqualTo("200");
        assertThat(bob.invitations).hasSize(1);
    }

    @Test
    void anEndedOrForgedSessionCannotBeRejoined() {
        Line ended = ann.prearranged("fire");
        ended.hangUp();
        bob.invitation().hangUp();
        ann.prearranged("fire");

        for (SipUri session : List.of(
                ended.session(),
                ended.session().with("gr", "A".repeat(48)),
                ended.session().with("gr", "x"))) {
            assertThat(cat.call(cat.invite(session, Texts.call("prearranged", "fire")))
                            .outcome())
                    .isEqualTo("404 137 the indicated group call does not exist");
        }
    }

    @Test
    void twoWhoCallAtOnceEndUpInOneCall() {
        bob.ringing();
        cat.ringing();
        Line first = ann.prearranged("fire");

        Line second = bob.prearranged("fire");

        assertThat(second.outcome()).isEqualTo("200 123 MCPTT session already exists");
        assertThat(first.ack().session()).isEqualTo(second.session());
        assertThat(bob.invitation().invitation.cancelled).isTrue();
    }

    @Test
    void theHangTimerCountsFromTheLastTalkBurst() {
        site.prearranged("fire", Site.setting("on-network-hang-timer", "PT10S"), "ann", "bob", "cat");
        Line call = ann.prearranged("fire");
        seconds(9);
        call.press();
        seconds(2);
        call.release();

        seconds(9.9);
        assertThat(call.wasHungUp()).isFalse();
        seconds(0.1);

        assertThat(List.of(call, bob.invitation(), cat.invitation())).allMatch(Line::wasHungUp);
    }

    @Test
    void theMaximumDurationEndsEvenABusyCall() {
        site.prearranged("fire", Site.setting("on-network-maximum-duration", "PT20S"), "ann", "bob");
        Line call = ann.prearranged("fire");
        seconds(19);
        call.press();
        assertThat(call.wasHungUp()).isFalse();

        seconds(1);

        assertThat(List.of(call, bob.invitation())).allMatch(Line::wasHungUp);
    }

    @Test
    void theCallOutlivesItsInitiatorButNotItsLastButOne() {
        ann.prearranged("fire").hangUp();
        assertThat(cat.invitation().wasHungUp()).isFalse();

        bob.invitation().hangUp();

        assertThat(cat.invitation().wasHungUp()).isTrue();
    }

    @Test
    void thoseWhoAnswerAFullCallAreLetGo() {
        site.prearranged("fire", Site.setting("on-network-max-participant-count", 2), "ann", "bob", "cat" + REQUIRED);

        assertThat(ann.prearranged("fire").outcome()).isEqualTo("200");

        assertThat(bob.invitation().wasHungUp()).isTrue();
        assertThat(cat.invitation().wasHungUp()).isFalse();
    }

    @Test
    void aMemberWhoseAnswerHasNoSpeechIsLetGo() {
        cat.ringing();
        ann.prearranged("fire");

        cat.invitation()
                .invitation
                .reply(SipResponse.of(200)
                        .with("Contact", cat.contact())
                        .withBody(Texts.body("application/sdp", "rubbish")));

        assertThat(cat.invitation().all("ACK")).hasSize(1);
        assertThat(cat.invitation().wasHungUp()).isTrue();
    }

    @Test
    void aMemberAtTheLimitOfCallsIsNotInvited() {
        site.chat("yard", "cat");
        site.profile("cat", 1, 8, "", "fire");
        cat.chat("yard");

        assertThat(ann.prearranged("fire").outcome()).isEqualTo("200");
        assertThat(cat.invitations).isEmpty();
    }

    @Test
    void unknownElementsOfTheCallersBodyReachTheMembers() {
        ann.call(
                ann.invite(
                        Phone.PARTICIPATING,
                        Texts.call("pre-arranged", "fire")
                                + "<x:incident xmlns:x=\"urn:example\" n=\"7\">A &amp; B</x:incident><mc-org>Station 9</mc-org>"));

        assertThat(bob.invitation().invitation.body())
                .containsPattern("mc-org[^>]*>Station 9</.*incident [^>]*n=\"7\"[^>]*>A &amp; B</");
    }

    @Test
    void withoutACoreARadioOfUnknownAddressIsNotInvited() {
        configure("sip.outbound-proxy", "");

        assertThat(ann.prearranged("fire").outcome()).isEqualTo("480 no other affiliated member answered");
        assertThat(bob.invitations).isEmpty();
    }
}
