package org.mcptt.operations.view;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.Attendance;
import org.mcptt.api.state.Awareness;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Confirmations;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.PrivateCallState;
import org.mcptt.api.state.Retry;
import org.mcptt.operations.records.CallRecorder;
import org.mcptt.operations.records.Row;
import org.mcptt.operations.source.Sources;

/** The tables of emergencies, and of those who have yet to confirm them. */
final class EmergencyViews {
    private final Sources sources;
    private final TableQuery query;
    private final CallRecorder recorder;

    /** A declaration or its cancellation, which a client or a patch's other group has not confirmed. */
    private record Unconfirmed(String group, Endpoint client, Declaration about, boolean cancellation, Retry retry) {}

    EmergencyViews(Sources sources, TableQuery query, CallRecorder recorder) {
        this.sources = sources;
        this.query = query;
        this.recorder = recorder;
    }

    /** Lists the emergencies with the latest first, since an operator is least likely to have seen that one. */
    ControlRoom.Table emergencies() {
        Stream<Row> groups = sources.switchboard().states(Role.CONTROLLING).entrySet().stream()
                .flatMap(group -> of(group.getKey(), (GroupState) group.getValue()));
        Stream<Row> pairs = sources.switchboard().states(Role.PRIVATE_CALL).values().stream()
                .flatMap(state -> of((PrivateCallState) state));
        return query.of(Stream.concat(groups, pairs)
                .sorted(Comparator.comparing(
                                (Row row) -> String.valueOf(row.cells().get("since")))
                        .reversed()));
    }

    /** What a patch's groups share is listed once, with the temporary group. */
    private Stream<Row> of(String group, GroupState state) {
        EmergencyState emergency = state.emergency();
        Set<Declaration> mirrored =
                state.confirmations().orElse(Confirmations.NONE).mirrored();
        List<Declaration> listed = emergency.standing().stream()
                .filter(each -> !mirrored.contains(each))
                .toList();
        List<Unconfirmed> unconfirmed =
                listed.isEmpty() ? List.of() : withConstituents(group, state).toList();
        return listed.stream()
                .map(each -> row(
                                each.kind(),
                                each.user(),
                                group,
                                state.call().map(GroupCall::session),
                                each.isAlert()
                                        ? Optional.of(each.since())
                                        : emergency.history().began(),
                                Optional.ofNullable(emergency.alerts().get(each.user()))
                                        .flatMap(EmergencyState.Alert::location))
                        .with(
                                "unconfirmed",
                                unconfirmed.stream()
                                        .filter(open -> open.about().equals(each))
                                        .map(open -> open.client().user())
                                        .distinct()
                                        .toList()));
    }

    /** Each constituent on this server knows who of its own members has not confirmed. */
    private Stream<Unconfirmed> withConstituents(String group, GroupState state) {
        return Stream.concat(
                unconfirmedIn(group, state),
                state.confirmations().orElse(Confirmations.NONE).aware().keySet().stream()
                        .filter(Endpoint::standsForGroup)
                        .map(link -> link.user().uri())
                        .flatMap(link -> unconfirmedIn(link, sources.group(link))));
    }

    private Stream<Row> of(PrivateCallState state) {
        return state.call().stream()
                .flatMap(call -> call.inEmergency().stream()
                        .map(user -> row(
                                        "private-emergency",
                                        user,
                                        call.callee().user().uri(),
                                        Optional.of(call.session()),
                                        recorder.urgentSince(call.session().token()),
                                        Optional.empty())
                                .with(
                                        "unconfirmed",
                                        Stream.of(call.caller(), call.callee())
                                                .filter(leg -> !hasConfirmed(leg, user, state))
                                                .map(CallLeg::user)
                                                .toList())));
    }

    private static boolean hasConfirmed(CallLeg leg, McpttId declarer, PrivateCallState state) {
        Attendance known = state.confirmations()
                .orElse(Confirmations.NONE)
                .attending()
                .getOrDefault(Endpoint.of(leg), Attendance.NONE);
        return leg.user().equals(declarer)
                || known.confirmed().getOrDefault(leg.id(), Set.of()).stream()
                        .anyMatch(each -> !each.isAlert() && each.user().equals(declarer));
    }

    /**
     * Builds an emergency's row. The position is from the radio's last report if that has one, and otherwise from its
     * alert.
     */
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

    ControlRoom.Table unconfirmed() {
        return query.of(
                Stream.concat(
                        sources.switchboard().states(Role.CONTROLLING).entrySet().stream()
                                .flatMap(group -> unconfirmedIn(group.getKey(), (GroupState) group.getValue())),
                        sources.switchboard().states(Role.PRIVATE_CALL).values().stream()
                                .flatMap(state -> unconfirmedIn((PrivateCallState) state))),
                each -> Stream.of(
                        each.client().user(), each.group(), each.about().user()),
                Comparator.comparing(Unconfirmed::group)
                        .thenComparing(each -> each.client().user().uri()),
                each -> new Row()
                        .with("user", each.client().user())
                        .with("client", each.client().client())
                        .with("group", each.group())
                        .with("kind", each.about().kind())
                        .with("of", each.about().user())
                        .with("cancellation", each.cancellation())
                        .with("failures", each.retry().failures())
                        .with("status", Optional.of(each.retry().status()).filter(status -> status > 0))
                        .with("nextTry", Optional.of(each.retry().due()).filter(Instant.EPOCH::isBefore)));
    }

    private static Stream<Unconfirmed> unconfirmedIn(String group, GroupState state) {
        return state.confirmations().orElse(Confirmations.NONE).aware().entrySet().stream()
                .flatMap(client -> {
                    Awareness known = client.getValue();
                    return known.owed().stream()
                            .flatMap(notice -> Stream.concat(
                                    notice
                                            .announces()
                                            .filter(each -> !known.confirmed().contains(each))
                                            .stream()
                                            .map(each -> new Unconfirmed(
                                                    group, client.getKey(), each, false, known.retry())),
                                    notice.retracts().stream()
                                            .map(each -> new Unconfirmed(
                                                    group, client.getKey(), each, true, known.retry()))))
                            .distinct();
                });
    }

    /** A private call has no group. */
    private static Stream<Unconfirmed> unconfirmedIn(PrivateCallState state) {
        Set<Declaration> standing = state.declarations().orElse(Set.of());
        return state.call().stream()
                .flatMap(call -> Stream.of(call.caller(), call.callee()))
                .flatMap(leg -> {
                    Attendance known = state.confirmations()
                            .orElse(Confirmations.NONE)
                            .attending()
                            .getOrDefault(Endpoint.of(leg), Attendance.NONE);
                    Set<Declaration> confirmed = known.confirmed().getOrDefault(leg.id(), Set.of());
                    return Stream.concat(standing.stream(), confirmed.stream())
                            .distinct()
                            .filter(each -> !standing.contains(each)
                                    || ((known.doubted() || !confirmed.contains(each))
                                            && !each.user().equals(leg.user())))
                            .map(each -> new Unconfirmed(
                                    "", Endpoint.of(leg), each, !standing.contains(each), known.retry()));
                });
    }
}
