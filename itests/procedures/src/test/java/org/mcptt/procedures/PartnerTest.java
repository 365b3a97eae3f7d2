package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.function.Partner;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.testkit.EmergencyRig;
import org.mcptt.testkit.Exchange;
import org.mcptt.testkit.Line;
import org.mcptt.testkit.PatchRig;
import org.mcptt.testkit.Phone;
import org.mcptt.testkit.Site;
import org.mcptt.testkit.Texts;
import org.mcptt.toolkit.settings.PartnerFiles;

/** This server beside a partner that is only text: its functions are phones under their user parts. */
class PartnerTest extends PatchRig {
    private static final String AID = "sip:aid@aid.example.net";
    private static final String ZED = "sip:zed@aid.example.net";
    private static final String FOCUS = "<sip:controlling@192.0.2.30;gr=their-call>;isfocus";

    private Phone ann;
    private Phone theirFocus;
    private Phone theirParticipating;
    private Path files;

    @BeforeEach
    void partner(@TempDir Path folder) throws IOException {
        files = folder;
        theirFocus = phone("non-controlling");
        theirParticipating = phone("participating");
        partnerWith("mutual-aid = true");
        temporary("both", "north", AID);
        constituent("north", "both", "ann", "bob");
        ann = user("ann", "north");
        user("bob", "north");
    }

    private PartnerFiles.Loaded partnerWith(String lines) throws IOException {
        Files.writeString(
                files.resolve("mcptt.partner-aid.cfg"), "domain = AID.example.net\naddress = sip:192.0.2.30\n" + lines);
        PartnerFiles.Loaded loaded =
                new PartnerFiles(files, Optional.of(files.resolve("kept"))).load("mcptt.example.org");
        usePartners(loaded.partners());
        return loaded;
    }

    private Exchange from(
            String address, String asserted, String method, String service, String contact, String params) {
        SipRequest request = theirFocus.request(method, SipUri.parse("sip:" + service + "@mcptt.example.org"));
        return sendFrom(
                address,
                request.withHeaders(request.headers()
                                .set("P-Asserted-Identity", '<' + asserted + '>')
                                .set("Contact", contact))
                        .withBody(Texts.multipart(
                                "application/sdp", Texts.sdp(nextNumber(), ""), Texts.INFO, Texts.info(params))));
    }

    private String partnerInvites(String service, String contact, String params) {
        return from("192.0.2.30", "sip:controlling@aid.example.net", "INVITE", service, contact, params)
                .outcome();
    }

    private static String calling(String user, String group) {
        return Texts.uri("mcptt-calling-user-id", user)
                + (group.isEmpty() ? "" : Texts.uri("mcptt-calling-group-id", group));
    }

    @Test
    void aPartnerSpeaksOnlyForItsOwnUsersAndGroups() {
        String plain = "<sip:participating@192.0.2.30>";

        assertThat(List.of(
                        partnerInvites("controlling", plain, Texts.call("prearranged", "both") + calling("ann", "")),
                        partnerInvites(
                                "participating", FOCUS, Texts.call("prearranged", "ann") + calling(ZED, "north")),
                        partnerInvites("participating", FOCUS, Texts.call("private", "ann") + calling("bob", "")),
                        partnerInvites("private-call", plain, Texts.call("private", "ann") + calling("bob", "")),
                        partnerInvites("participating", plain, Texts.call("prearranged", "both")),
                        partnerInvites(
                                "non-controlling", FOCUS, Texts.call("prearranged", "north") + calling(ZED, "both"))))
                .containsOnly("403 100 function not allowed due to access policy");
        assertThat(ann.invitations).isEmpty();
    }

    @Test
    void aPartnerIsKnownByItsAddressAndItsIdentityTogether() {
        String params = Texts.call("prearranged", "both") + calling(ZED, "");

        assertThat(from("192.0.2.30", ann.identity(), "INVITE", "participating", ann.contact(), params)
                        .outcome())
                .isEqualTo("403 a partner must assert one of its service identities");
        assertThat(from(
                                "127.0.0.1",
                                "sip:participating@aid.example.net",
                                "INVITE",
                                "controlling",
                                ann.contact(),
                                params)
                        .outcome())
                .startsWith("403 100");
    }

    @Test
    void aPatchNeedsAFocusMutualAidAndTheGroupsOwnConsent() throws IOException {
        String params = Texts.call("prearranged", "north") + calling(ZED, AID);

        assertThat(partnerInvites("non-controlling", "<sip:controlling@192.0.2.30>", params))
                .isEqualTo("403 104 isfocus not assigned");
        assertThat(partnerInvites("non-controlling", FOCUS, params))
                .isEqualTo("403 100 function not allowed due to group definition");
        assertThat(partnerInvites("controlling", FOCUS, params)).isEqualTo("403 128 isfocus already assigned");
        assertThat(ann.prearranged("sip:other@third.example.com").outcome()).startsWith("404 142");
        constituent("north", AID, "ann", "bob");
        partnerWith("");
        assertThat(partnerInvites("non-controlling", FOCUS, params)).isEqualTo("403 128 isfocus already assigned");
    }

    private static Body roster(int version, String state, String... users) {
        return Texts.body(
                "application/conference-info+xml",
                "<conference-info xmlns=\"urn:ietf:params:xml:ns:conference-info\" entity=\"" + AID + "\" state=\""
                        + state + "\" version=\""
                        + version + "\"><users>"
                        + Arrays.stream(users)
                                .map(user -> "<user entity=\"sip:" + user
                                        + "@aid.example.net\"><endpoint entity=\"x\"/></user>")
                                .collect(Collectors.joining())
                        + "</users></conference-info>");
    }

    private void tell(Line feed, Body roster) {
        feed.send(feed.request("NOTIFY")
                .with("Event", "conference")
                .with("Subscription-State", "active")
                .withBody(roster));
        seconds(1);
    }

    @Test
    void aMissedVersionIsMadeGoodByARefresh() {
        Line watch = ann.prearranged("both").subscribe("both", 600);
        Line feed = theirFocus.subscriptions.get(0);
        assertThat(feed.invitation.request.uri()).hasToString("sip:non-controlling@aid.example.net");
        assertThat(feed.invitation.header("Route") + feed.invitation.header("Expires"))
                .isEqualTo("<sip:192.0.2.30;lr>4294967295");
        assertThat(feed.invitation.body())
                .contains(Texts.uri("mcptt-request-uri", AID), Texts.uri("mcptt-calling-group-id", "both"));
        tell(feed, roster(1, "full", "zed"));

        tell(feed, roster(3, "partial", "yan"));
        assertThat(present(watch)).containsExactly("ann", "bob", "zed");
        assertThat(feed.all("SUBSCRIBE")).hasSize(1);

        tell(feed, roster(4, "full", "xia", "yan"));
        assertThat(present(watch)).containsExactly("ann", "bob", "xia", "yan");
    }

    @Test
    void aPartnersFunctionIsNotToldOfItsOwnMembers() {
        Line watch = ann.prearranged("both").subscribe("both", 600);
        tell(theirFocus.subscriptions.get(0), roster(1, "full", "zed"));
        SipRequest request = theirFocus.request("SUBSCRIBE", SipUri.parse("sip:controlling@mcptt.example.org"));

        Line theirs = theirFocus.subscribeFrom(
                "192.0.2.30",
                request.withHeaders(
                                request.headers().set("P-Asserted-Identity", "<sip:non-controlling@aid.example.net>"))
                        .with("Event", "conference")
                        .withBody(Texts.body(
                                Texts.INFO, Texts.info(Texts.uri("mcptt-request-uri", "both") + calling(AID, AID)))));
        seconds(1);

        assertThat(present(watch)).containsExactly("ann", "bob", "zed");
        assertThat(present(theirs)).containsExactly("ann", "bob");
    }

    @Test
    void anAlertIsRepeatedUntilThePartnersConstituentTakesIt() {
        site.profile("ann", 4, 8, Site.actions("allow-activate-emergency-alert=true"), "north");
        theirFocus.messageStatus = 500;
        EmergencyRig.message(ann, "both", EmergencyRig.ALERT);
        theirFocus.messageStatus = 200;

        seconds(60);

        assertThat(EmergencyRig.told(theirFocus)).containsExactly("ann alert=true", "ann alert=true");
        assertThat(EmergencyRig.told(phone("bob"))).containsExactly("ann alert=true");
    }

    @Test
    void aPartnersAlertNeedsMutualAidAndTheGroupsOwnConsent() throws IOException {
        String alert = Texts.uri("mcptt-request-uri", "north") + calling(ZED, AID) + EmergencyRig.ALERT;
        Supplier<String> outcome =
                () -> from("192.0.2.30", "sip:controlling@aid.example.net", "MESSAGE", "non-controlling", FOCUS, alert)
                        .outcome();
        assertThat(outcome.get()).isEqualTo("403 100 function not allowed due to group definition");
        constituent("north", AID, "ann", "bob");
        assertThat(outcome.get()).isEqualTo("200");
        partnerWith("");
        assertThat(outcome.get()).isEqualTo("403 100 function not allowed due to access policy");

        assertThat(EmergencyRig.told(ann)).containsExactly("zed alert=true");
    }

    @Test
    void aSilentPartnersMembersLeaveAndTheFloorIsFreed() {
        Line caller = ann.prearranged("both");
        Line watch = caller.subscribe("both", 600);
        tell(theirFocus.subscriptions.get(0), roster(1, "full", "zed"));
        FloorMessage.Track track = new FloorMessage.Track(false, List.of(7L, 8L));
        theirFocus
                .invitation()
                .floor(FloorMessage.of(FloorMessage.Type.REQUEST)
                        .withTrack(Optional.of(track))
                        .with(FloorMessage.Text.USER_ID, Optional.of(ZED)));
        assertThat(relay.sentByPort.get(theirFocus.invitation().voicePort))
                .filteredOn(message -> message.track().equals(Optional.of(track)))
                .extracting(FloorMessage::type)
                .containsExactly(FloorMessage.Type.GRANTED, FloorMessage.Type.TAKEN);
        relay.silence = Optional.of(Duration.ZERO);
        seconds(10);
        assertThat(caller.floorMessages()).endsWith("TAKEN zed");

        theirParticipating.messageStatus = 408;
        seconds(8);

        assertThat(present(watch)).containsExactly("ann", "bob");
        assertThat(engine.complaints()).containsExactly("the partner aid does not answer");
        caller.press();
        assertThat(phone("bob").invitation().floorMessages()).endsWith("IDLE", "TAKEN ann");
        theirParticipating.messageStatus = 200;
        seconds(2);
        assertThat(engine.complaints()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "mutual-aid = perhaps, mutual-aid",
        "mutualaid = true, unknown: mutualaid",
        "sources = nowhere, sources",
        "groups = a b, groups"
    })
    void aWrongFileIsNamedAndItsLastGoodVersionStays(String line, String cause) throws IOException {
        PartnerFiles.Loaded loaded = partnerWith(line);

        assertThat(loaded.problems())
                .singleElement()
                .asString()
                .startsWith("mcptt.partner-aid.cfg")
                .contains(cause);
        assertThat(loaded.partners()).singleElement().matches(Partner::mutualAid);
    }
}
