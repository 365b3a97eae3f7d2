package org.mcptt.operations;

import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.floor.Floor;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.PrivateCallState;
import org.mcptt.toolkit.mcptt.CallView;

/** The tables of calls, floors and emergencies. */
final class CallViews {
    private final Sources sources;
    private final Listing listing;
    private final CallRecorder recorder;

    CallViews(Sources sources, Listing listing, CallRecorder recorder) {
        this.sources = sources;
        this.listing = listing;
        this.recorder = recorder;
    }

    private ControlRoom.Table running(BiFunction<CallView, Row, Row> columns) {
        return listing.of(
                sources.calls().stream().map(Sources.Held::call),
                call -> Stream.concat(
                        Stream.of(call.target(), call.session().token(), call.type()),
                        call.legs().values().stream().map(CallLeg::user)),
                Comparator.comparing(CallView::urgency).reversed().thenComparing(CallView::target),
                call -> columns.apply(
                        call, new Row().with("session", call.session().token()).with("target", call.target())));
    }

    ControlRoom.Table calls() {
        return running((call, row) -> row.with("type", call.type())
                .with("urgency", call.urgency())
                .with("initiator", call.initiator())
                .with("started", recorder.running(call.session()).map(history -> history.started))
                .with("inCall", call.connected().map(CallLeg::user).distinct().toList())
                .with(
                        "ringing",
                        call.legs().values().stream()
                                .filter(leg -> leg.phase() == CallLeg.Phase.INVITED)
                                .map(CallLeg::user)
                                .toList())
                .with("talker", call.talker()));
    }

    ControlRoom.Table floors() {
        return running((call, row) -> row.with("state", stateOf(call))
                .with("talker", call.talker())
                .with(
                        "since",
                        recorder.running(call.session())
                                .flatMap(history -> history.burst)
                                .map(CallHistory.Burst::from))
                .with("queue", call.queue()));
    }

    private static String stateOf(CallView call) {
        if (call.floor()
                .filter(floor -> floor.general() instanceof Floor.PendingRevoke)
                .isPresent()) {
            return "revoking";
        }
        return call.talker().isPresent() ? "taken" : "idle";
    }

    ControlRoom.Table history() {
        return listing.of(
                recorder.histories().stream(),
                call -> Stream.concat(
                        Stream.of(call.target, call.initiator, call.session.token()),
                        call.stays().stream().map(CallHistory.Stay::user)),
                call -> new Row()
                        .with("session", call.session.token())
                        .with("target", call.target)
                        .with("type", call.type)
                        .with("initiator", call.initiator)
                        .with("started", call.started)
                        .with("ended", call.ended)
                        .with("why", call.why));
    }

    /** The latest first, since that is the one that nobody has seen yet. */
    ControlRoom.Table emergencies() {
        Stream<Row> groups = sources.switchboard().states(Role.CONTROLLING).entrySet().stream()
                .flatMap(group -> of(group.getKey(), (GroupState) group.getValue()));
        Stream<Row> pairs = sources.switchboard().states(Role.PRIVATE_CALL).values().stream()
                .flatMap(state -> ((PrivateCallState) state).call().stream())
                .flatMap(call -> call.inEmergency().stream()
                        .map(user -> row(
                                "private-emergency",
                                user,
                                call.callee().user().uri(),
                                Optional.of(call.session()),
                                recorder.urgentSince(call.session().token()),
                                Optional.empty())));
        return listing.of(Stream.concat(groups, pairs)
                .sorted(Comparator.comparing(
                                (Row row) -> String.valueOf(row.cells().get("since")))
                        .reversed()));
    }

    private Stream<Row> of(String group, GroupState state) {
        EmergencyState emergency = state.emergency();
        Optional<SessionIdentity> session = state.call().map(GroupCall::session);
        return Stream.concat(
                emergency.users().stream()
                        .map(user -> row(
                                emergency.urgency(),
                                user,
                                group,
                                session,
                                recorder.urgentSince(group),
                                Optional.ofNullable(emergency.alerts().get(user))
                                        .flatMap(EmergencyState.Alert::location))),
                emergency.alerts().entrySet().stream()
                        .map(alert -> row(
                                "alert",
                                alert.getKey(),
                                group,
                                session,
                                Optional.of(alert.getValue().raised()),
                                alert.getValue().location())));
    }

    /** The radio's last report is newer than its alert's, if it has a position at all. */
    private Row row(
            Object kind,
            McpttId user,
            String target,
            Optional<SessionIdentity> session,
            Optional<Instant> since,
            Optional<LocationInfo.Report> alerted) {
        return new Row()
                .with("kind", kind)
                .with("user", user)
                .with("target", target)
                .with("since", since)
                .at(sources.user(user.uri())
                        .whereabouts()
                        .report()
                        .filter(report -> report.coordinate().isPresent())
                        .or(() -> alerted))
                .with("session", session.map(SessionIdentity::token));
    }
}
