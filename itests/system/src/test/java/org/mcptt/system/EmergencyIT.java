package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.client.CallKind;
import org.mcptt.client.EmergencyButton;
import org.mcptt.client.PreEstablished;
import org.mcptt.client.PrivateCallOptions;
import org.mcptt.client.Radio;
import org.mcptt.client.RefusedException;
import org.mcptt.demo.FreePorts;
import org.mcptt.demo.SampleFleet;

/** Emergencies in the distribution, by SIPp and by the client library. */
class EmergencyIT extends WithServer {
    private static final GroupId STATION = SampleFleet.STATION;
    private static final LocationInfo.Coordinate PLACE = new LocationInfo.Coordinate(-33.8568, -70.6483);

    private final List<SipRequest> messages = new CopyOnWriteArrayList<>();

    private final List<Call> invitations = new CopyOnWriteArrayList<>();
    private String viewersPassword;

    /** A kept location is a timer, which no test may leave. */
    @Override
    void prepare() throws Exception {
        super.prepare();
        server.withShell();
        server.set("location.keep-seconds", "1");
        viewersPassword = server.addUser("viewer", "viewer");
    }

    /** Every radio of the sample fleet is on, so that no alert waits for one. */
    private Map<String, Radio> radios(SampleFleet fleet) {
        messages.clear();
        invitations.clear();
        Map<String, Radio> radios = Stream.of("engine1", "engine2", "ladder1", "chief1", "dispatch")
                .collect(Collectors.toMap(name -> name, fleet::radio));
        radios.values().forEach(radio -> radio.onInvitation(invitations::add));
        radios.get("dispatch").onMessage(messages::add);
        return radios;
    }

    private List<McpttInfo> notices() {
        return messages.stream().map(McpttInfo::of).toList();
    }

    private void settled() throws InterruptedException {
        await().until(() -> server.reading("mcptt_dialogs") == 0);
        assertThat(server.reading("mcptt_groups_in_emergency") + server.reading("mcptt_emergency_alerts"))
                .isZero();
    }

    @Test
    void sippRunsAnEmergencyFromAlertToCancel() throws Exception {
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Radio dispatch = radios(fleet).get("dispatch");
            result(dispatch.account().affiliate(List.of(STATION)));
            CompletableFuture<Call> invited = new CompletableFuture<>();
            dispatch.onInvitation(invited::complete);

            assertThat(Outside.sipp("emergency.xml", FreePorts.next(), server.sipPort())
                            .result())
                    .containsPattern("Successful call +\\| +\\d+ +\\| +1");

            assertThat(McpttInfo.of(result(invited).invitation().orElseThrow()).urgency())
                    .isEqualTo(Urgency.EMERGENCY);
            await().until(() -> result(invited).urgency() == Urgency.NORMAL && messages.size() == 2);
            assertThat(notices())
                    .extracting(info -> info.get(McpttInfo.Field.ALERT).orElseThrow())
                    .containsExactly("true", "false");
            assertThat(messages.get(0)
                            .body()
                            .required(LocationInfo.Report.class, "location")
                            .coordinate())
                    .contains(new LocationInfo.Coordinate(45, -90));
            result(invited).leave();
            invitations.forEach(Call::leave);
            settled();
        }
    }

    @Test
    void anAlertAndAnEmergencyOutliveSigkill() throws Exception {
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Map<String, Radio> radios = radios(fleet);
            Radio engine = radios.get("engine1").at(PLACE);
            Radio dispatch = radios.get("dispatch");
            result(dispatch.account().affiliate(List.of(STATION)));
            result(engine.call(STATION, SessionType.CHAT, CallKind.EMERGENCY).connected());
            result(engine.emergency().raise(STATION));
            assertThat(engine.emergency().state()).isEqualTo(EmergencyButton.State.INITIATED);
            await().until(() -> messages.size() == 1);

            server.kill();
            server.start();

            assertThat(server.log()).doesNotContain("{0.0.0.0:");
            await().until(() -> messages.size() >= 3);
            LocationInfo.Coordinate told = messages.stream()
                    .skip(1)
                    .flatMap(message -> message.body().find(LocationInfo.Report.class).stream())
                    .findFirst()
                    .flatMap(LocationInfo.Report::coordinate)
                    .orElseThrow();
            assertThat(Math.abs(told.latitude() - PLACE.latitude()) + Math.abs(told.longitude() - PLACE.longitude()))
                    .isLessThan(0.0001);
            assertThat(notices().stream().skip(1)).anyMatch(notice -> notice.urgency() == Urgency.EMERGENCY);
            result(dispatch.emergency().cancelAlertOf(engine.user(), STATION));
            result(dispatch.emergency().cancelEmergencyOf(STATION));
            await().until(() -> engine.emergency().state() == EmergencyButton.State.NO_ALERT);
            settled();
            // The cancellation is told once more when no request from before the restart can still arrive.
            await().atMost(Duration.ofSeconds(45)).until(() -> server.reading("mcptt_timers") == 0);
        }
    }

    @Test
    void aRefusedAlertLeavesTheUserInEmergency() throws Exception {
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            EmergencyButton button = fleet.radio("engine2").emergency();

            assertThatThrownBy(() -> result(button.raise(new GroupId("sip:none@mcptt.example.org"))))
                    .hasCauseInstanceOf(RefusedException.class);

            assertThat(button.state()).isEqualTo(EmergencyButton.State.NO_ALERT);
            assertThat(button.isInEmergency()).isTrue();
        }
    }

    @Test
    void anEmergencyPrivateCallByReferIsCancelledInTheSession() throws Exception {
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            SipUri service = SipUri.parse("sip:pre-established@mcptt.example.org");
            CompletableFuture<Call> invited = new CompletableFuture<>();
            PreEstablished caller = fleet.radio("engine1").preEstablish(service);
            PreEstablished callee =
                    fleet.radio("dispatch").onInvitation(invited::complete).preEstablish(service);
            result(caller.established());
            result(callee.established());

            Call call = caller.call(SampleFleet.user("dispatch"), PrivateCallOptions.DEFAULTS.asEmergency());
            result(call.connected());
            await().until(() -> result(invited).urgency() == Urgency.EMERGENCY);
            assertThat(result(call.floor().press()).get(FloorMessage.Field.FLOOR_INDICATOR))
                    .contains(0x1000L);
            result(result(invited).declare(Urgency.NORMAL));

            await().until(() -> call.urgency() == Urgency.NORMAL);
            Stream.of(caller, callee).forEach(PreEstablished::release);
            settled();
        }
    }

    @Test
    void aRadioReportsAsOftenAsItIsConfiguredTo() throws Exception {
        AtomicInteger reports = new AtomicInteger();
        WireTap tap = (kind, from, to, bytes) ->
                reports.addAndGet(new String(bytes, UTF_8).contains("<CurrentCoordinate>") ? 1 : 0);
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), tap)) {
            radios(fleet).get("dispatch").at(PLACE);
            server.set("location.report-seconds", "1");
            await().until(() -> reports.get() >= 2);
            server.set("location.report-seconds", "0");
            await().until(() -> messages.size() == 2);
            settled();
        }
    }

    @Test
    void changedSettingsBriefTheRadiosWhichReportBack() throws Exception {
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Radio dispatch = radios(fleet).get("dispatch").at(PLACE);
            server.set("mbms.north.tmgi", "000001");
            server.set("mbms.north.service-areas", "0001");
            server.set("mbms.north.general-purpose", "239.0.0.1:5000");
            server.set("mbms.bearers", "north");
            server.set("location.report-seconds", "30");
            await().until(() -> messages.size() == 2);
            assertThat(messages)
                    .flatExtracting(message -> message.body().parts())
                    .contains(new LocationInfo.Configuration(30));

            result(dispatch.reportListening("000001", true));
            result(dispatch.reportLocation());
            assertThat(server.reading("mcptt_mbms_listeners")).isOne();

            server.set("mbms.bearers", "");
            server.set("location.report-seconds", "0");
            await().until(() -> messages.size() == 4 && server.reading("mcptt_mbms_listeners") == 0);
            settled();
        }
    }

    @Test
    void anUrgentReferTakesTheSessionFromItsCallUnlessItIsRefused() throws Exception {
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Map<String, Radio> radios = radios(fleet);
            PreEstablished session =
                    radios.get("engine1").preEstablish(SipUri.parse("sip:pre-established@mcptt.example.org"));
            result(session.established());
            Call listener = radios.get("dispatch").call(STATION, SessionType.CHAT);
            result(listener.connected());
            Call chat = session.call(STATION, SessionType.CHAT);
            result(chat.connected());

            GroupId none = new GroupId("sip:none@mcptt.example.org");
            assertThat(refusalOf(session.call(none, SessionType.CHAT, CallKind.EMERGENCY)
                            .connected()))
                    .startsWith("404");
            Voices.talks(chat, listener);

            CompletableFuture<Call> invited = new CompletableFuture<>();
            radios.get("engine2").onInvitation(invited::complete);
            Call urgent = session.call(SampleFleet.FIREGROUND, SessionType.PREARRANGED, CallKind.EMERGENCY);
            result(urgent.connected());
            result(chat.ended());
            result(result(invited).connected());
            Voices.talks(urgent, result(invited));

            result(urgent.declare(Urgency.NORMAL));
            session.release();
            Stream.concat(Stream.of(listener, result(invited)), invitations.stream())
                    .forEach(Call::leave);
            settled();
        }
    }

    @Test
    void theShellAndTheApiShowWhoHasNotConfirmed() throws Exception {
        ConsoleClient console = new ConsoleClient(server, "viewer", viewersPassword);
        try (SampleFleet fleet = new SampleFleet(radioPort, server.sipPort(), WireTap.NONE)) {
            Radio engine = fleet.radio("engine1");
            result(engine.emergency().raise(SampleFleet.FIREGROUND));
            await().until(() -> console.get("unconfirmed?search=engine2").body().matches(".*\"failures\":[1-9].*"));
            assertThat(console.get("emergencies").body()).containsPattern("\"unconfirmed\":\\[[^]]*sip:engine2@");
            assertThat(server.shell("mcptt:unconfirmed")).contains("engine2", "fireground");
            assertThat(console.get("refusals?search=MESSAGE").body()).doesNotContain("fireground");

            Stream.of("engine2", "ladder1", "chief1", "dispatch").forEach(fleet::radio);
            await().atMost(Duration.ofSeconds(25)).until(() -> server.reading("mcptt_unconfirmed_clients") == 0);
            assertThat(server.shell("mcptt:unconfirmed")).isEqualTo("None.");
            result(engine.emergency().cancel(SampleFleet.FIREGROUND));
            settled();
        }
    }
}
