package org.mcptt.controlling;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Rig;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

/** How SDP, the group document and service.xml reach floor control (TS 24.380 clause 14). */
class FloorInCallsTest extends Rig {
    private static final String FIVE = "<gi:user-priority>5</gi:user-priority>";
    private static final String NINE = "<gi:user-priority>9</gi:user-priority>";

    private Phone ann;
    private Phone bob;

    @BeforeEach
    void fleet() {
        site.prearranged("fire", "", "ann" + FIVE, "bob" + NINE);
        site.chat("yard", "ann" + FIVE, "bob" + NINE);
        ann = user("ann", "fire");
        bob = user("bob", "fire");
    }

    private static String terms(String sdp) {
        return Texts.found("a=fmtp:MCPTT (.*?);?mc_floor_ssrc=\\d+", sdp).get(0);
    }

    private void service(String onNetwork) {
        site.write(
                "service.xml",
                "<service-configuration-info><service-configuration-params><on-network>" + onNetwork
                        + "</on-network></service-configuration-params></service-configuration-info>");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "mc_implicit_request;mc_granted | mc_granted;mc_implicit_request | GRANTED",
                "mc_implicit_request | mc_implicit_request | GRANTED",
                "mc_granted | '' | IDLE",
                "mc_queueing; mc_priority=200 | mc_queueing;mc_priority=5 | IDLE",
                "mc_priority=2 | mc_priority=2 | IDLE"
            })
    void theAnswerGrantsOnlyWhatWasOfferedAndIsAllowed(String offered, String answered, String firstMessage) {
        ann.floorTerms = offered;

        Line call = ann.prearranged("fire");

        assertThat(terms(call.opening.body())).isEqualTo(answered);
        assertThat(call.floorMessages()).containsExactly(firstMessage);
        assertThat(terms(bob.invitation().invitation.body())).isEqualTo("mc_queueing;mc_priority=9");
    }

    @Test
    void anImplicitRequestIsNotGrantedToALoneCallerOrOverATalker() {
        ann.floorTerms = "mc_implicit_request;mc_granted";
        Line alone = ann.chat("yard");
        assertThat(alone.floorMessages()).containsExactly("DENY 3", "IDLE");
        bob.chat("yard").press();

        Line again = ann.chat("yard");

        assertThat(List.of(alone, again)).noneMatch(line -> line.opening.body().contains("mc_granted"));
    }

    @Test
    void aRefreshThatRepeatsTheImplicitRequestIsNoNewPress() {
        ann.floorTerms = "mc_implicit_request;mc_granted";
        Line call = ann.prearranged("fire");
        call.release();

        assertThat(call.reoffer("INVITE", Texts.sdp(call.voicePort, ann.floorTerms))
                        .status())
                .isEqualTo(200);

        assertThat(relay.talkers.values()).allMatch(leg -> leg.isEmpty());
    }

    @ParameterizedTest
    @CsvSource({"mc_priority=255, REVOKE 4", "'', REVOKE 4", "mc_priority=5, GRANTED"})
    void priorityIsTheLowerOfTheDocumentsAndTheNegotiated(String bobsTerms, String talkersLastMessage) {
        bob.floorTerms = bobsTerms;
        Line talker = ann.prearranged("fire");
        talker.press();

        bob.invitation().press();

        assertThat(talker.floorMessages()).endsWith(talkersLastMessage);
    }

    @Test
    void aChangedDocumentChangesTheRunningFloor() {
        Line talker = ann.prearranged("fire");
        talker.press();

        site.prearranged("fire", "", "ann<gi:on-network-recvonly/>", "bob");
        talker.release();
        talker.press();

        assertThat(talker.floorMessages()).endsWith("REVOKE 3", "IDLE", "DENY 5");
    }

    @Test
    void timersAndCountersComeFromTheServiceConfiguration() {
        service("""
                <transmit-time><time-limit>PT7S</time-limit></transmit-time>
                <fc-timers-counters><T1-end-of-rtp-media>PT60S</T1-end-of-rtp-media><T3-stop-talking-grace>PT5S</T3-stop-talking-grace><T7-floor-idle>PT3S</T7-floor-idle>
                <T8-floor-revoke>PT2S</T8-floor-revoke><T20-floor-granted>PT0.5S</T20-floor-granted><C7-floor-idle>2</C7-floor-idle><C20-floor-granted>2</C20-floor-granted>
                <anyExt><T4-inactivity>PT11S</T4-inactivity></anyExt></fc-timers-counters>""");
        ann.floorTerms = "mc_implicit_request";
        Line call = ann.prearranged("fire");
        List<String> timeline = new ArrayList<>();

        for (int half = 0; half < 60 && !call.wasHungUp(); half++) {
            double now = half / 2.0;
            if (now == 5) {
                relay.listener.onVoice(relay.legAt(call.voicePort));
            }
            call.floorMessages().forEach(message -> timeline.add(now + " " + message));
            seconds(0.5);
            if (call.wasHungUp()) {
                timeline.add(now + 0.5 + " BYE");
            }
        }

        assertThat(timeline)
                .containsExactly(
                        "0.0 GRANTED",
                        "0.5 GRANTED",
                        "12.0 REVOKE 2",
                        "14.0 REVOKE 2",
                        "16.0 REVOKE 2",
                        "17.0 IDLE",
                        "20.0 IDLE",
                        "28.0 BYE");
    }

    @Test
    void aQueueDepthOfZeroSwitchesQueueingOff() {
        service("<floor-control-queue><depth>0</depth></floor-control-queue>");
        ann.floorTerms = "mc_queueing";

        assertThat(terms(ann.prearranged("fire").opening.body())).isEmpty();
    }

    @Test
    void theFloorIsKeptWhileTheRelayHearsTheTalker() {
        Line talker = ann.prearranged("fire");
        talker.press();
        relay.silence = Optional.of(Duration.ofMillis(20));
        seconds(20);
        assertThat(talker.isRelayed()).isTrue();

        relay.silence = Optional.of(Duration.ofSeconds(4));
        seconds(4);

        assertThat(relay.talkers.values()).allMatch(leg -> leg.isEmpty());
    }

    @Test
    void protectedMediaIsMarkedForTheRelayAndHoldShowsInTheRoster() {
        site.group("yard", Site.setting("protect-media", true), Site.MEMBERS_MAY, "ann");
        Line call = ann.chat("yard");

        call.reoffer("INVITE", Texts.sdp(call.voicePort, "").replace("c=IN IP4 192.0.2.1", "c=IN IP4 0.0.0.0"));

        assertThat(relay.opaque).containsExactly(relay.legAt(call.voicePort));
        assertThat(call.subscribe("yard", 0).last("NOTIFY").body()).contains("<status>on-hold</status>");
    }
}
