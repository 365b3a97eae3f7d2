package org.mcptt.participating.user;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.api.state.RadioStatus;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.api.state.Whereabouts;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.mcptt.Identities;

/** A served user while one event is handled. */
public final class User {
    public final McpttId id;
    public Map<ClientId, SignIn> clients;
    public Map<GroupId, Set<ClientId>> confirmed;
    public Map<LegId, GroupId> publishing;
    public Map<LegId, UserState.Bridge> bridges;
    public Map<LegId, PreEstablishedSession> sessions;
    public Whereabouts whereabouts;
    public Optional<Map<ClientId, RadioStatus>> radios;
    /** The groups whose owners have refused the user in this event, and whose calls have yet to be ended. */
    public final Queue<GroupId> refusedGroups = new ArrayDeque<>(0);

    private final Context context;

    public User(McpttId id, UserState state, Context context) {
        this.id = id;
        this.context = context;
        clients = state.clients();
        confirmed = state.confirmed();
        publishing = state.publishing();
        bridges = state.bridges();
        sessions = state.sessions();
        whereabouts = state.whereabouts();
        radios = state.radios();
    }

    public UserState toState() {
        return new UserState(
                clients,
                confirmed,
                publishing,
                bridges,
                sessions,
                whereabouts,
                radios.filter(known -> !clients.isEmpty()));
    }

    public UserProfile profile() {
        return context.directory().profile(id).document().orElseThrow(this::unknown);
    }

    private Refusal unknown() {
        return context.directory().profile(id).unavailable()
                ? new Refusal(SipResponse.of(500).with("Retry-After", 5), "the user profile cannot be retrieved")
                : new Refusal(Reason.USER_UNKNOWN);
    }

    public void require(Permission permission, Reason otherwise) {
        if (!may(permission)) {
            throw new Refusal(otherwise);
        }
    }

    boolean mayActAs(McpttId functionalAlias) {
        return context.permits(Question.about(Permission.USE_FUNCTIONAL_ALIAS, profile(), functionalAlias));
    }

    public boolean may(Permission permission) {
        return context.permits(Question.about(permission, profile()));
    }

    /**
     * The client that sent a request. Its client ID, or else its Contact, only chooses among those that share the
     * asserted identity.
     */
    public SignIn sender(SipRequest request) {
        Optional<ClientId> named = request.body().find(McpttInfo.class).flatMap(McpttInfo::client);
        return clientsAt(request)
                .max(Comparator.comparing((SignIn client) -> named.equals(Optional.of(client.client())))
                        .thenComparing(client -> isContactOf(client, request)))
                .orElseThrow(this::unknown);
    }

    private static boolean isContactOf(SignIn client, SipRequest request) {
        return client.contact()
                .map(SipUri::canonical)
                .filter(own -> request.contact()
                        .flatMap(contact -> SipUri.tryParse(contact.uri()))
                        .map(SipUri::canonical)
                        .equals(Optional.of(own)))
                .isPresent();
    }

    /** The clients at the identity that a request is asserted to be from. */
    public Stream<SignIn> clientsAt(SipRequest request) {
        return Identities.clientsAt(Identities.asserted(request), clients.values()).stream();
    }

    /** Steps 1 and 2 of clauses 9.2.2.2.3 and 9.2.2.2.4: neither the Request-URI nor the body may name another user. */
    public void requireOwnBehalf(SipRequest request) {
        boolean toOwn = context.settings().addressedBy(request.uri()).isPresent()
                || Identities.asserted(request)
                        .contains(new PublicIdentity(request.uri().toString()))
                || !Identities.clientsAt(
                                Identities.withSynonyms(List.of(Address.of(request.uri()))),
                                clientsAt(request).toList())
                        .isEmpty();
        boolean aboutOwn = request.body()
                .find(McpttInfo.class)
                .flatMap(info -> info.get(McpttInfo.Field.REQUEST_URI))
                .map(McpttId::new)
                .map(id::equals)
                .orElse(true);
        if (!toOwn || !aboutOwn) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
        }
    }

    public void put(SignIn client) {
        clients = Immutable.with(clients, client.client(), client);
    }

    public void put(UserState.Bridge bridge) {
        bridges = Immutable.with(bridges, bridge.radio(), bridge);
    }

    public void put(PreEstablishedSession session) {
        sessions = Immutable.with(sessions, session.leg(), session);
    }

    /** A session as it stands now, for a procedure that may have changed it. */
    public PreEstablishedSession current(PreEstablishedSession session) {
        return sessions.getOrDefault(session.leg(), session);
    }

    /** A client's pre-established sessions, the oldest first. */
    public List<PreEstablishedSession> sessionsOf(ClientId client) {
        return sessions.values().stream()
                .filter(session -> session.client().equals(client))
                .toList();
    }

    /** The call that a session carries. */
    public Optional<UserState.Bridge> bridgeOf(PreEstablishedSession session) {
        return Optional.ofNullable(bridges.get(session.leg()));
    }

    public Optional<UserState.Bridge> bridgeWith(LegId leg) {
        return bridges.values().stream()
                .filter(bridge ->
                        bridge.radio().equals(leg) || bridge.controller().equals(leg))
                .findFirst();
    }

    /** The bridges, and the urgent calls that wait to take a session over. */
    public Stream<UserState.Bridge> allBridges() {
        return Stream.concat(
                bridges.values().stream(),
                sessions.values().stream()
                        .flatMap(session -> session.takeover().stream())
                        .map(PreEstablishedSession.Takeover::bridge));
    }

    /** The session that a leg is, or whose call it belongs to. */
    public Optional<PreEstablishedSession> sessionWith(LegId leg) {
        return sessions.isEmpty()
                ? Optional.empty()
                : Optional.ofNullable(sessions.get(allBridges()
                        .filter(bridge -> bridge.controller().equals(leg))
                        .findFirst()
                        .map(UserState.Bridge::radio)
                        .orElse(leg)));
    }

    /** The groups that any of the user's clients wants. N2 limits these. */
    public Set<GroupId> wantedGroups() {
        return Immutable.setOf(clients.values().stream()
                .flatMap(client -> client.interest().groups().stream())
                .toList());
    }

    public Set<ClientId> clientsWanting(GroupId group) {
        return Immutable.setOf(clients.values().stream()
                .filter(client -> client.interest().groups().contains(group))
                .map(SignIn::client)
                .toList());
    }

    public Set<ClientId> clientsConfirmedIn(GroupId group) {
        return confirmed.getOrDefault(group, Set.of());
    }

    /** N6. A call on the same group is not counted: a radio that has restarted takes its own place. */
    public void requireRoomForCallOn(GroupId group) {
        if (callsBesides(group) >= profile().maxGroupCalls()) {
            throw new Refusal(Reason.TOO_MANY_GROUP_CALLS);
        }
    }

    public void requireRoomForPrivateCallWith(McpttId other) {
        if (callsBesides(other) >= context.settings().maxPrivateCalls()) {
            throw new Refusal(Reason.TOO_MANY_PRIVATE_CALLS);
        }
    }

    /** How many other groups the user is in a call with, or how many other users. */
    private long callsBesides(CallTarget target) {
        return bridges.values().stream()
                .filter(bridge -> bridge.call().isPresent())
                .map(UserState.Bridge::target)
                .filter(other -> (other instanceof GroupId) == (target instanceof GroupId) && !other.equals(target))
                .distinct()
                .count();
    }

    /**
     * Whether nothing that affiliations, briefings or sign-ins depend on has been touched, as in most events of a call.
     */
    @SuppressWarnings("ReferenceEquality") // What is untouched is the same object.
    public boolean onlyCallsChangedSince(UserState before) {
        return clients == before.clients()
                && confirmed == before.confirmed()
                && publishing == before.publishing()
                && whereabouts == before.whereabouts()
                && radios.equals(before.radios())
                && before.bridges().values().stream().noneMatch(UserState.Bridge::affiliating);
    }
}
