package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mcptt.runtime.config.DrainTimes;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.StandingLine;

/** Emptying the server, and the limit on one user's requests. Neither stops an emergency. */
class DrainTest extends EmergencyRig {
    private static final String DRAINING = "503 the server is draining, and takes only emergency calls";

    private CompletableFuture<Boolean> drain() {
        CompletableFuture<Boolean> emptied =
                engine.drain.begin(new DrainTimes(Duration.ofSeconds(10), Duration.ofSeconds(25)));
        time.settle();
        return emptied;
    }

    @Test
    void callsGoOnUntilTheDeadlineAndThenEveryDialogIsEnded() {
        Line call = ann.chat("yard");
        Line roster = call.subscribe("yard", 600);
        Line status = bob.open(bob.statusSubscription("bob", 600));
        StandingLine session = new StandingLine(cat);
        CompletableFuture<Boolean> emptied = drain();
        assertThat(send(bob.request("OPTIONS", Phone.PARTICIPATING)).status()).isEqualTo(503);
        assertThat(bob.chat("yard").outcome()).isEqualTo(DRAINING);
        assertThat(session.refer(
                                StandingLine.target("yard", "<session-type>chat</session-type>" + NO_EMERGENCY, "", ""))
                        .outcome())
                .isEqualTo(DRAINING);
        seconds(9.9);
        assertThat(call.wasHungUp()).isFalse();
        seconds(1);
        assertThat(List.of(call, session.line)).allMatch(Line::wasHungUp);
        assertThat(roster.last("NOTIFY").header("Subscription-State")).startsWith("terminated");
        assertThat(status.last("NOTIFY").header("Subscription-State")).isEqualTo("terminated;reason=deactivated");
        assertThat(emptied).isCompletedWithValue(true);
        assertThat(engine.readings()).containsEntry("mcptt_dialogs", 0L);
    }

    @Test
    void anEmergencyIsTakenAndJoinedAndOutlastsOtherCalls() {
        Line ordinary = bob.privately("cat").ack();
        StandingLine session = new StandingLine(ann);
        CompletableFuture<Boolean> emptied = drain();
        assertThat(session.refer(StandingLine.target("yard", "<session-type>chat</session-type>" + EMERGENCY, "", ""))
                        .status())
                .isEqualTo(200);
        session.connected();
        assertThat(message(bob, "yard", ALERT).status()).isEqualTo(200);
        Line helper = cat.chat("yard");
        assertThat(helper.outcome()).isEqualTo("200");
        seconds(24);
        assertThat(ordinary.wasHungUp()).isTrue();
        assertThat(helper.wasHungUp()).isFalse();
        assertThat(emptied).isNotDone();
        seconds(2);
        assertThat(helper.wasHungUp()).isTrue();
        assertThat(emptied).isCompletedWithValue(true);
    }

    @Test
    void aServerWithNoCallIsEmptyAtOnceAndADrainCanBeCalledOff() {
        CompletableFuture<Boolean> emptied = drain();
        seconds(0);
        assertThat(emptied).isCompletedWithValue(true);
        engine.drain.cancel();
        Line call = ann.chat("yard");
        CompletableFuture<Boolean> second = drain();
        engine.drain.cancel();
        seconds(20);
        assertThat(second).isCompletedWithValue(false);
        assertThat(call.wasHungUp()).isFalse();
        assertThat(engine.obstacles()).isEmpty();
    }

    @Test
    void aUserOverTheRateIsRefusedAloneAndMayStillRaiseAnEmergencyOrHangUp() {
        configure("sip.user-requests-per-second", "2");
        Line call = ann.chat("yard");
        List<String> outcomes = IntStream.range(0, 10)
                .mapToObj(i -> call.subscribe("yard", 0).outcome())
                .toList();
        assertThat(outcomes.subList(0, 9)).containsOnly("200");
        assertThat(outcomes.get(9)).isEqualTo("480 a user may send 2 requests a second");
        assertThat(reinvite(call, "").status()).isEqualTo(480);
        assertThat(bob.chat("yard").outcome()).isEqualTo("200");
        assertThat(reinvite(call, EMERGENCY).status()).isEqualTo(200);
        assertThat(call.hangUp().status()).isEqualTo(200);
        seconds(0.5);
        assertThat(ann.chat("yard").outcome()).isEqualTo("200");
    }
}
