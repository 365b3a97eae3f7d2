package org.mcptt.controlling.group;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.Roster;
import org.mcptt.controlling.calltype.CallTypes;
import org.mcptt.controlling.floor.CallFloor;
import org.mcptt.toolkit.emergency.NoticeField;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Reinvitations;
import org.mcptt.toolkit.focus.RosterFeeds;
import org.mcptt.toolkit.focus.RosterNotifications;
import org.mcptt.toolkit.focus.Session;
import org.mcptt.toolkit.focus.ShownIdentity;

/** A group call while one event is handled. Every leg comes and goes through here, with all that it holds. */
public final class Call implements Session {
    public static final String ACKNOWLEDGEMENT_TIMER = "TNG1";
    public static final String DURATION_TIMER = "TNG3";
    public static final String FIRST_PARTICIPANT_TIMER = "first-participant";
    public static final String INVITATION_TIMER = "invitation:";

    final GroupId group;
    public final SessionIdentity session;
    public final SessionType type;
    public final Optional<String> addedType;
    public final GroupCall.Initiator initiator;
    public final CallFloor floor;
    public Map<LegId, CallLeg> legs;
    public Optional<GroupCall.Setup> setup;
    public Map<LegId, GroupCall.Trunk> trunks;

    private final OwnedGroup owner;
    private final Step step;
    private Roster roster;
    private Optional<Instant> firstParticipantDue;
    private boolean released;

    Call(OwnedGroup owner, GroupCall state, Step step) {
        this.owner = owner;
        this.group = owner.id;
        this.step = step;
        session = state.session();
        type = state.type();
        addedType = state.addedType();
        initiator = state.initiator();
        legs = state.legs();
        setup = state.setup();
        trunks = state.trunks();
        roster = state.roster();
        firstParticipantDue = state.firstParticipantDue();
        floor = new CallFloor(
                session,
                state.floor(),
                general -> CallFloor.withHangTime(
                                general,
                                document().flatMap(found -> found.calls().hangTime()))
                        .forCall(urgency(), initiator.broadcast()),
                step);
    }

    GroupCall toState() {
        return new GroupCall(
                session, type, initiator, legs, setup, roster, floor.state(), trunks, firstParticipantDue, addedType);
    }

    /** Nothing while the bundle of an added type is away. */
    public Optional<CallType> rulingType(boolean urgent) {
        return addedType.isEmpty() || urgent
                ? Optional.of(standardType(urgent))
                : owner.callTypes.installed(addedType.get());
    }

    CallType standardType(boolean urgent) {
        return owner.callTypes.standard(CallTypes.nameOf(type, initiator.broadcast()), urgent);
    }

    boolean isReleased() {
        return released;
    }

    /** Absent only between the removal of the document and the review that ends the call. */
    Optional<Group> document() {
        return owner.lookUp().document();
    }

    public Stream<CallLeg> legsOf(McpttId user) {
        return legs.values().stream().filter(leg -> leg.user().equals(user));
    }

    /** A client has two while it is invited afresh beside a leg that no longer answers. */
    public List<CallLeg> legsOf(Endpoint client) {
        return legsOf(client.user())
                .filter(leg -> leg.client().equals(client.client()))
                .toList();
    }

    /** Whether all that is left of it are invitations. */
    boolean isDeserted() {
        return (firstParticipantDue.isEmpty() || urgency() == Urgency.NORMAL)
                && legs.values().stream().allMatch(leg -> leg.phase() == CallLeg.Phase.INVITED);
    }

    void awaitFirstParticipant(Duration time) {
        firstParticipantDue = Optional.of(step.now().plus(time));
        step.startTimer(FIRST_PARTICIPANT_TIMER, time);
    }

    public void stopAwaitingFirstParticipant() {
        firstParticipantDue.ifPresent(until -> step.stopTimer(FIRST_PARTICIPANT_TIMER));
        firstParticipantDue = Optional.empty();
    }

    /** For the requests that invite to it. */
    Headers urgencyFields() {
        return Reinvitations.priorityIfUrgent(urgency(), step)
                .with(NoticeField.of(owner.emergency.declarations(), Set.of()));
    }

    public void answerCaller(RequestId invite, CallLeg caller, Headers warnings, Headers askedPriority) {
        new Negotiation(this, step).answerCaller(invite, caller, info(), warnings);
        owner.told(caller);
        new Reinvitations(this, step).correct(caller.id(), askedPriority, false);
    }

    /** A caller whose urgent call fails learns that the group's state stands all the same. */
    void refuseCaller(SipResponse refusal) {
        setup.ifPresent(waiting -> {
            boolean urgent = urgency() != Urgency.NORMAL;
            step.respond(
                    waiting.invite(),
                    urgent
                            ? refusal.withBody(
                                    Body.of(new GroupEmergency(owner, step).indicationsFor(initiator.user())))
                            : refusal);
            // On a pre-established session the body reaches no radio, so a MESSAGE says it too.
            leg(waiting.invite().leg()).ifPresent(caller -> owner.awareness.returned(Endpoint.of(caller)));
        });
        setup = Optional.empty();
    }

    long count(CallLeg.Phase phase) {
        return legs.values().stream().filter(leg -> leg.phase() == phase).count();
    }

    /**
     * Whether a user may take a place. Places are kept for the required members whom the caller waits for. An urgent
     * call has no limit.
     */
    public boolean hasRoomFor(McpttId user, Group document) {
        long kept = setup.map(GroupCall.Setup::awaited)
                .filter(awaited -> !awaited.contains(user))
                .map(Set::size)
                .orElse(0);
        return urgency() != Urgency.NORMAL
                || legs.size() - count(CallLeg.Phase.INVITED) + kept
                        < document.calls().maxParticipants();
    }

    @Override
    public SessionIdentity identity() {
        return session;
    }

    @Override
    public boolean holdsFloor(LegId leg) {
        return floor.isHeldBy(leg);
    }

    @Override
    public Optional<CallLeg> leg(LegId id) {
        return Optional.ofNullable(legs.get(id));
    }

    @Override
    public boolean hasStarted() {
        return setup.isEmpty();
    }

    @Override
    public int priorityOf(McpttId user) {
        return member(user).map(Group.Member::priority).orElse(0);
    }

    private Optional<Group.Member> member(McpttId user) {
        return document().flatMap(found -> found.member(user));
    }

    @Override
    public boolean protectsMedia() {
        return document().filter(Group::protectsMedia).isPresent();
    }

    @Override
    public VoiceFormat format() {
        return initiator.format();
    }

    @Override
    public void admit(CallLeg leg, boolean implicitRequest) {

        Urgency declared = owner.emergency.urgencyOf(leg.user());
        boolean listener = member(leg.user()).map(Group.Member::receiveOnly).orElse(true)
                || (initiator.broadcast() && !initiator.user().equals(leg.user()));
        floor.admit(
                leg,
                new CallFloor.Rights(
                        priorityOf(leg.user()),
                        listener && declared == Urgency.NORMAL,
                        seesPrivate(leg.user()),
                        declared),
                implicitRequest);
    }

    @Override
    public Urgency urgency() {
        return owner.emergency.urgency();
    }

    /** Follows a change of the group's state. TNG3 does not run in an emergency (TS 24.379 clause 6.3.3.5.2). */
    public void applyUrgency() {
        if (hasStarted()) {
            connectedLegs().forEach(leg -> admit(leg, false));
        }
        document()
                .flatMap(found -> found.calls().maximumDuration())
                .filter(limit -> urgency() == Urgency.NORMAL)
                .ifPresentOrElse(limit -> step.startTimer(DURATION_TIMER, limit), () -> step.stopTimer(DURATION_TIMER));
    }

    Stream<CallLeg> connectedLegs() {
        return legs.values().stream().filter(leg -> leg.phase() == CallLeg.Phase.CONNECTED);
    }

    @Override
    public Sdp complete(CallLeg leg, Sdp answer) {
        return answer;
    }

    /** What the call says of itself in an information body. */
    McpttInfo info() {
        McpttInfo info = McpttInfo.EMPTY
                .with(McpttInfo.Field.SESSION_TYPE, type)
                .with(McpttInfo.Field.CALLING_GROUP_ID, group)
                .indicating(urgency());
        return initiator.broadcast() ? info.with(McpttInfo.Field.BROADCAST, true) : info;
    }

    /** The same in a request to a member. An urgent call is from whoever made it so, who is never anonymous. */
    McpttInfo infoFor(McpttId member) {
        boolean revealed = initiator.shownAs().equals(initiator.user()) || seesPrivate(member);
        McpttId caller =
                owner.emergency.users().stream().findFirst().orElse(revealed ? initiator.user() : initiator.shownAs());
        return new McpttInfo(info().fields(), initiator.infoExtensions())
                .with(McpttInfo.Field.REQUEST_URI, member)
                .with(McpttInfo.Field.CALLING_USER_ID, caller);
    }

    private boolean seesPrivate(McpttId user) {
        return document()
                .filter(found -> step.permits(Question.about(Permission.SEE_PRIVATE_IDENTITIES, user, found)))
                .isPresent();
    }

    @Override
    public void put(CallLeg leg) {
        legs = Immutable.with(legs, leg.id(), leg);
        if (leg.phase() == CallLeg.Phase.CONNECTED) {
            step.stopTimer(INVITATION_TIMER + leg.id());
            stopAwaitingFirstParticipant();
            stopAwaiting(leg.user(), false);
            updateRoster(leg.user());
        }
    }

    /** Ends one leg, however far it has come. Whether the call outlives it is decided at the end of the event. */
    public void drop(LegId id) {
        CallLeg leg = legs.get(id);
        if (leg == null) {
            return;
        }
        legs = Immutable.without(legs, id);
        letGo(id);
        floor.leave(id);
        Optional.ofNullable(trunks.get(id)).ifPresent(trunk -> new RosterFeeds(step).stop(trunk.feed()));
        trunks = Immutable.without(trunks, id);
        if (legsOf(leg.user()).findAny().isEmpty()) {
            stopAwaiting(leg.user(), true);
        }
        if (leg.phase() == CallLeg.Phase.CONNECTED) {
            step.endSubscriptions(
                    subscription -> subscription.subscriber().equals(leg.user())
                            && subscription.client().equals(leg.client()),
                    legs.isEmpty() ? "noresource" : "rejected");
            updateRoster(leg.user());
        }
    }

    /** Clause 6.3.8.1: ends every leg, subscription and timer. */
    public void release() {
        released = true;
        refuseCaller(SipResponse.of(480));
        step.endSubscriptions(subscription -> true, "noresource");
        legs.keySet().forEach(this::letGo);
        legs = Map.of();
        trunks.values().forEach(trunk -> new RosterFeeds(step).stop(trunk.feed()));
        step.stopTimer(RosterFeeds.RETRY_TIMER);
        floor.stop();
        stopAwaitingFirstParticipant();
        step.stopTimer(ACKNOWLEDGEMENT_TIMER);
        step.stopTimer(DURATION_TIMER);
    }

    private void letGo(LegId leg) {
        step.end(leg);
        step.media().close(leg);
        step.stopTimer(INVITATION_TIMER + leg);
    }

    public void stopAwaiting(McpttId user, boolean missing) {
        setup = setup.map(waiting -> waiting.awaited().contains(user)
                ? new GroupCall.Setup(
                        waiting.invite(),
                        waiting.warnings(),
                        Immutable.without(waiting.awaited(), user),
                        waiting.requiredMissing() || missing,
                        waiting.declined())
                : waiting);
    }

    /** A user has one endpoint in the roster however many clients are connected: the first of them. */
    private void updateRoster(McpttId user) {
        Map<McpttId, Roster.Entry> users = legsOf(user)
                .filter(leg -> leg.phase() == CallLeg.Phase.CONNECTED && !trunks.containsKey(leg.id()))
                .findFirst()
                .map(leg -> Immutable.with(roster.users(), user, ShownIdentity.entryFor(leg)))
                .orElseGet(() -> Immutable.without(roster.users(), user));
        if (!users.equals(roster.users())) {
            roster = new Roster(users);
            step.changed(RosterNotifications.PACKAGE);
        }
    }

    @Override
    public Stream<CallLeg> allLegs() {
        return legs.values().stream();
    }
}
