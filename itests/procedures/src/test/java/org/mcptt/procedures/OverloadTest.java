package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.StandingLine;
import org.mcptt.testkit.Texts;

class OverloadTest extends EmergencyRig {
    private static final String BUSY = "500 the server is busy";

    private Exchange ordinary() {
        return bob.open(bob.statusSubscription("bob", 0)).opening;
    }

    private void overload() {
        time.delay = Duration.ofMillis(21);
        for (int i = 0; i < 63; i++) {
            assertThat(ordinary().status()).isEqualTo(200);
        }
        seconds(0.25);
        assertThat(ordinary().outcome()).isEqualTo(BUSY);
    }

    @Test
    void aBurstAndAPauseAreWaitedOut() {
        time.delay = Duration.ofSeconds(1);
        for (int i = 0; i < 200; i++) {
            assertThat(ordinary().status()).isEqualTo(200);
        }
        time.delay = Duration.ZERO;
        ordinary();
        time.delay = Duration.ofSeconds(1);
        seconds(5);
        assertThat(ordinary().status()).isEqualTo(200);
    }

    @Test
    void aStandingQueueRefusesNewWorkUntilTheMomentThatItClears() {
        overload();
        assertThat(ordinary().header("Retry-After")).isEqualTo("1");
        assertThat(engine.complaints()).containsExactly("the server is overloaded, and refuses some new requests");
        assertThat(reading("overload_refusals_total")).isEqualTo(2);
        time.delay = Duration.ofMillis(20);
        assertThat(ordinary().status()).isEqualTo(200);
    }

    @Test
    void aLargeFleetIsPutInForceABatchAtATime() {
        StringBuilder bindings = new StringBuilder("public-identity,mcptt-id,answer-mode\n");
        String[] names =
                IntStream.range(0, 600).mapToObj(number -> "u" + number).toArray(String[]::new);
        site.together(() -> {
            site.chat("many", names);
            Arrays.stream(names).forEach(name -> site.profile(name, 1, 1, "", "many"));
        });
        Arrays.stream(names)
                .forEach(name -> bindings.append("sip:" + name + "@ims.example.org," + Texts.id(name) + ",auto\n"));
        store.slow = true;
        site.write("bindings.csv", bindings.toString());
        assertThat(reading("signed_in_clients")).isBetween(200L, 253L);
        store.catchUp();
        seconds(0.1);
        assertThat(reading("signed_in_clients")).isEqualTo(600);
    }

    @Test
    void emergenciesAndCallsThatAreUnderWayAreNeverRefused() {
        Line ongoing = bob.chat("yard");
        StandingLine session = new StandingLine(cat);
        overload();
        assertThat(ann.chat("yard").outcome()).isEqualTo(BUSY);
        assertThat(session.refer(StandingLine.target("chat", "yard")).outcome()).isEqualTo(BUSY);
        assertThat(reinvite(ongoing, "").status()).isEqualTo(200);
        assertThat(message(ann, "yard", ALERT).status()).isEqualTo(200);
        assertThat(message(ann, "yard", NO_ALERT).status()).isEqualTo(200);
        assertThat(call(ann, "yard", PERIL).outcome()).isEqualTo("200");
        assertThat(session.refer(StandingLine.target("yard", "<session-type>chat</session-type>" + EMERGENCY, "", ""))
                        .status())
                .isEqualTo(200);
        assertThat(session.told()).last().isEqualTo("Connect chat 1/2 yard");
        assertThat(session.acknowledge(0).leave().status()).isEqualTo(200);
        assertThat(ongoing.hangUp().status()).isEqualTo(200);
    }

    @Test
    void signInsAndAffiliationsQueueForAsLongAsTheirAnswersAreOfUse() {
        overload();
        time.delay = Duration.ofSeconds(8);
        assertThat(List.of(
                        subscriber("dan").register("good-dan", Phone.FOREVER),
                        phone("dan").affiliate("fire")))
                .extracting(Exchange::status)
                .containsOnly(200);

        time.delay = Duration.ofMillis(8001);
        assertThat(phone("dan").affiliate("yard").outcome()).isEqualTo(BUSY);
    }
}
