package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mcptt.system.WithServer.result;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.client.CallOptions;
import org.mcptt.client.Radio;
import org.mcptt.client.RosterWatch;
import org.mcptt.demo.SampleFleet;
import org.mcptt.demo.ServerProcess;

/** Two agencies patch their Fireground groups into one call. */
class MutualAidIT extends TwoServers {
    private static final String THEIRS = "aid.example.net";
    private static final GroupId INCIDENT = new GroupId("sip:incident@" + OURS);

    private static CompletableFuture<Call> invitationTo(Radio radio) {
        CompletableFuture<Call> invited = new CompletableFuture<>();
        radio.onInvitation(invited::complete);
        return invited;
    }

    private void patch() throws IOException {
        try (Stream<Path> files = Files.walk(second.home().resolve("etc"))) {
            for (Path file : files.filter(path -> path.toString().matches(".*/etc/mcptt.*\\.(xml|csv|cfg)"))
                    .toList()) {
                edit(second, file.toString(), OURS, THEIRS);
            }
        }
        partner(first, second, "domain = " + THEIRS + "\nmutual-aid = true\nprobe-seconds = 1");
        partner(second, first, "domain = " + OURS + "\nmutual-aid = true\nprobe-seconds = 1");
        String fireground = Files.readString(first.home().resolve("etc/mcptt/groups/fireground.xml"));
        Files.writeString(
                first.home().resolve("etc/mcptt/groups/incident.xml"),
                fireground.replace("fireground@", "incident@").replaceFirst("(?s)<list>.*</list>", """
                        <mcptt:on-network-temporary><mcptt:constituent-MCPTT-group-IDs>
                        <mcptt:constituent-MCPTT-group-ID>sip:fireground@mcptt.example.org</mcptt:constituent-MCPTT-group-ID>
                        <mcptt:constituent-MCPTT-group-ID>sip:fireground@aid.example.net</mcptt:constituent-MCPTT-group-ID>
                        </mcptt:constituent-MCPTT-group-IDs></mcptt:on-network-temporary>"""));
        for (ServerProcess server : List.of(first, second)) {
            edit(
                    server,
                    "etc/mcptt/groups/fireground.xml",
                    "</list>",
                    "</list><mcptt:on-network-regrouped temporary-MCPTT-group-ID=\"" + INCIDENT + "\"/>");
        }
    }

    private void startBoth() throws Exception {
        assertThat(Outside.run(first.home().resolve("bin/mcptt").toString(), "check"))
                .isEqualTo("0 errors, 0 warnings\n");
        first.start();
        second.start();
        await().until(() -> first.get("/health/ready").equals("ready\n"));
    }

    @Test
    void oneFloorOneRosterAndVoiceBothWaysUntilOneServerDies() throws Exception {
        patch();
        startBoth();
        try (SampleFleet ours = new SampleFleet(firstRadioPort, first.sipPort(), WireTap.NONE);
                SampleFleet theirs = new SampleFleet(secondRadioPort, second.sipPort(), THEIRS, WireTap.NONE)) {
            Radio ourLadder = ours.radio("ladder1");
            Radio theirEngine = theirs.radio("engine2").using(CallOptions.DEFAULTS.withQueueing());
            Radio theirLadder = theirs.radio("ladder1");
            CompletableFuture<Call> toLadder = invitationTo(ourLadder);
            CompletableFuture<Call> toGuest = invitationTo(theirEngine);
            Call caller = ours.radio("engine1").call(INCIDENT, SessionType.PREARRANGED);
            result(caller.connected());
            Call ladder = result(toLadder);
            Call guest = result(toGuest);
            // A radio whose own call crosses its invitation stays in the call by the invitation, so that is let finish
            // first.
            RosterWatch callers = caller.watchRoster();
            await().until(() -> callers.users().contains(new McpttId("sip:ladder1@" + THEIRS)));
            Call latecomer = theirLadder.call(INCIDENT, SessionType.PREARRANGED);
            result(latecomer.connected());
            List<RosterWatch> rosters = Stream.concat(
                            Stream.of(callers),
                            Stream.of(ladder, guest, latecomer).map(Call::watchRoster))
                    .toList();
            Set<McpttId> local = Set.of(SampleFleet.user("engine1"), SampleFleet.user("ladder1"));
            Set<McpttId> all = new HashSet<>(local);
            all.addAll(List.of(new McpttId("sip:engine2@" + THEIRS), new McpttId("sip:ladder1@" + THEIRS)));
            await().untilAsserted(() ->
                    assertThat(rosters).extracting(RosterWatch::users).containsOnly(all));

            List<SipRequest> alerts = new CopyOnWriteArrayList<>();
            List.of(ourLadder, theirEngine).forEach(radio -> radio.onMessage(alerts::add));
            result(theirLadder.emergency().raise(INCIDENT));
            await().until(() -> alerts.size() == 2);

            Voices.talks(caller, ladder, guest, latecomer);
            Voices.talks(ladder, caller, guest, latecomer);
            Voices.talks(latecomer, caller, ladder, guest);
            Path capture = first.home().resolveSibling("trunk.pcapng");
            String floorRequestOnTheTrunk =
                    "udp src portrange 25000-29999 and dst portrange 20000-24999 and udp[8:2] = 0x80cc";
            try (Outside.Running sniffer = Outside.capture(floorRequestOnTheTrunk, 1, capture)) {
                Voices.takesFloor(guest, caller, ladder, latecomer);
                sniffer.result();
            }
            Voices.isHeard(guest, caller, ladder, latecomer);
            assertThat(ladder.floor().talker()).contains("sip:engine2@" + THEIRS);
            assertThat(result(ladder.floor().press()).type()).isEqualTo(FloorMessage.Type.DENY);
            result(guest.declare(Urgency.EMERGENCY));
            await().until(() ->
                    Stream.of(caller, ladder, latecomer).allMatch(call -> call.urgency() == Urgency.EMERGENCY));

            second.kill();

            await().untilAsserted(() -> assertThat(rosters.subList(0, 2))
                    .extracting(RosterWatch::users)
                    .containsOnly(local));
            Voices.talks(ladder, caller);
            assertThat(first.get("/health/ready")).startsWith("ready").contains("the partner other does not answer");
            assertThat(Outside.tshark(
                            capture,
                            "!_ws.malformed && rtcp.app_data.mcptt.floor_participant_ref",
                            "rtcp.app.subtype",
                            "rtcp.app_data.mcptt.user_id",
                            "rtcp.app_data.mcptt.queueing_cap",
                            "rtcp.app_data.mcptt.priority"))
                    .containsExactly("0 sip:engine2@aid.example.net 1 5");
        }
    }
}
