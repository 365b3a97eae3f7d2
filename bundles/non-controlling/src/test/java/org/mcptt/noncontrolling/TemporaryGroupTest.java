package org.mcptt.noncontrolling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.testkit.Delivery;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.PatchRig;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;

/** A temporary group whose constituents are on this server. */
class TemporaryGroupTest extends PatchRig {
    private Phone ann;
    private Phone bob;
    private Phone cat;
    private Phone dan;
    private Phone eve;

    @BeforeEach
    void fleet() {
        temporary("both", "north", "south");
        constituent("north", "both", "ann", "bob", "eve");
        constituent(
                "south",
                "both",
                "cat",
                "dan" + Site.setting("user-priority", 9) + Site.setting("participant-type", "dispatcher"),
                "eve");
        ann = user("ann", "north");
        bob = user("bob", "north");
        cat = user("cat", "south");
        dan = user("dan", "south");
        eve = user("eve", "north", "south");
    }

    private Line subscription(Phone member, String group) {
        Line subscription = member.invitation().subscribe(group, 600);
        seconds(1);
        return subscription;
    }

    @Test
    void everyMemberIsInvitedOnceAndAConstituentCannotBeCalled() {
        assertThat(ann.prearranged("north").outcome()).isEqualTo("403 148 group is regrouped");
        assertThat(user("zoe").prearranged("both").outcome()).startsWith("403 116");

        assertThat(ann.prearranged("both").outcome()).isEqualTo("200");

        assertThat(List.of(ann, bob, cat, dan, eve))
                .extracting(phone -> phone.invitations.size())
                .containsExactly(0, 1, 1, 1, 1);
        assertThat(cat.invitation().invitation.body())
                .contains(
                        Texts.uri("mcptt-calling-group-id", "south"),
                        Texts.uri("associated-group-id", "both"),
                        Texts.uri("mcptt-calling-user-id", "ann"));
    }

    @Test
    void thereIsOneFloorWithItsQueueAndPreEmption() {
        bob.floorTerms = "mc_queueing";
        Line caller = ann.prearranged("both");
        List<Line> all = List.of(caller, bob.invitation(), cat.invitation(), dan.invitation());
        all.forEach(Line::floorMessages);

        cat.invitation().press();
        bob.invitation().press();
        caller.press();
        assertThat(all)
                .extracting(Line::floorMessages)
                .containsExactly(
                        List.of("TAKEN cat", "DENY 1"),
                        List.of("TAKEN cat", "QUEUE_POSITION_INFO"),
                        List.of("GRANTED"),
                        List.of("TAKEN cat"));
        assertThat(all).filteredOn(Line::isRelayed).containsExactly(cat.invitation());

        dan.invitation().press();
        assertThat(cat.invitation().floorMessages()).containsExactly("REVOKE 4");
        cat.invitation().release();
        assertThat(all).filteredOn(Line::isRelayed).containsExactly(dan.invitation());

        dan.invitation().hangUp();
        assertThat(bob.invitation().floorMessages()).endsWith("GRANTED");
        bob.invitation().release();
        assertThat(cat.invitation().floorMessages()).containsExactly("TAKEN dan", "TAKEN bob", "IDLE");
    }

    @Test
    void aFloorRequestWaitsForTheNextNonControllingFunction() {
        Line caller = ann.prearranged("both");
        uninstall(procedure("non-controlling"));

        cat.invitation().press();
        seconds(2);
        assertThat(cat.invitation().isRelayed()).isFalse();
        install(new NonControllingFunction());
        time.settle();

        assertThat(cat.invitation().isRelayed()).isTrue();
        assertThat(caller.floorMessages()).endsWith("TAKEN cat");
    }

    @Test
    void aMemberCannotRaiseItsPriorityOrNameAnother() {
        Line caller = ann.prearranged("both");
        dan.invitation().press();

        cat.invitation()
                .floor(FloorMessage.of(FloorMessage.Type.REQUEST)
                        .with(FloorMessage.Field.PRIORITY, 255)
                        .with(FloorMessage.Text.USER_ID, Optional.of(Texts.id("dan"))));
        assertThat(cat.invitation().floorMessages()).endsWith("DENY 1");

        dan.invitation().release();
        caller.floor(FloorMessage.of(FloorMessage.Type.REQUEST)
                .withTrack(Optional.of(new FloorMessage.Track(true, List.of(1L))))
                .with(FloorMessage.Text.USER_ID, Optional.of(Texts.id("dan"))));
        assertThat(cat.invitation().floorMessages()).endsWith("TAKEN ann");
    }

    @Test
    void everySubscriberSeesOneRosterWithNoFunctionInIt() {
        Line caller = ann.prearranged("both");
        List<Line> watches =
                List.of(caller.subscribe("both", 600), subscription(bob, "north"), subscription(cat, "south"));
        assertThat(watches).extracting(PatchRig::present).containsOnly(Set.of("ann", "bob", "cat", "dan", "eve"));
        assertThat(watches.get(2).last("NOTIFY").header("P-Asserted-Identity"))
                .isEqualTo("<sip:non-controlling@mcptt.example.org>");

        dan.invitation().hangUp();
        seconds(1);

        assertThat(watches).extracting(PatchRig::present).containsOnly(Set.of("ann", "bob", "cat", "eve"));
        assertThat(watches.get(1).rosters()).last().asString().endsWith("partial -dan");
    }

    @Test
    void theFunctionsSubscribeToEachOtherOnlyWhileSomeoneListens() {
        ann.prearranged("both");
        seconds(1);
        long idle = reading("dialogs");

        Line watch = subscription(cat, "south");
        // The radio's subscription has three legs. Each of the two between the functions has two.
        assertThat(reading("dialogs")).isEqualTo(idle + 3 + 4);

        watch.send(watch.request("SUBSCRIBE").with("Event", "conference").with("Expires", 0));
        seconds(1);
        assertThat(reading("dialogs")).isEqualTo(idle);
    }

    @Test
    void anAnonymousMemberStaysSoAcrossTheTrunkAndIsSeenByItsOwnDispatcher() {
        cat.with("Privacy", "id");
        Line caller = ann.prearranged("both");

        cat.invitation().press();

        assertThat(List.of(caller, bob.invitation(), dan.invitation()))
                .extracting(line -> line.floorMessages().get(1))
                .containsExactly("TAKEN anonymous", "TAKEN anonymous", "TAKEN cat");
        assertThat(present(subscription(bob, "north"))).contains("anonymous").doesNotContain("cat");
        assertThat(present(subscription(dan, "south"))).contains("cat");
    }

    @Test
    void aMembersEmergencyIsDecidedByTheControllingFunctionAndReachesAll() {
        Line caller = ann.prearranged("both");
        assertThat(EmergencyRig.reinvite(cat.invitation(), EmergencyRig.EMERGENCY)
                        .outcome())
                .startsWith("403 131");
        site.profile("cat", 4, 8, Site.actions("allow-emergency-group-call=true"), "south");
        dan.invitation().press();

        assertThat(EmergencyRig.reinvite(cat.invitation(), EmergencyRig.EMERGENCY)
                        .outcome())
                .isEqualTo("200");
        cat.invitation().press();

        assertThat(List.of(caller, bob.invitation(), dan.invitation()))
                .extracting(line -> EmergencyRig.gist(line.last("INVITE")))
                .containsOnly("cat emergency=true / mcpttp.15");
        assertThat(dan.invitation().floorMessages()).endsWith("REVOKE 4");
    }

    @Test
    void anAlertAndItsCancellationReachTheAffiliatedMembersOfEveryConstituent() {
        site.profile("ann", 4, 8, Site.actions("allow-activate-emergency-alert=true"), "north");
        dan.affiliate();

        EmergencyRig.message(ann, "both", EmergencyRig.ALERT, EmergencyRig.LOCATION, EmergencyRig.REPORT);
        assertThat(cat.messages)
                .singleElement()
                .extracting(Delivery::body)
                .asString()
                .contains(
                        Texts.uri("mcptt-calling-group-id", "south"),
                        Texts.uri("associated-group-id", "both"),
                        ">4800000<");
        EmergencyRig.message(ann, "both", EmergencyRig.NO_ALERT);

        assertThat(List.of(bob, cat))
                .extracting(EmergencyRig::told)
                .containsOnly(List.of("ann alert=true", "ann alert=false"));
        assertThat(dan.messages).isEmpty();
        assertThat(EmergencyRig.told(ann))
                .containsExactly("ann alert=true alert-rcvd=true", "ann alert=false alert-rcvd=true");
    }

    @Test
    void affiliatingToAConstituentBringsAMemberInAndDeaffiliatingTakesItOut() {
        dan.affiliate();
        Line watch = ann.prearranged("both").subscribe("both", 600);
        bob.invitation().hangUp();
        assertThat(dan.invitations).isEmpty();

        dan.affiliate("south");
        cat.affiliate();
        seconds(1);

        assertThat(present(watch)).containsExactly("ann", "dan", "eve");
        assertThat(cat.invitation().wasHungUp()).isTrue();
    }

    @Test
    void theCallOutlivesItsCallerUntilTheHangTime() {
        ann.prearranged("both").hangUp();
        cat.invitation().press();
        cat.invitation().release();
        assertThat(bob.invitation().floorMessages()).endsWith("TAKEN cat", "IDLE");

        seconds(30);

        assertThat(List.of(bob, cat, dan, eve))
                .allMatch(phone -> phone.invitation().wasHungUp());
    }

    @Test
    void changedDocumentsTakeAConstituentOutAndBringItBack() {
        ann.prearranged("both");

        site.prearranged("south", "", "cat", "dan", "eve");
        assertThat(List.of(bob, cat))
                .extracting(phone -> phone.invitation().wasHungUp())
                .containsExactly(false, true);

        constituent("south", "both", "cat");
        assertThat(cat.invitations).hasSize(2);
        temporary("both", "north");
        assertThat(cat.invitation().wasHungUp()).isTrue();
    }

    @Test
    void documentsThatFormACycleAreRefused() {
        temporary("loop", "loop");
        assertThat(directory.complaints()).singleElement().asString().contains("groups/loop.xml:", "cycle");

        temporary("first", "second", "north");
        temporary("second", "first");
        constituent("north", "first", "ann", "bob");
        assertThat(ann.prearranged("first").outcome())
                .isEqualTo("403 100 function not allowed due to group definition");
        assertThat(bob.invitations).isEmpty();
    }

    @Test
    void anAliasThatTheProfileAllowsShowsInTheRosterAndInFloorTaken() {
        String alias = "<anyExt><note xmlns=\"urn:x\"/>" + Texts.uri("functional-alias-URI", "commander") + "</anyExt>";
        site.profile(
                "ann",
                4,
                8,
                "<OnNetwork><anyExt><FunctionalAliasList><entry><uri-entry>" + Texts.id("commander")
                        + "</uri-entry></entry></FunctionalAliasList></anyExt></OnNetwork>",
                "north");
        Line caller = ann.call(ann.invite(Phone.PARTICIPATING, Texts.call("prearranged", "both") + alias));
        bob.invitation().hangUp();
        bob.call(bob.invite(Phone.PARTICIPATING, Texts.call("prearranged", "both") + alias));

        caller.press();

        assertThat(relay.sentByPort.get(cat.invitation().voicePort))
                .last()
                .extracting(taken -> taken.text(FloorMessage.Text.FUNCTIONAL_ALIAS))
                .isEqualTo(Optional.of(Texts.id("commander")));
        assertThat(subscription(cat, "south").all("NOTIFY").stream()
                        .map(Delivery::body)
                        .collect(Collectors.joining()))
                .contains("xmlns:mcpttConfInfo=\"urn:3gpp:ns:mcpttConfInfo:1.0\"", "sip:bob@")
                .containsOnlyOnce("<mcpttConfInfo:functional-alias>sip:commander@mcptt.example.org<");
        assertThat(cat.invitation().invitation.body()).contains("urn:x").doesNotContain("commander");
    }
}
