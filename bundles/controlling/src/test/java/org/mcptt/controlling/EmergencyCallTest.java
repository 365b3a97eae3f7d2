package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.StandingLine;
import org.mcptt.testkit.Texts;
import org.mcptt.warnings.draft.DraftWarnings;

/** TS 24.379 clause 10.1.2.4.1, for group, private and broadcast calls. */
class EmergencyCallTest extends EmergencyRig {
    private List<Long> indicators(Line line) {
        return relay.sentByPort.remove(line.voicePort).stream()
                .flatMap(message -> message.get(FloorMessage.Field.FLOOR_INDICATOR).stream())
                .distinct()
                .toList();
    }

    @Test
    void anEmergencyJoinReinvitesTheJoinedInvitesTheRestAndPreEmpts() {
        Line talker = bob.chat("yard");
        responder("dan").chat("yard");
        talker.press();
        ann.floorTerms = "mc_implicit_request";

        Line call = call(ann.with("Resource-Priority", "ets.0, MCPTTP.15"), "yard", EMERGENCY);

        assertThat(gist(call.opening.body())).isEqualTo("emergency=true");
        assertThat(call.all("UPDATE")).isEmpty();
        assertThat(gist(talker.last("INVITE"))).isEqualTo("ann emergency=true / mcpttp.15");
        assertThat(gist(cat.invitation().invitation)).isEqualTo("ann emergency=true / mcpttp.15");
        assertThat(cat.invitation().invitation.body()).contains("<session-type>chat<");
        assertThat(talker.floorMessages()).contains("REVOKE 4");
        talker.release();
        assertThat(call.isRelayed()).isTrue();
        assertThat(indicators(cat.invitation())).containsExactly(0x1000L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"yard", "fire"})
    void theFirstInACallMayTalkAtOnceAndNobodyOrdinaryPreEmpts(String group) {
        ann.floorTerms = "mc_implicit_request";

        Line call = call(ann, group, EMERGENCY);
        bob.invitation().press();

        assertThat(call.isRelayed()).isTrue();
        assertThat(bob.invitation().floorMessages()).endsWith("TAKEN ann", "DENY 1");
        assertThat(List.of(bob, cat)).allMatch(member -> member.invitations.size() == 1);
    }

    @Test
    void anUpgradeProtectsTheTalkerASecondUserIsAnnouncedAndACancelReachesEveryone() {
        Line first = ann.chat("yard");
        Line chief = bob.chat("yard");
        first.press();
        reinvite(first, EMERGENCY);
        chief.press();
        assertThat(chief.floorMessages()).endsWith("DENY 1");

        reinvite(cat.invitation(), EMERGENCY);
        reinvite(cat.invitation(), EMERGENCY);
        assertThat(List.of(told(ann), told(bob), told(cat)))
                .containsExactly(List.of("cat emergency=true"), List.of("cat emergency=true"), List.of());
        assertThat(chief.all("INVITE")).hasSize(1);
        cat.invitation().hangUp();

        reinvite(chief, NO_EMERGENCY);
        assertThat(gist(first.last("INVITE"))).isEqualTo("bob emergency=false / mcpttp.4");
        assertThat(told(cat)).containsExactly("bob emergency=false");
        assertThat(chief.last("UPDATE").header("Resource-Priority")).isEqualTo("mcpttp.4");
        first.floorMessages();
        chief.press();
        assertThat(indicators(first)).containsExactly(0x8000L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"yard", "fire"})
    void aWrongResourcePriorityIsCorrectedOnceTheAnswerIsAcknowledged(String group) {
        site.service("<emergency-resource-priority><resource-priority-namespace>mcpttq</resource-priority-namespace>"
                + "<resource-priority-priority>9</resource-priority-priority></emergency-resource-priority>");
        ann.floorTerms = "mc_implicit_request;mc_granted";
        Line call = ann.open(ann.invite(Phone.PARTICIPATING, Texts.call(typeOf(group), group) + EMERGENCY)
                .with("Resource-Priority", "mcpttp.15"));
        assertThat(call.outcome()).isEqualTo("200");
        assertThat(call.received).isEmpty();

        call.ack();

        assertThat(call.last("UPDATE").header("Resource-Priority")).isEqualTo("mcpttq.9");
        assertThat(call.last("UPDATE").body()).contains("m=audio").doesNotContain("mc_granted", "mc_implicit");
        assertThat(bob.invitation().invitation.header("Resource-Priority")).isEqualTo("mcpttq.9");
    }

    @Test
    void anOrdinaryCallCannotKeepAnEmergencyPriority() {
        assertThat(ann.with("Resource-Priority", "mcpttp.15")
                        .chat("yard")
                        .last("UPDATE")
                        .header("Resource-Priority"))
                .isEqualTo("mcpttp.4");
    }

    @Test
    void tng2EndsTheStateAndTheMaximumDurationWaitsForIt() {
        site.service("<emergency-call><group-time-limit>PT100S</group-time-limit></emergency-call>");
        groups(Site.setting("on-network-maximum-duration", "PT20S"));
        Line call = call(ann, "yard", EMERGENCY + ALERT);
        seconds(99.9);
        assertThat(call.all("INVITE")).isEmpty();

        seconds(0.1);

        assertThat(gist(call.last("INVITE"))).isEqualTo("ann emergency=false / mcpttp.4");
        assertThat(reading("emergency_alerts")).isOne();
        seconds(20);
        assertThat(call.wasHungUp()).isTrue();
    }

    @Test
    void imminentPerilRanksBetweenAnOrdinaryCallAndAnEmergency() {
        Line peril = call(cat, "yard", PERIL);
        assertThat(gist(ann.invitation().invitation)).isEqualTo("cat imminentperil=true / mcpttp.12");
        peril.press();
        bob.invitation().press();
        assertThat(indicators(bob.invitation())).containsExactly(0x0800L);

        reinvite(ann.invitation(), EMERGENCY);
        ann.invitation().press();

        assertThat(gist(peril.last("INVITE"))).isEqualTo("ann emergency=true imminentperil=false / mcpttp.15");
        assertThat(peril.floorMessages()).endsWith("REVOKE 4");
        assertThat(reinvite(peril, PERIL).status()).isEqualTo(200);
        assertThat(reinvite(peril, Texts.flag("imminentperil-ind", false)).status())
                .isEqualTo(200);
        assertThat(reading("groups_in_emergency")).isOne();
    }

    @Test
    void imminentPerilNeedsItsOwnPermissionsAndHasItsOwnLimit() {
        responder("bob", "allow-imminent-peril-call", "allow-cancel-imminent-peril");
        groups(Site.setting("on-network-in-progress-imminent-peril-state-cancellation-timeout", "PT50S"));
        assertThat(call(bob, "yard", PERIL).outcome()).startsWith("403 100");
        Line call = call(ann, "yard", PERIL);
        String cancel = Texts.flag("imminentperil-ind", false);

        assertThat(gist(reinvite(bob.invitation(), cancel).body()))
                .isEqualTo("emergency=false alert=false imminentperil=true");
        assertThat(reinvite(call, cancel).status()).isEqualTo(200);
        assertThat(gist(bob.invitation().last("INVITE"))).isEqualTo("ann imminentperil=false / mcpttp.4");
        reinvite(call, PERIL);
        seconds(50);
        assertThat(reading("groups_in_imminent_peril")).isZero();
    }

    @Test
    void noLimitOrAbsentMemberStandsInAnEmergencysWay() {
        groups(Site.setting("on-network-minimum-number-to-start", 2)
                + Site.setting("on-network-minimum-number-of-affiliated-members", 9));
        ann.affiliate("yard");
        cat.ringing();
        Stream.of(ann, bob).forEach(busy -> busy.chat("yard"));
        assertThat(call(ann, "fire", "").outcome()).startsWith("486 103");

        assertThat(call(ann, "fire", EMERGENCY).outcome()).isEqualTo("200");

        assertThat(ann.status()).contains("fire affiliated");
        assertThat(bob.invitations).hasSize(1);
    }

    @Test
    void aFullGroupStillTakesAUserInEmergency() {
        groups(Site.setting("on-network-max-participant-count", 1));
        bob.chat("yard");

        assertThat(List.of(
                        call(ann, "yard", "").opening.status(),
                        call(ann, "yard", EMERGENCY).opening.status()))
                .containsExactly(486, 200);
    }

    @Test
    void aRadioThatRangThroughTheChangeIsToldOnAnswering() {
        cat.ringing();
        reinvite(ann.prearranged("fire"), EMERGENCY);

        assertThat(gist(cat.invitation().answer().last("INVITE"))).isEqualTo("ann emergency=true / mcpttp.15");
        assertThat(cat.invitations).hasSize(1);
    }

    @Test
    void aRadioThatRefusesTheReinviteStaysInTheCall() {
        Line old = bob.chat("yard");
        bob.silent = true;
        call(ann, "yard", EMERGENCY);

        old.last("INVITE").reply(SipResponse.of(488));

        assertThat(old.wasHungUp()).isFalse();
    }

    @Test
    void theStateAndItsTimerOutliveACrashAndTheNextCallGathersEveryoneAgain() {
        groups(Site.setting("on-network-in-progress-emergency-state-cancellation-timeout", "PT100S"));
        call(ann, "yard", EMERGENCY);
        seconds(10);

        crashAndRestartAfter(40);
        Line again = call(ann, "yard", EMERGENCY);

        assertThat(bob.invitations).hasSize(2);
        seconds(49.9);
        assertThat(reading("groups_in_emergency")).isOne();
        seconds(0.1);
        assertThat(gist(again.last("INVITE"))).startsWith("ann emergency=false");
    }

    @Test
    void aTimerThatRanOutWhileTheServerWasDownEndsTheState() {
        groups(Site.setting("on-network-in-progress-emergency-state-cancellation-timeout", "PT100S"));
        call(ann, "fire", EMERGENCY);

        crashAndRestartAfter(200);
        seconds(0.01);

        assertThat(told(bob)).containsExactly("ann emergency=false");
    }

    @Test
    void anEmergencyReferTakesTheSessionFromItsCallAndMembersLearnOfItInTheirs() {
        StandingLine caller = new StandingLine(ann).start("chat", "yard");
        StandingLine member = new StandingLine(bob);

        caller.refer(StandingLine.target("fire", "<session-type>prearranged</session-type>" + EMERGENCY, "", ""));
        member.connected();

        assertThat(caller.told()).containsExactly("Disconnect", "Connect prearranged 1/2 fire");
        assertThat(caller.line.last("UPDATE").header("Resource-Priority")).isEqualTo("mcpttp.15");
        assertThat(gist(member.line.last("INVITE"))).isEqualTo("ann emergency=true / mcpttp.15");
        caller.acknowledge(0);
    }

    @Test
    void aCallOnASessionIsUpgradedAndCancelledInTheSessionsDialog() {
        responder("ann", "allow-cancel-group-emergency");
        StandingLine own = new StandingLine(ann);
        assertThat(reinvite(own.line, EMERGENCY).outcome()).startsWith("404 137");
        own.start("chat", "yard");
        StandingLine other = new StandingLine(bob).start("chat", "yard");
        ann.floorTerms = "mc_implicit_request";

        assertThat(reinvite(own.line, EMERGENCY).body()).contains("m=audio");
        assertThat(own.line.isRelayed()).isTrue();
        assertThat(gist(other.line.last("INVITE"))).isEqualTo("ann emergency=true / mcpttp.15");
        Exchange refused = reinvite(own.line, NO_EMERGENCY);
        assertThat(refused.outcome() + ' ' + gist(refused.body())).matches("403 133 .* emergency=true .*");
        reinvite(other.line, NO_EMERGENCY);
        assertThat(gist(own.line.last("INVITE"))).isEqualTo("bob emergency=false / mcpttp.4");
    }

    @Test
    void aRefusedEmergencyReferComesBackAsDisconnect() {
        groups("", "allow-MCPTT-emergency-call");
        StandingLine session = new StandingLine(ann);

        session.refer(StandingLine.target("yard", "<session-type>chat</session-type>" + EMERGENCY + ALERT, "", ""));

        assertThat(session.told()).singleElement().asString().startsWith("Disconnect 129 ");
        assertThat(told(bob)).containsExactly("ann alert=true");
    }

    private Line privateEmergency(Phone from, String callee) {
        return from.call(from.request("INVITE", Phone.PARTICIPATING)
                .withBody(Texts.multipart(
                        "application/sdp",
                        Texts.sdp(nextNumber(), ""),
                        Texts.INFO,
                        Texts.info("<session-type>private</session-type>" + EMERGENCY + ALERT),
                        StandingLine.LISTS,
                        Texts.list(callee),
                        LOCATION,
                        REPORT)));
    }

    @Test
    void anEmergencyPrivateCallReachesABusyUserAndEndsItsStateInTime() {
        site.service(
                "<emergency-call><private-cancel-timeout>PT20S</private-cancel-timeout></emergency-call>"
                        + "<private-call><max-duration-with-floor-control>PT5S</max-duration-with-floor-control></private-call>");
        cat.privately("bob");

        Line call = privateEmergency(ann, "bob");

        assertThat(gist(bob.invitation().invitation)).isEqualTo("ann emergency=true alert=true / mcpttp.15");
        assertThat(bob.invitation().invitation.body()).contains("4800000");
        assertThat(indicators(call)).containsExactly(0x1000L);
        seconds(20);
        assertThat(gist(call.last("INVITE"))).isEqualTo("bob emergency=false / mcpttp.4");
        assertThat(call.wasHungUp()).isFalse();
    }

    @Test
    void aPrivateCallIsUpgradedAndCancelledByThoseWhoMay() {
        responder("bob", "allow-emergency-private-call", "allow-cancel-private-emergency-call");
        assertThat(gist(privateEmergency(bob, "ann").opening.body())).isEqualTo("emergency=false");
        Line call = ann.privately("bob");
        bob.invitation().press();
        assertThat(reinvite(bob.invitation(), EMERGENCY).outcome()).startsWith("403 100");

        reinvite(call, EMERGENCY);
        call.press();

        assertThat(bob.invitation().floorMessages()).endsWith("REVOKE 4");
        assertThat(reinvite(bob.invitation(), NO_EMERGENCY).outcome()).startsWith("403 133");
        reinvite(call, NO_EMERGENCY);
        assertThat(bob.invitation().all("INVITE"))
                .extracting(EmergencyRig::gist)
                .containsExactly("ann emergency=true alert=false / mcpttp.15", "ann emergency=false / mcpttp.4");
    }

    @Test
    void inABroadcastOnlyTheInitiatorTalksAndNobodySubscribes() {
        String broadcast = "<broadcast-ind>true</broadcast-ind>";
        assertThat(call(ann, "yard", broadcast).outcome()).startsWith("403 150");
        Line call = call(ann, "fire", broadcast);
        Line listener = bob.invitation();

        listener.press();
        call.press();

        assertThat(listener.invitation.body()).contains(broadcast);
        assertThat(listener.floorMessages()).containsExactly("IDLE", "DENY 5", "TAKEN ann");
        assertThat(indicators(cat.invitation())).containsExactly(0x4000L);
        assertThat(listener.subscribe("fire", 60).outcome())
                .isEqualTo("480 105 subscription not allowed in a broadcast group call");
        engines().forEach(each -> each.services.catalogues.add(new DraftWarnings(), 10));
        assertThat(listener.subscribe("fire", 60).outcome()).startsWith("480 100 ");
        call.hangUp();
        assertThat(listener.wasHungUp()).isTrue();
    }

    @Test
    void aListenerToABroadcastMayTalkInAnEmergency() {
        call(ann, "fire", "<broadcast-ind>true</broadcast-ind>");

        reinvite(cat.invitation(), EMERGENCY);
        cat.invitation().press();

        assertThat(cat.invitation().isRelayed()).isTrue();
    }
}
