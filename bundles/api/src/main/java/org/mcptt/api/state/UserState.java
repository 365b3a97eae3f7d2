package org.mcptt.api.state;

import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.PublicIdentity;

/**
 * What the participating function knows of a user.
 *
 * @param confirmed for each group, the clients whose affiliation the group's owner has accepted
 * @param publishing the affiliation changes that are on their way to the groups' owners
 * @param bridges the calls and subscriptions that pass through, by the leg towards the radio
 * @param radios absent after a restart, until the user has been reviewed
 */
public record UserState(
        Map<ClientId, SignIn> clients,
        Map<GroupId, Set<ClientId>> confirmed,
        Map<LegId, GroupId> publishing,
        Map<LegId, Bridge> bridges,
        Map<LegId, PreEstablishedSession> sessions,
        Whereabouts whereabouts,
        Optional<Map<ClientId, RadioStatus>> radios)
        implements KeyState {
    public static final UserState EMPTY =
            new UserState(Map.of(), Map.of(), Map.of(), Map.of(), Map.of(), Whereabouts.NONE);

    public UserState(
            Map<ClientId, SignIn> clients,
            Map<GroupId, Set<ClientId>> confirmed,
            Map<LegId, GroupId> publishing,
            Map<LegId, Bridge> bridges,
            Map<LegId, PreEstablishedSession> sessions,
            Whereabouts whereabouts) {
        this(clients, confirmed, publishing, bridges, sessions, whereabouts, Optional.empty());
    }

    /**
     * Two dialogs back to back: one with a radio, one with a controlling function.
     *
     * @param radio its own dialog, or the pre-established session that carries the call
     * @param call the kind of call; absent for a subscription
     * @param affiliating true while it is on its way, if it will affiliate the client to the group
     * @param temporary the temporary group, if the target is one of its constituents
     * @param divertedFrom the user's own group, if the call was put through to its patch
     */
    public record Bridge(
            LegId radio,
            LegId controller,
            ClientId client,
            CallTarget target,
            Optional<SessionType> call,
            boolean affiliating,
            Optional<GroupId> temporary,
            Optional<GroupId> divertedFrom) {
        public Bridge(
                LegId radio,
                LegId controller,
                ClientId client,
                CallTarget target,
                Optional<SessionType> call,
                boolean affiliating,
                Optional<GroupId> temporary) {
            this(radio, controller, client, target, call, affiliating, temporary, Optional.empty());
        }

        public Bridge(
                LegId radio,
                LegId controller,
                ClientId client,
                CallTarget target,
                Optional<SessionType> call,
                boolean affiliating) {
            this(radio, controller, client, target, call, affiliating, Optional.empty());
        }

        public LegId opposite(LegId leg) {
            return leg.equals(radio) ? controller : radio;
        }

        public Bridge establish() {
            return establish(divertedFrom);
        }

        public Bridge establish(Optional<GroupId> own) {
            return new Bridge(radio, controller, client, target, call, false, temporary, own);
        }
    }

    /** A user with no call and nothing on its way. */
    public static UserState of(Map<ClientId, SignIn> clients, Map<GroupId, Set<ClientId>> confirmed) {
        return new UserState(clients, confirmed, Map.of(), Map.of(), Map.of(), Whereabouts.NONE);
    }

    @Override
    public boolean isEmpty() {
        return equals(EMPTY);
    }

    /**
     * The public identities of the clients that signed in with a token, and the other identities of all that are signed
     * in.
     */
    @Override
    public Set<String> aliases() {
        Set<String> names = new HashSet<>();
        for (SignIn client : clients.values()) {
            if (!client.provisioned()) {
                names.add(client.identity().uri());
            }
            if (!client.provisioned()
                    || client.client().value().equals(client.identity().uri())) {
                client.otherIdentities().forEach(other -> names.add(secondaryAlias(other)));
            }
        }
        return names;
    }

    /** It is kept apart from a radio's own identity, so that it never displaces one. */
    public static String secondaryAlias(PublicIdentity identity) {
        return "also " + identity;
    }
}
