package org.mcptt.participating.user;

import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Settings;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.RadioStatus;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.toolkit.emergency.InfoPackage;

/**
 * Works out when a client may have missed or forgotten what a group told it of an emergency. Only this function sees a
 * radio restart or come back, so {@link Affiliations} tells the group's owner, which then tells the client again at once.
 */
public final class MissedNotices {
    private final User user;

    public MissedNotices(User user) {
        this.user = user;
    }

    private RadioStatus statusOf(ClientId client) {
        return user.radios.map(known -> known.get(client)).orElse(RadioStatus.NONE);
    }

    private void put(ClientId client, RadioStatus status) {
        if (!status.equals(statusOf(client))) {
            Map<ClientId, RadioStatus> known = user.radios.orElse(Map.of());
            user.radios = Optional.of(
                    status.equals(RadioStatus.NONE)
                            ? Immutable.without(known, client)
                            : Immutable.with(known, client, status));
        }
    }

    private static Set<GroupId> union(Set<GroupId> some, Collection<GroupId> more) {
        return more.isEmpty()
                ? some
                : Immutable.setOf(Stream.concat(some.stream(), more.stream()).toList());
    }

    /** The owners of these groups are to tell the client again. */
    public void returned(ClientId client, Collection<GroupId> groups) {
        RadioStatus status = statusOf(client);
        put(client, status.withReturned(union(status.returned(), groups)));
    }

    /** A client that starts afresh remembers nothing. */
    public void restarted(ClientId client) {
        SignIn signIn = user.clients.get(client);
        if (signIn != null) {
            Set<LegId> calls = Immutable.setOf(user.bridges.values().stream()
                    .filter(bridge ->
                            bridge.client().equals(client) && bridge.call().isPresent())
                    .map(UserState.Bridge::controller)
                    .toList());
            put(
                    client,
                    new RadioStatus(
                            statusOf(client).registration(),
                            Set.of(),
                            Set.of(),
                            signIn.interest().groups(),
                            calls));
        }
    }

    /**
     * Whether a call dates from before its radio's restart. That is no proof that it is dead, since cores vary their
     * Call-IDs.
     */
    public boolean isDoubted(UserState.Bridge bridge) {
        return statusOf(bridge.client()).doubted().contains(bridge.controller());
    }

    /**
     * A group's owner learns of a radio's restart by an affiliation PUBLISH. A private call has none, so its
     * controlling function is told in the dialog.
     */
    public void tellPrivateCalls(UserState before, Step step) {
        for (UserState.Bridge bridge : user.bridges.values()) {
            RadioStatus earlier =
                    before.radios().map(known -> known.get(bridge.client())).orElse(RadioStatus.NONE);
            RadioStatus now = statusOf(bridge.client());
            boolean news =
                    !earlier.doubted().contains(bridge.controller()) || earlier.registration() != now.registration();
            if (bridge.target() instanceof McpttId && isDoubted(bridge) && news) {
                InfoPackage.send(
                        bridge.controller(),
                        McpttInfo.EMPTY
                                .with(McpttInfo.Field.CALLING_USER_ID, user.id)
                                .with(McpttInfo.Field.CLIENT_ID, bridge.client()),
                        step);
            }
        }
    }

    /** A radio keeps its REGISTER's Call-ID until it restarts (RFC 3261 clause 10.2.4). */
    public void registered(ClientId client, String callId, boolean sameContact) {
        RadioStatus status = statusOf(client);
        put(client, status.withRegistration(callId.hashCode()));
        if (sameContact && status.registration() == callId.hashCode()) {
            heard(client);
        } else {
            restarted(client);
        }
    }

    /** A client that could not be reached has sent a request. */
    public void heard(ClientId client) {
        RadioStatus status = statusOf(client);
        put(client, status.withUnreached(Set.of()).withReturned(union(status.returned(), status.unreached())));
    }

    /** Takes the final response to a request that told a client of a group's emergency. */
    public void answered(ClientId client, GroupId group, int status) {
        if (status == 404 || status == 408 || status == 410 || status == 480 || status / 100 == 5) {
            RadioStatus known = statusOf(client);
            put(client, known.withUnreached(Immutable.with(known.unreached(), group)));
        }
    }

    /**
     * A group's invitation has been refused, because the client is already in the patch's call, directly or through
     * another constituent.
     */
    public void turnedAway(ClientId client, GroupId group) {
        RadioStatus status = statusOf(client);
        put(client, status.withTurnedAway(Immutable.with(status.turnedAway(), group)));
    }

    /**
     * The client's leg in the patch's call has ended. Unless the user hung up, the groups whose invitations were
     * refused invite it again.
     */
    public void patchCallEnded(ClientId client, boolean hungUp) {
        RadioStatus status = statusOf(client);
        put(
                client,
                status.withTurnedAway(Set.of())
                        .withReturned(hungUp ? status.returned() : union(status.returned(), status.turnedAway())));
    }

    public boolean hasReturnedTo(GroupId group) {
        return user.radios.stream()
                .flatMap(known -> known.values().stream())
                .anyMatch(status -> status.returned().contains(group));
    }

    /** Whether a group's owner has yet to be told of a client's return. It counts as told from now on. */
    public boolean takeReturn(ClientId client, GroupId group) {
        RadioStatus status = statusOf(client);
        put(client, status.withReturned(Immutable.without(status.returned(), group)));
        return status.returned().contains(group);
    }

    /**
     * This server has restarted, and may have forgotten which radios had restarted. A partner has not restarted with
     * it, and so is told now.
     */
    public void afterRestart(Settings settings) {
        if (user.radios.isEmpty()) {
            user.radios = Optional.of(Map.of());
            user.clients
                    .values()
                    .forEach(client -> returned(
                            client.client(),
                            client.interest().groups().stream()
                                    .filter(group -> settings.owner(group).isPresent())
                                    .toList()));
        }
    }

    /** Drops what concerns clients that have signed out, and groups that they no longer want. */
    public void forgetUnwanted() {
        user.radios.orElse(Map.of()).forEach((client, status) -> {
            SignIn signIn = user.clients.get(client);
            UnaryOperator<Set<GroupId>> wanted = groups -> Immutable.setOf(groups.stream()
                    .filter(group -> user.clientsWanting(group).contains(client))
                    .toList());
            put(
                    client,
                    signIn == null
                            ? RadioStatus.NONE
                            : new RadioStatus(
                                    status.registration(),
                                    wanted.apply(status.unreached()),
                                    wanted.apply(status.turnedAway()),
                                    wanted.apply(status.returned()),
                                    Immutable.setOf(status.doubted().stream()
                                            .filter(leg -> user.bridgeWith(leg).isPresent())
                                            .toList())));
        });
    }
}
