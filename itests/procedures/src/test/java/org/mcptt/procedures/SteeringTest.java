package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.mcptt.api.operations.ControlRoom.Operation.CANCEL_EMERGENCY;
import static org.mcptt.api.operations.ControlRoom.Operation.DRAIN;
import static org.mcptt.api.operations.ControlRoom.Operation.END_CALL;
import static org.mcptt.api.operations.ControlRoom.Operation.PATCH;
import static org.mcptt.api.operations.ControlRoom.Operation.RESUME;
import static org.mcptt.api.operations.ControlRoom.Operation.REVOKE_FLOOR;
import static org.mcptt.api.operations.ControlRoom.Operation.UNPATCH;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.operations.ControlRoom.View;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Texts;

/** What an operator sees and does, and the records of it. */
class SteeringTest extends DeskRig {
    @Test
    void theViewsFollowACall() {
        cat.floorTerms = "mc_queueing";
        Line talker = bob.chat("yard");
        Line waiting = cat.chat("yard");
        waiting.subscribe("yard", 600);
        talker.press();
        waiting.press();
        assertThat(view(View.GROUPS, "", "group", "affiliated", "inCall", "talker", "queue"))
                .containsExactly("yard 3 [bob, cat] bob [cat]", "fire 3 []  []");
        assertThat(view(View.GROUPS, "CAT", "group")).containsExactly("yard");
        assertThat(view(View.FLOORS, "", "target", "state", "talker", "queue")).containsExactly("yard taken bob [cat]");
        assertThat(view(View.CALLS, "", "type", "initiator", "started"))
                .containsExactly("chat bob 2026-01-01T00:00:00Z");
        assertThat(view(View.USERS, "cat", "user", "signedIn", "calls")).containsExactly("cat true [yard]");
        assertThat(view(View.AFFILIATIONS, "ann", "group", "status"))
                .containsExactly("fire affiliated", "yard affiliated");
        assertThat(view(View.SUBSCRIPTIONS, "", "subscriber", "event", "to", "secondsLeft"))
                .containsExactly("cat conference yard 600");
        assertThat(view(View.STATUS, "", "ready", "signedIn", "calls")).containsExactly("true 3 1");
        assertThat(desk.view(View.AFFILIATIONS, "", 2))
                .matches(table -> table.rows().size() == 2 && table.total() == 6);
    }

    @Test
    void aFloorIsRevokedAndACallEndedAndEachStepIsOnRecord() throws IOException {
        Line talker = ann.chat("yard");
        Line listener = bob.chat("yard");
        assertThatThrownBy(() -> act(REVOKE_FLOOR, "yard")).hasMessage("nobody has the floor");
        talker.press();
        seconds(1.5);
        act(REVOKE_FLOOR, "yard");
        assertThat(talker.floorMessages()).endsWith("REVOKE 255");
        talker.release();
        act(END_CALL, view(View.CALLS, "", "session").get(0));
        assertThat(List.of(talker, listener)).allMatch(Line::wasHungUp);
        assertThat(view(View.HISTORY, "bob", "why")).containsExactly("an operator's order");
        assertThat(desk.text())
                .contains(
                        "mcptt_requests_total{class=\"participating/originating-invite\",status=\"200\"} 2.0",
                        "mcptt_floor_access_seconds_count 1",
                        "mcptt_call_setup_seconds_count{urgency=\"normal\"} 2",
                        "mcptt_calls_started_total{type=\"chat\"} 1.0");
        List<String> calls = written("calls.0.jsonl");
        assertThat(Texts.found("\"event\":\"(\\w+)", String.join("", calls)))
                .containsExactly("started", "joined", "joined", "burst", "left", "left", "ended");
        assertThat(calls.get(3))
                .matches(
                        "\\{\"format\":1,\"time\":\"2026-01-01T00:00:01.500Z\",\"event\":\"burst\",\"session\":\"\\w+\",\"target\":\"sip:yard@mcptt.example.org\","
                                + "\"user\":\"sip:ann@mcptt.example.org\",\"from\":\"2026-01-01T00:00:00Z\",\"millis\":1500}");
        assertThat(Texts.found(
                        "\"actor\":\"test\",\"action\":\"[^\"]+\",\"arguments\":[^]]*],\"outcome\":\"([^\"]*)",
                        String.join("", written("audit.0.jsonl"))))
                .containsExactly("failed: nobody has the floor", "The floor has been revoked.", "The call has ended.");
    }

    @Test
    void aRecordSaysWhyACallEnded() {
        ann.prearranged("fire").ack();
        seconds(31);
        bob.privately("cat").ack().hangUp();
        assertThat(view(View.HISTORY, "", "type", "why"))
                .containsExactly("private bob left: the peer sent BYE", "prearranged nobody talked for the hang time");
    }

    @Test
    void anEmergencyAndItsAlertsAreShownWithThePlaceAndCancelledForGood() throws IOException {
        Line helper = bob.chat("yard");
        message(ann, "yard", ALERT, LOCATION, REPORT);
        message(cat, "yard", ALERT);
        call(ann, "yard", EMERGENCY);
        assertThat(view(View.EMERGENCIES, "", "kind", "user", "latitude", "longitude"))
                .containsExactlyInAnyOrder(
                        "emergency ann 51.49841 -1.65688", "alert ann 51.49841 -1.65688", "alert cat");
        told(bob);
        act(CANCEL_EMERGENCY, "yard", "cat");
        assertThat(told(bob)).containsExactly("controlling alert=false originated-by=cat");
        assertThat(view(View.EMERGENCIES, "", "user")).containsOnly("ann");
        act(CANCEL_EMERGENCY, "yard");
        assertThat(gist(helper.last("INVITE").body())).contains("emergency=false");
        assertThat(store.kept.get("group sip:yard@mcptt.example.org").keySet())
                .allMatch(name -> name.startsWith("affiliated"));
        assertThatThrownBy(() -> act(CANCEL_EMERGENCY, "yard")).hasMessage("the group has no emergency or alert");
        assertThat(Texts.found("\"event\":\"(alert[^\"]*|urgency)", String.join("", written("calls.0.jsonl"))))
                .containsExactly("alert", "alert", "urgency", "alert-cancelled", "urgency", "alert-cancelled");
    }

    @Test
    void aPrivateEmergencyIsCancelledByItsSession() {
        reinvite(ann.privately("bob").ack(), EMERGENCY);
        assertThat(view(View.EMERGENCIES, "", "kind", "user", "target")).containsExactly("private-emergency ann bob");
        act(CANCEL_EMERGENCY, view(View.EMERGENCIES, "", "session").get(0));
        assertThat(gist(bob.invitation().last("INVITE").body())).contains("emergency=false");
    }

    @Test
    void aPatchJoinsTwoGroupsAndAnEmergencyCallToEitherFollowsIt() {
        site.prearranged("south", "", "dan");
        Phone dan = user("dan", "south");
        act(PATCH, "both", "yard", "south");
        assertThat(ann.chat("yard").outcome()).isEqualTo("403 148 group is regrouped");
        assertThat(desk.explain("ann", "yard", Urgency.NORMAL).because()).contains("temporary group sip:both@");
        Line call = call(ann, "yard", EMERGENCY);
        assertThat(call.outcome()).isEqualTo("200");
        assertThat(List.of(ann, bob, dan))
                .extracting(phone -> phone.invitations.size())
                .containsExactly(0, 1, 1);
        call.press();
        assertThat(dan.invitation().floorMessages()).endsWith("TAKEN ann");
        assertThat(view(View.GROUPS, "south", "group", "partOf", "inCall")).contains("south both [dan]");
        assertThatThrownBy(() -> act(UNPATCH, "both")).hasMessageContaining("cancel its emergency first");
        act(CANCEL_EMERGENCY, "both");
        act(UNPATCH, "both");
        assertThat(List.of(call, dan.invitation())).allMatch(Line::wasHungUp);
        assertThat(ann.chat("yard").outcome()).isEqualTo("200");
    }

    @ParameterizedTest
    @CsvSource({
        "fire yard fire, is a group already",
        "both yard nowhere, neither a group of this server",
        "both yard yard, different groups",
        "both yard, give a temporary group and",
        "a<b yard fire, is not the name"
    })
    void aPatchThatCannotBeMadeSaysWhy(String arguments, String why) {
        assertThatThrownBy(() -> act(PATCH, arguments.split(" ")))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(why);
    }

    @Test
    void aDrainIsBegunAndCalledOff() {
        act(DRAIN, "0");
        assertThat(view(View.STATUS, "", "ready", "errors")).containsExactly("false [the server is draining]");
        assertThat(desk.explain("ann", "yard", Urgency.NORMAL).outcome()).startsWith("503");
        act(RESUME);
        assertThat(ann.chat("yard").outcome()).isEqualTo("200");
    }

    @Test
    void recordsRotateAndAFolderThatCannotBeWrittenStopsNoCall() throws IOException {
        desk.configure(Map.of(
                "records.folder",
                Files.createFile(records.resolve("file")).resolve("inside").toString()));
        assertThat(ann.chat("yard").outcome()).isEqualTo("200");
        await().until(() -> desk.readings().get("mcptt_records_lost_total") == 2);
        assertThat(desk.complaints()).singleElement().asString().startsWith("the calls records cannot be written");
        desk.configure(Map.of("records.folder", records.toString(), "records.kilobytes", "1", "records.files", "2"));
        IntStream.range(0, 20).forEach(i -> bob.chat("yard").hangUp());
        assertThat(written("calls.1.jsonl")).hasSizeBetween(4, 8).allMatch(line -> line.matches("\\{.*}"));
        assertThat(records.resolve("calls.2.jsonl")).doesNotExist();
        assertThat(desk.complaints()).isEmpty();
    }
}
