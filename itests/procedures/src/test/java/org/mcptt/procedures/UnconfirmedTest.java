package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.ControlRoom.View;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.PatchRig;
import org.mcptt.testkit.Texts;

/** What radios that cannot be reached cost, and what an operator sees of them. */
class UnconfirmedTest extends DeskRig {
    @AfterEach
    void everyoneIsBack() {
        wire.phones.values().forEach(phone -> phone.messageStatus = 200);
        seconds(300);
    }

    @Test
    void anOperatorSeesWhoHasNotConfirmed() {
        bob.messageStatus = 504;
        message(ann, "yard", ALERT);
        assertThat(view(View.EMERGENCIES, "", "user", "unconfirmed")).containsExactly("ann [bob]");
        assertThat(view(View.UNCONFIRMED, "", "user", "group", "kind", "of", "cancellation", "failures", "status"))
                .containsExactly("bob yard alert ann false 1 504");

        message(ann, "yard", NO_ALERT);
        assertThat(view(View.UNCONFIRMED, "", "user", "cancellation")).containsExactly("bob true");
        assertThat(reading("unconfirmed_clients")).isOne();

        bob.messageStatus = 200;
        seconds(25);
        assertThat(view(View.UNCONFIRMED, "", "user")).isEmpty();
    }

    @Test
    void aRadioThatIsOffIsTriedEverMoreRarelyAndFillsNoList() {
        bob.messageStatus = 480;
        message(ann, "yard", ALERT);
        seconds(7200);
        assertThat(told(bob)).hasSizeBetween(60, 100);
        seconds(3600);
        assertThat(told(bob)).hasSize(12);
        assertThat(view(View.REFUSALS, "", "status")).isEmpty();

        bob.messageStatus = 200;
        bob.status();
        assertThat(told(bob)).as("at once when it is heard again").containsExactly("ann alert=true");
    }

    @Test
    void aGroupRepeatsAtMostAHundredRequestsASecond() {
        List<String> names =
                IntStream.range(0, 300).mapToObj(number -> "r" + number).toList();
        site.together(() -> {
            site.group(
                    "yard",
                    "",
                    PatchRig.RULES,
                    Stream.concat(Stream.of("ann"), names.stream()).toArray(String[]::new));
            names.forEach(name -> user(name, "yard").messageStatus = 504);
        });
        seconds(5);
        message(ann, "yard", ALERT);
        List<Integer> sent = new ArrayList<>();
        for (int second = 0; second < 7; second++) {
            sent.add(names.stream().mapToInt(name -> told(phone(name)).size()).sum());
            seconds(1);
        }

        assertThat(sent).containsExactly(300, 0, 100, 100, 100, 0, 0);
    }

    @Test
    void anEmergencyKeepsItsTimeAcrossARestart() {
        call(ann, "yard", EMERGENCY);
        List<String> before = view(View.EMERGENCIES, "", "user", "since");
        assertThat(before).containsExactly("ann " + time.now());

        crashAndRestartAfter(60);
        desk.close();
        openDesk(records);
        assertThat(view(View.EMERGENCIES, "", "user", "since")).isEqualTo(before);
    }

    @Test
    void anEmergencyThatWasStoredWithoutItsHistoryStandsAndCanBeCancelled() {
        call(ann, "yard", EMERGENCY + ALERT);
        assertThat(store.kept.get("group " + Texts.id("yard")).remove("history"))
                .isNotNull();
        told(bob);
        crashAndRestartAfter(60);
        assertThat(told(bob)).containsExactly("ann emergency=true", "ann alert=true");

        message(ann, "yard", NO_EMERGENCY + NO_ALERT);
        assertThat(told(bob)).containsExactly("ann emergency=false", "ann alert=false");
    }

    @Test
    void ringingIsNoConfirmation() {
        bob.ringing().messageStatus = 504;
        cat.ringing();
        Line call = call(ann, "fire", EMERGENCY);
        assertThat(view(View.UNCONFIRMED, "", "user")).containsExactly("bob", "cat");

        call.cancel();
        seconds(6);
        assertThat(told(cat)).containsExactly("ann emergency=true");
        assertThat(view(View.UNCONFIRMED, "", "user")).containsExactly("bob");
    }

    @Test
    void aPartyToAPrivateCallIsListedToo() {
        Line call = ann.privately("bob");
        bob.silent = true;
        reinvite(call, EMERGENCY);

        assertThat(view(View.UNCONFIRMED, "", "user", "kind", "of")).containsExactly("bob emergency ann");
    }

    @Test
    void anOperatorCancelsAConstituentsAlertThroughItsPatch() {
        message(ann, "yard", ALERT);
        act(ControlRoom.Operation.PATCH, "both", "yard", "fire");
        act(ControlRoom.Operation.CANCEL_EMERGENCY, "both");

        assertThat(told(bob)).endsWith("controlling alert=false originated-by=ann");
        assertThat(view(View.EMERGENCIES, "", "user")).isEmpty();
    }
}
