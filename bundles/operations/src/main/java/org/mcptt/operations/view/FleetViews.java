package org.mcptt.operations.view;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.operations.records.RefusalLog;
import org.mcptt.operations.records.Row;
import org.mcptt.operations.source.Sources;
import org.mcptt.toolkit.mcptt.CallView;

/** The tables of users, groups and what ties them together. */
final class FleetViews {
    private final Sources sources;
    private final TableQuery query;

    /** A group, with its call or its part in a temporary group's. */
    private record GroupStatus(Group document, GroupState state, Optional<CallView> call) {
        /** Emergencies first, then those who talk, then calls. */
        int rank() {
            if (state.emergency().urgency() != Urgency.NORMAL
                    || !state.emergency().alerts().isEmpty()) {
                return 0;
            }
            return call.isPresent() ? 1 : 2;
        }
    }

    private record Affiliation(String user, GroupId group, SignIn client, boolean confirmed) {}

    FleetViews(Sources sources, TableQuery query) {
        this.sources = sources;
        this.query = query;
    }

    private Map<String, KeyState> servedUsers() {
        Map<String, KeyState> states = new HashMap<>(sources.switchboard().states(Role.PARTICIPATING));
        states.keySet().removeIf(key -> !key.startsWith("sip"));
        return states;
    }

    ControlRoom.Table users() {
        Set<String> ids = new HashSet<>(servedUsers().keySet());
        sources.editableDirectory()
                .profiles()
                .forEach(profile -> ids.add(profile.id().uri()));
        return query.of(
                ids.stream().filter(sources::holds),
                id -> Stream.concat(
                        Stream.of(id),
                        sources.user(id).clients().values().stream().map(SignIn::identity)),
                Comparator.naturalOrder(),
                id -> {
                    UserState user = sources.user(id);
                    return new Row()
                            .with("user", id)
                            .with("signedIn", !user.clients().isEmpty())
                            .with(
                                    "radios",
                                    user.clients().values().stream()
                                            .map(SignIn::identity)
                                            .toList())
                            .with("affiliations", user.confirmed().keySet())
                            .with(
                                    "calls",
                                    user.bridges().values().stream()
                                            .filter(bridge -> bridge.call().isPresent())
                                            .map(UserState.Bridge::target)
                                            .toList())
                            .at(user.whereabouts().report());
                });
    }

    /** A search finds a group by its ID, its name, or anyone in its call. */
    ControlRoom.Table groups() {
        return query.of(
                Sources.retryUntilFetched(sources.editableDirectory()::groups).stream()
                        .filter(group -> sources.holds(group.id().uri()))
                        .map(this::statusOf),
                group -> Stream.concat(
                        Stream.of(group.document().id(), group.document().displayName()),
                        group.call().stream().flatMap(CallView::connected).map(CallLeg::user)),
                Comparator.comparingInt(GroupStatus::rank)
                        .thenComparing(group -> group.document().id().uri()),
                group -> new Row()
                        .with("group", group.document().id())
                        .with("name", group.document().displayName())
                        .with(
                                "type",
                                group.document().isTemporary()
                                        ? "temporary"
                                        : group.document().type())
                        .with("members", group.document().members().size())
                        .with("affiliated", group.state().affiliated().size())
                        .with(
                                "urgency",
                                group.call()
                                        .map(CallView::urgency)
                                        .orElse(group.state().emergency().urgency()))
                        .with("alerts", group.state().emergency().alerts().keySet())
                        .with("session", group.call().map(call -> call.session().token()))
                        .with(
                                "inCall",
                                group.call().stream()
                                        .flatMap(CallView::connected)
                                        .map(CallLeg::user)
                                        .distinct()
                                        .toList())
                        .with("talker", group.call().flatMap(CallView::talker))
                        .with("queue", group.call().map(CallView::queue).orElse(List.of()))
                        .with("constituents", group.document().constituents())
                        .with("partOf", group.document().regroupedInto()));
    }

    private GroupStatus statusOf(Group document) {
        String id = document.id().uri();
        GroupState state = sources.group(id);
        return new GroupStatus(
                document,
                state,
                CallView.of(id, state)
                        .or(() -> document.regroupedInto()
                                .flatMap(temporary -> sources.stateOf(Role.NON_CONTROLLING, id))
                                .flatMap(part -> CallView.of(id, part))));
    }

    ControlRoom.Table affiliations() {
        return query.of(
                servedUsers().entrySet().stream()
                        .flatMap(user -> affiliationsOf(user.getKey(), (UserState) user.getValue())),
                each -> Stream.of(each.user(), each.group()),
                Comparator.comparing(Affiliation::user)
                        .thenComparing(each -> each.group().uri()),
                each -> new Row()
                        .with("user", each.user())
                        .with("group", each.group())
                        .with("client", each.client().client())
                        .with("status", each.confirmed() ? "affiliated" : "affiliating"));
    }

    private static Stream<Affiliation> affiliationsOf(String id, UserState user) {
        return user.clients().values().stream()
                .flatMap(client -> client.interest().groups().stream()
                        .map(group -> new Affiliation(
                                id,
                                group,
                                client,
                                user.confirmed().getOrDefault(group, Set.of()).contains(client.client()))));
    }

    ControlRoom.Table subscriptions() {
        return query.of(
                Sources.await(sources.switchboard().subscriptions()).stream(),
                each -> Stream.of(each.subscription().subscriber(), each.key()),
                Comparator.comparing((Switchboard.Watching each) ->
                                each.subscription().subscriber().uri())
                        .thenComparing(Switchboard.Watching::key),
                each -> new Row()
                        .with("subscriber", each.subscription().subscriber())
                        .with("event", each.subscription().eventPackage())
                        .with("to", each.key())
                        .with("notifications", each.subscription().notifications())
                        .with("secondsLeft", each.remaining().toSeconds()));
    }

    /** A search finds refusals by the user's ID, or by the public identity of a radio whose user is unknown. */
    ControlRoom.Table refusals(RefusalLog refusals) {
        return query.of(
                refusals.all().stream(),
                each -> Stream.of(each.user(), each.target()),
                Comparator.comparing(RefusalLog.Entry::time).reversed(),
                each -> new Row()
                        .with("time", each.time())
                        .with("user", each.user())
                        .with("request", each.request())
                        .with("target", each.target())
                        .with("status", each.status())
                        .with("warning", each.warning())
                        .with("because", each.because())
                        .with("callId", each.callId()));
    }
}
