package org.mcptt.controlling.group;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.floor.Floor;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Confirmations;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.Roster;
import org.mcptt.api.warning.Reason;
import org.mcptt.controlling.calltype.CallTypes;
import org.mcptt.toolkit.emergency.CallReconciler;
import org.mcptt.toolkit.focus.GroupDocuments;

/** A group while one event is handled. */
public final class OwnedGroup {
    public final GroupId id;
    public Map<McpttId, Set<ClientId>> affiliated;
    public EmergencyState emergency;

    public final ClientAwareness awareness;
    public final CallReconciler attendance;
    public final CallTypes callTypes;
    private final Step step;
    private final Reconciliation reconciliation;
    private final Set<McpttId> alertingBefore;
    private Optional<Confirmations> confirmations;
    private @Nullable Call call;
    private @Nullable Lookup<Group> lookup;
    private Optional<McpttId> visitor = Optional.empty();

    public OwnedGroup(GroupId id, GroupState state, ProcedureStep step) {
        this.id = id;
        callTypes = new CallTypes(step);
        this.step = step;
        affiliated = state.affiliated();
        emergency = state.emergency();
        alertingBefore = emergency.alerts().keySet();
        confirmations = state.confirmations();
        awareness = new ClientAwareness(confirmations.orElse(Confirmations.NONE).aware(), this, step);
        attendance = new CallReconciler(confirmations.orElse(Confirmations.NONE).attending(), step);
        reconciliation = new Reconciliation(state, this, step);
        call = state.call().map(ongoing -> new Call(this, ongoing, step)).orElse(null);
    }

    /** The state after an event that concerns only the floor or the rosters, and so leaves nobody to be told. */
    public GroupState unreconciled() {
        return new GroupState(affiliated, emergency, call().map(Call::toState), confirmations);
    }

    public GroupState reconciled(boolean retryRound) {
        confirmations = reconciliation.run(retryRound);
        return unreconciled();
    }

    public Optional<Call> call() {
        return Optional.ofNullable(call).filter(ongoing -> !ongoing.isReleased());
    }

    /** TS 24.379 clause 4.5: the session identity is random, and so says nothing of the group. */
    public Call startCall(SessionType type, Optional<String> addedType, GroupCall.Initiator initiator) {
        SessionIdentity session =
                SessionIdentity.at(step.settings().contact(ServiceIdentity.CONTROLLING), step.newToken());
        // A prearranged call invites everyone, as it would if it were ordinary.
        attendance.beginAnew(type == SessionType.CHAT);
        call = new Call(
                this,
                new GroupCall(
                        session,
                        type,
                        initiator,
                        Map.of(),
                        Optional.empty(),
                        Roster.EMPTY,
                        Floor.START,
                        Map.of(),
                        Optional.empty(),
                        addedType),
                step);
        return call;
    }

    /** The call that a request is for: the one that its session identity names, or else whichever is going on. */
    public Optional<Call> callFor(SipRequest request) {
        Optional<SessionIdentity> named = SessionIdentity.in(request.uri());
        if (named.isPresent()
                && call().filter(ongoing ->
                                ongoing.session.token().equals(named.get().token()))
                        .isEmpty()) {
            throw new Refusal(Reason.NO_SUCH_CALL);
        }
        return call();
    }

    /** The document, read once for the event. That of a temporary group has its constituents' members too. */
    public Lookup<Group> lookUp() {
        Lookup<Group> found = lookup;
        if (found == null) {
            Lookup<Group> plain = step.directory().group(id);
            found = plain.document()
                    .filter(Group::isTemporary)
                    .map(temporary -> Lookup.found(Trunks.withMembers(
                            temporary,
                            Stream.concat(
                                    visitor.stream(),
                                    call().stream()
                                            .flatMap(ongoing -> ongoing.legs.values().stream()
                                                    .map(CallLeg::user))),
                            step)))
                    .orElse(plain);
            lookup = found;
        }
        return found;
    }

    /** Says who the event is from, before the document is read. */
    public void visitedBy(McpttId user) {
        visitor = Optional.of(user);
        lookup = null;
    }

    public Group document() {
        return GroupDocuments.required(lookUp(), step);
    }

    public Set<ClientId> clientsOf(McpttId user) {
        return affiliated.getOrDefault(user, Set.of());
    }

    public boolean isAffiliated(Endpoint client) {
        return clientsOf(client.user()).contains(client.client());
    }

    /**
     * The affiliated clients. A user who has just left the document is not among them, though no review has run yet.
     */
    Stream<Endpoint> members() {
        Lookup<Group> document = lookUp();
        return affiliated.entrySet().stream()
                .filter(user -> document.document()
                        .map(found -> found.member(user.getKey()).isPresent())
                        .orElse(document.unavailable()))
                .flatMap(user -> user.getValue().stream().map(client -> new Endpoint(user.getKey(), client)));
    }

    public void affiliate(McpttId user, Set<ClientId> clients) {
        clientsOf(user).stream()
                .filter(client -> !clients.contains(client))
                .forEach(client -> attendance.forget(new Endpoint(user, client)));
        affiliated =
                clients.isEmpty() ? Immutable.without(affiliated, user) : Immutable.with(affiliated, user, clients);
    }

    /** A client may have restarted, or is back in reach, so it is told again of all that stands. */
    public void returned(Endpoint client) {
        awareness.returned(client);
        if (emergency.alerts().containsKey(client.user())) {
            awareness.expose(client, new Declaration.Subject(Declaration.Kind.ALERT, client.user()));
        }
        attendance.returned(client, emergency.declarations());
    }

    /** A leg's own request, or our 200 to it, has told it the call's urgency. */
    public void told(CallLeg leg) {
        attendance.settled(leg, emergency.declarations());
        emergency.declarations().stream()
                .findFirst()
                .filter(first -> isAffiliated(Endpoint.of(leg)))
                .ifPresent(first -> awareness.confirm(Endpoint.of(leg), first));
    }

    /** Whether this event has brought a user's alert. */
    boolean hasNewAlert() {
        return !alertingBefore.containsAll(emergency.alerts().keySet());
    }
}
