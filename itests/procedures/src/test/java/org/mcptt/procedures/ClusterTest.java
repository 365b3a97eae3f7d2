package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.runtime.config.DrainTimes;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.FakeRelay;
import org.mcptt.testkit.FakeWire;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Members;
import org.mcptt.testkit.MemoryStore;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.StandingLine;
import org.mcptt.testkit.Texts;

class ClusterTest extends EmergencyRig {
    @Override
    protected boolean isClustered() {
        return true;
    }

    /** Every radio has been offered the ports that its leg has now. */
    private void assertMediaIsInStep(Line... lines) {
        for (Line line : lines) {
            String offer = line.all("INVITE").isEmpty()
                    ? line.opening == null ? line.invitation.body() : line.opening.body()
                    : line.last("INVITE").body();
            assertThat(offer)
                    .contains("m=audio "
                            + relay.open.get(relay.legAt(line.voicePort)).voicePort() + ' ');
            assertThat(line.wasHungUp()).isFalse();
        }
    }

    private void crash(Members.Member member) {
        member.crash();
        seconds(1);
    }

    @Test
    void aCallGoesOnWithAFreeFloorAndTheSameSubscriptionWhenItsOwnerDies() {
        Line talker = ann.chat("yard");
        Line listener = bob.chat("yard");
        Line roster = listener.subscribe("yard", 3600);
        talker.press();
        seconds(2);
        listener.floorMessages();
        crash(members.ownerOf("yard"));
        assertThat(talker.all("INVITE")).hasSize(1);
        assertMediaIsInStep(talker, listener);
        assertThat(listener.floorMessages()).startsWith("IDLE");
        seconds(1);
        assertThat(listener.floorMessages()).as("repeated, in case it was lost").startsWith("IDLE");
        listener.press();
        assertThat(listener.isRelayed()).isTrue();
        cat.chat("yard");
        seconds(1);
        assertThat(roster.rosters()).containsExactly("1 full +ann +bob", "2 full +ann +bob", "3 partial +cat");
    }

    @Test
    void aDrainMovesACallWithItsTalkerAndEndsNothing() {
        Line talker = ann.chat("yard");
        Line listener = bob.chat("yard");
        talker.press();
        Members.Member owner = members.ownerOf("yard");
        CompletableFuture<Boolean> emptied = owner.engine.drain.begin(new DrainTimes(Duration.ZERO, Duration.ZERO));
        seconds(2);
        assertThat(emptied).isCompletedWithValue(true);
        assertThat(owner.engine.readings())
                .containsEntry("mcptt_dialogs", 0L)
                .containsEntry("mcptt_cluster_shards", 0L);
        assertMediaIsInStep(talker, listener);
        assertThat(talker.isRelayed()).isTrue();
        owner.engine.drain.cancel();
        seconds(1);
        assertThat(members.ownerOf("yard")).isSameAs(owner);
        assertMediaIsInStep(talker, listener);
    }

    @Test
    void aTimerKeepsItsDeadline() {
        groups(Site.setting("on-network-maximum-duration", "PT20S"));
        Line line = ann.chat("yard");
        seconds(10);
        crash(members.ownerOf("yard"));
        seconds(8.9);
        assertThat(line.wasHungUp()).isFalse();
        seconds(0.2);
        assertThat(line.wasHungUp()).isTrue();
    }

    @Test
    void aRadioThatKeepsRefusingTheNewPortsIsHungUpOn() {
        Line stubborn = ann.chat("yard");
        Line other = bob.chat("yard");
        ann.silent = true;
        crash(members.ownerOf("yard"));
        for (int i = 1; i <= 6; i++) {
            assertThat(stubborn.all("INVITE")).hasSize(i);
            stubborn.last("INVITE").reply(SipResponse.of(488));
            seconds(0.4);
        }
        assertThat(stubborn.wasHungUp()).isTrue();
        assertMediaIsInStep(other);
    }

    @Test
    void nothingIsAcknowledgedBeforeItIsBackedUpButTheFloorDoesNotWait() {
        Line talker = ann.chat("yard");
        bob.chat("yard");
        members.grid.backupsStall = true;
        Line joining = cat.chat("yard");
        talker.press();
        seconds(1);
        assertThat(joining.opening.isAnswered()).isFalse();
        assertThat(talker.isRelayed()).isTrue();
        members.grid.backupsStall = false;
        seconds(0.1);
        assertThat(joining.ack().outcome()).isEqualTo("200");
    }

    /** Each round kills a member one step later, until the call is over before that step. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void anEmergencyCallReachesEveryoneWhicheverStepAMemberDiesAt(int victim) {
        int step = 0;
        for (boolean died = true; died; step += 2) {
            Members.Member member = members.all.get(victim);
            time.after(step, member::crash);
            Line caller = ann.open(ann.invite(Phone.PARTICIPATING, Texts.call("prearranged", "fire") + EMERGENCY));
            died = !member.alive;
            time.after(0, null);
            seconds(2);
            if (!caller.opening.isAnswered()) {
                assertThat(members.receiverOf(caller.opening))
                        .as("only a request that died unread is lost, at step %d", step)
                        .isSameAs(member);
                assertThat(reading("dialogs")).as("step %d", step).isZero();
                caller = ann.open(ann.invite(Phone.PARTICIPATING, Texts.call("prearranged", "fire") + EMERGENCY));
            }
            assertThat(caller.ack().outcome()).as("step %d", step).isEqualTo("200");
            seconds(5);
            assertThat(reading("groups_in_emergency")).isOne();
            assertMediaIsInStep(caller, bob.invitation(), cat.invitation());
            reinvite(caller, NO_EMERGENCY);
            List.of(caller, bob.invitation(), cat.invitation()).forEach(Line::hangUp);
            if (died) {
                members.restart(member);
            }
            seconds(2);
            assertThat(reading("dialogs")).as("step %d", step).isZero();
            List.of(ann, bob, cat).forEach(Phone::forgetLines);
        }
        assertThat(step).isGreaterThan(50);
    }

    @Test
    void aPrivateCallAndAPreEstablishedSessionOutliveEachMemberInTurn() {
        Line caller = ann.privately("bob");
        caller.ack();
        StandingLine session = new StandingLine(cat).start("chat", "yard");
        for (Members.Member member : List.copyOf(members.all)) {
            crash(member);
            members.restart(member);
            seconds(5);
        }
        assertThat(caller.all("INVITE")).isNotEmpty();
        assertMediaIsInStep(caller, bob.invitation());
        assertThat(session.line.last("INVITE").body())
                .contains("m=audio " + relay.open.get(session.leg()).voicePort() + ' ');
        assertThat(session.told()).isEmpty();
        assertThat(reading("calls")).isEqualTo(2);
        assertThat(session.leave().status()).isEqualTo(200);
    }

    @Test
    void aMinorityStopsServingAndHealingKeepsWhatTheMajorityAcknowledged() {
        Line line = ann.chat("yard");
        Members.Member cut = members.ownerOf("yard");
        cut.link.cutOff();
        seconds(1);
        assertThat(cut.engine.obstacles())
                .containsExactly("this member is in a minority: it sees 1 of the cluster's 3 members");
        assertThat(cut.legs).isEmpty();
        SipRequest invite = bob.invite("chat", "yard");
        Exchange refused = wire.expect(invite);
        cut.receive(refused.transaction(), invite);
        time.settle();
        assertThat(refused.status()).isEqualTo(503);
        assertThat(message(cat, "yard", ALERT).status()).isEqualTo(200);
        cut.link.heal();
        seconds(2);
        assertThat(cut.engine.obstacles()).isEmpty();
        assertThat(reading("emergency_alerts")).isOne();
        assertMediaIsInStep(line);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void anyTwoDisksBringBackSignInsAffiliationsAndAlertsButNothingThatWasUndone(int lost) {
        Phone dan = subscriber("dan");
        dan.signIn("dan");
        dan.affiliate("yard", "fire");
        message(bob, "yard", ALERT);
        seconds(2);
        Members.Member stale = members.all.get((lost + 1) % 3);
        crash(stale);
        dan.affiliate("fire");
        message(bob, "yard", NO_ALERT);
        message(ann, "fire", ALERT);
        seconds(2);
        members.up().forEach(Members.Member::crash);
        members.grid.forgetAll();
        members.restart(stale);
        members.restart(members.all.get((lost + 2) % 3));
        seconds(3);
        assertThat(dan.status()).isEqualTo("fire affiliated");
        assertThat(reading("emergency_alerts")).isOne();
        message(ann, "fire", NO_ALERT);
        assertThat(reading("emergency_alerts")).isZero();
        send(dan.settings("", "automatic", 0));
    }

    @Test
    void aSingleServersStoreIsMovedInByTheFirstStartWhichWaitsForEveryMember() {
        members.all.forEach(Members.Member::crash);
        members.all.forEach(member -> member.disk.kept.clear());
        members.grid.forgetAll();
        MemoryStore disk = members.all.get(2).disk;
        Members.Member alone = members.single(disk);
        Phone dan = subscriber("dan");
        dan.signIn("dan");
        dan.affiliate("yard");
        message(ann, "yard", ALERT);
        alone.crash();
        members.restart(members.all.get(0));
        Members.Member waiting = members.restart(members.all.get(1));
        seconds(5);
        assertThat(waiting.engine.obstacles())
                .singleElement()
                .asString()
                .contains("the first start needs every member");
        members.restart(members.all.get(2));
        seconds(3);
        assertThat(dan.status()).isEqualTo("yard affiliated");
        assertThat(reading("emergency_alerts")).isOne();
        send(dan.settings("", "automatic", 0));
        assertThat(newEngine(time, Map.of(), new FakeWire(time), new FakeRelay(), newDirectory(), disk)
                        .obstacles())
                .singleElement()
                .asString()
                .contains("it is a cluster's");
    }
}
