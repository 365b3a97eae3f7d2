package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.StandingLine;
import org.mcptt.testkit.Texts;

/** Whatever has come between a member and a group's emergency, the member is told and brought in. */
class EmergencyRecoveryTest extends EmergencyRig {
    private static void assertHears(Line listener, Line talker) {
        listener.floorMessages();
        talker.press();
        assertThat(talker.isRelayed()).isTrue();
        assertThat(listener.floorMessages()).contains("TAKEN " + talker.phone.name);
        assertThat(listener.wasHungUp()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNewCallInvitesEveryoneThoughTheStateWasNeverCancelled(boolean restart) {
        Line first = call(ann, "yard", EMERGENCY);
        if (restart) {
            crashAndRestartAfter(5);
        } else {
            List.of(bob.invitation(), cat.invitation(), first).forEach(Line::hangUp);
        }
        bob.chat("yard");
        Line again = call(ann, "yard", EMERGENCY);

        assertThat(cat.invitations).hasSize(2);
        assertHears(cat.invitation(), again);
    }

    @ParameterizedTest
    @ValueSource(strings = {"yard", "fire"})
    void aFullGroupKeepsAMemberWhoAnswers(String group) {
        groups(Site.setting("on-network-max-participant-count", 2));
        Line call = call(ann, group, EMERGENCY);

        assertHears(cat.invitation(), call);
        assertThat(bob.invitation().wasHungUp()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"481, 0", "500, 2", "0, 5"})
    void aRadioThatHasForgottenItsDialogIsInvitedAfresh(int status, int withinSeconds) {
        Line forgotten = bob.chat("yard");
        bob.silent = true;
        Line call = call(ann, "yard", EMERGENCY);
        if (status > 0) {
            forgotten.last("INVITE").reply(SipResponse.of(status));
        }
        seconds(withinSeconds);

        assertThat(gist(bob.invitation().invitation)).startsWith("ann emergency=true");
        assertHears(bob.invitation(), call);
    }

    @Test
    void anInvitationFromBeforeARestartIsNotWaitedOut() {
        Phone dan = subscriber("dan", "yard").ringing();
        dan.register("good-dan", Phone.FOREVER);
        call(ann, "yard", EMERGENCY);
        Line outdated = dan.invitation();
        dan.register("good-dan", Phone.FOREVER);
        seconds(5);

        assertThat(outdated.invitation.cancelled).isTrue();
        assertThat(dan.invitations).hasSize(2);
    }

    @Test
    void aRingingMemberIsToldOfAnUpgrade() {
        cat.ringing();
        Line call = ann.prearranged("fire");
        reinvite(call, EMERGENCY);
        assertThat(told(cat)).containsExactly("ann emergency=true");

        assertThat(gist(cat.invitation().answer().last("INVITE"))).startsWith("ann emergency=true");
    }

    @Test
    void aUserWhoHangsUpIsLeftAloneUntilTheNextEmergency() {
        call(ann, "yard", EMERGENCY);
        cat.invitation().hangUp();
        seconds(100);
        assertThat(cat.invitations).hasSize(1);

        reinvite(bob.invitation(), EMERGENCY);
        assertThat(cat.invitations).hasSize(2);
    }

    @Test
    void aLegThatTheCoreEndsIsNoHangingUp() {
        call(ann, "yard", EMERGENCY);
        Line lost = cat.invitation();
        lost.send(lost.request("BYE").with("Reason", "RELEASE_CAUSE;cause=3;text=\"Media bearer loss\""));
        seconds(1);

        assertThat(cat.invitations).hasSize(2);
    }

    @Test
    void aRequestThatOvertakesItsOwn200DoesNotLeaveADeadLeg() {
        cat.ringing();
        call(ann, "yard", EMERGENCY);
        Line early = cat.invitation();
        assertThat(reinvite(early, EMERGENCY).status()).isEqualTo(491);

        assertThat(early.hangUp().status()).isEqualTo(200);
        assertThat(early.invitation.cancelled).isTrue();
    }

    @Test
    void anAlertGoesOutThoughItsCallIsRefused() {
        responder("ann", "allow-cancel-group-emergency");
        Line call = call(ann, "yard", EMERGENCY);
        assertThat(reinvite(call, NO_EMERGENCY + ALERT).outcome()).startsWith("403 133");
        assertThat(told(bob)).containsExactly("ann alert=true");

        cat.invitation().hangUp();
        site.profile("cat", 1, 1, Site.actions("allow-activate-emergency-alert=true"), "fire");
        assertThat(call(cat, "yard", ALERT).outcome()).startsWith("486 102");
        assertThat(told(bob)).containsExactly("cat alert=true");

        responder("dan");
        site.group(
                "fire",
                Site.PREARRANGED,
                Site.actions(
                                "allow-MCPTT-emergency-alert=true",
                                "allow-MCPTT-emergency-call=true",
                                "join-handling=true")
                        .replaceAll("</?cp:ruleset>", ""),
                "bob",
                "dan");
        assertThat(call(phone("dan"), "fire", EMERGENCY + ALERT).outcome()).startsWith("403 119");
        assertThat(told(bob)).containsExactly("dan alert=true");
    }

    @ParameterizedTest
    @ValueSource(ints = {400, 404, 408, 480, 486, 500, 503, 504, 603})
    void anAlertAndItsCancellationAreRepeatedUntilTheyAreAccepted(int status) {
        for (String indication : List.of(ALERT, NO_ALERT)) {
            bob.messageStatus = status;
            message(ann, "yard", indication);
            List<String> first = told(bob);
            bob.messageStatus = 200;
            seconds(25);
            assertThat(told(bob)).hasSize(1).isEqualTo(first);

            seconds(100);
            assertThat(told(bob)).isEmpty();
        }
    }

    @Test
    void aCancellationIsStillDeliveredAfterARestart() {
        message(ann, "yard", ALERT);
        bob.messageStatus = 504;
        message(ann, "yard", NO_ALERT);
        told(bob);
        bob.messageStatus = 200;
        crashAndRestartAfter(5);
        seconds(3);

        assertThat(told(bob)).contains("ann alert=false").doesNotContain("ann alert=true");
    }

    @Test
    void aCallThatNobodyAnswersTellsItsCallerThatTheStateStands() {
        Line call = call(ann, "fire", EMERGENCY + ALERT);
        call.hangUp();
        List.of(bob, cat).forEach(member -> member.ringing().invitation().hangUp());
        Line unanswered = call(ann, "fire", EMERGENCY);
        List.of(bob, cat).forEach(member -> member.invitation().invitation.reply(SipResponse.of(480)));

        assertThat(unanswered.outcome()).startsWith("480");
        assertThat(gist(unanswered.opening.body())).contains("emergency=true", "alert=true");
    }

    @Test
    void aReinviteCancelsAnAlertButAnUpgradeWithoutOneDoesNot() {
        Line call = ann.chat("yard");
        message(ann, "yard", ALERT);
        told(bob);
        reinvite(call, EMERGENCY + NO_ALERT);
        assertThat(told(bob)).isEmpty();

        assertThat(reinvite(call, NO_ALERT).status()).isEqualTo(200);
        assertThat(told(bob)).containsExactly("ann alert=false");
    }

    @Test
    void aRefusedAlertOnAnAcceptedEmergencyIsExplainedByInfo() {
        responder("ann", "allow-activate-emergency-alert");
        Line call = call(ann, "yard", EMERGENCY + ALERT);

        assertThat(call.opening.status()).isEqualTo(200);
        assertThat(Texts.found(
                        "\"(\\d+) ",
                        call.opening.response().headers().values("Warning").toString()))
                .containsExactly("132", "149");
        assertThat(call.last("INFO").header("Info-Package")).isEqualTo("g.3gpp.mcptt-info");
        assertThat(gist(call.last("INFO").body())).isEqualTo("emergency=true alert=false");
        assertThat(told(bob)).isEmpty();
    }

    @Test
    void aCancellationThatEndsTheCallIsAnsweredBeforeTheBye() {
        bob.ringing();
        Line call = call(ann, "fire", EMERGENCY);
        bob.invitation().invitation.reply(SipResponse.of(504));
        cat.invitation().hangUp();
        assertThat(call.wasHungUp()).isFalse();

        assertThat(reinvite(call, NO_EMERGENCY).status()).isEqualTo(200);
        assertThat(call.wasHungUp()).isTrue();
    }

    @Test
    void anEmergencyPrivateCallRingsEveryRadioOfItsUser() {
        site.bind("pager", "bob", "auto");
        Phone pager = phone("pager").ringing();
        bob.ringing();
        SipRequest invite = ann.request("INVITE", Phone.PARTICIPATING)
                .withBody(Texts.multipart(
                        "application/sdp",
                        Texts.sdp(nextNumber(), ann.floorTerms),
                        Texts.INFO,
                        Texts.info("<session-type>private</session-type>" + EMERGENCY),
                        StandingLine.LISTS,
                        Texts.list("bob")));
        Line call = ann.open(invite);
        pager.invitation().invitation.reply(SipResponse.of(480));
        assertThat(call.opening.isAnswered()).isFalse();

        bob.invitation().answer();
        assertThat(call.ack().outcome()).isEqualTo("200");
    }

    @Test
    void whatChangedJustBeforeACrashIsToldAgainOnceOlderRequestsHaveTimedOut() {
        message(cat, "yard", ALERT);
        seconds(60);
        message(ann, "yard", ALERT);
        told(bob);
        crashAndRestartAfter(5);
        seconds(3);
        assertThat(told(bob)).containsExactlyInAnyOrder("cat alert=true", "ann alert=true");

        seconds(100);
        assertThat(told(bob)).containsExactly("ann alert=true");
    }

    @Test
    void aCancellationReachesThoseWhoWereToldThoughTheGroupHasGone() {
        message(ann, "yard", ALERT);
        site.delete("groups/yard.xml");

        assertThat(message(ann, "yard", NO_ALERT).status()).isEqualTo(200);
        assertThat(told(bob)).containsExactly("ann alert=true", "ann alert=false");
    }

    @Test
    void aUsersOwnAlertReachesTheOtherRadioAndOneThatHasRestarted() {
        site.unbind("ann");
        ann.register("good-ann", Phone.FOREVER);
        Phone pager = phone("pager");
        pager.register("good-ann", Phone.FOREVER);
        message(ann, "yard", ALERT);
        assertThat(told(pager)).containsExactly("ann alert=true");
        assertThat(told(ann)).singleElement().asString().contains("rcvd");

        ann.register("good-ann", Phone.FOREVER);
        assertThat(told(ann)).containsExactly("ann alert=true");
    }

    @Test
    void anEmergencyWinsWhenReinvitesCross() {
        Line first = ann.chat("yard");
        Line crossing = bob.chat("yard");
        Line listener = cat.chat("yard");
        bob.silent = true;
        reinvite(first, Texts.flag("imminentperil-ind", true));
        Exchange upgrade = crossing.send(crossing.request("INVITE")
                .withBody(Texts.multipart(
                        "application/sdp",
                        Texts.sdp(crossing.voicePort, bob.floorTerms),
                        Texts.INFO,
                        Texts.info(EMERGENCY + ALERT))));
        bob.silent = false;
        crossing.last("INVITE").reply(SipResponse.of(491));
        assertThat(upgrade.status()).isEqualTo(200);
        crossing.ack();

        assertThat(gist(listener.last("INVITE"))).startsWith("bob emergency=true");
        assertThat(told(cat)).contains("bob alert=true");
        seconds(10);
        assertThat(gist(crossing.last("INVITE"))).contains("emergency=true");
        assertHears(listener, crossing);
    }
}
