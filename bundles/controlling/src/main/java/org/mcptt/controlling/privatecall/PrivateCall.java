package org.mcptt.controlling.privatecall;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.ServiceConfiguration;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Confirmations;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.PrivateCallState;
import org.mcptt.controlling.floor.CallFloor;
import org.mcptt.toolkit.emergency.CallReconciler;
import org.mcptt.toolkit.emergency.Retries;
import org.mcptt.toolkit.focus.Session;
import org.mcptt.toolkit.sdp.Descriptions;
import org.mcptt.toolkit.sdp.KeyManagement;
import org.mcptt.toolkit.sdp.Speech;

/** A private call while one event is handled. */
final class PrivateCall implements Session {
    static final String RINGING_TIMER = "ringing";
    static final String DURATION_TIMER = "duration";
    static final String REDIAL_TIMER = "redial";
    static final String REPLACEMENT_TIMER = "replacement";

    CallLeg caller;
    CallLeg callee;
    /** It rings beside the leg of the same party, which stays until it is answered. */
    Optional<CallLeg> replacement;

    Optional<RequestId> invite;
    boolean floorControl;
    /** Each user's emergency and alert. */
    Set<Declaration> declarations;

    final CallReconciler attendance;
    final Headers priority;

    private final SessionIdentity session;
    private final CallFloor floor;
    private final Step step;
    private Instant nextRound;
    private boolean released;

    PrivateCall(PrivateCallState whole, Step step) {
        PrivateCallState.Ongoing state = whole.call().orElseThrow();
        Confirmations confirmations = whole.confirmations().orElse(Confirmations.NONE);
        this.step = step;
        attendance = new CallReconciler(confirmations.attending(), step);
        nextRound = confirmations.nextRound();
        session = state.session();
        caller = state.caller();
        callee = state.callee();
        replacement = whole.replacement();
        invite = state.invite();
        floorControl = state.floorControl();
        declarations = whole.declarations()
                .orElseGet(() -> Immutable.setOf(state.inEmergency().stream()
                        .map(user -> PrivateEmergency.declarationOf(Declaration.Kind.EMERGENCY, user))
                        .toList()));
        priority = state.priority();
        floor = new CallFloor(
                session,
                state.floor(),
                general -> CallFloor.withHangTime(
                                general,
                                step.directory().service().privateCalls().hangTime())
                        .forCall(urgency(), false),
                step);
    }

    Set<McpttId> inEmergency() {
        return Immutable.setOf(declarations.stream()
                .filter(each -> !each.isAlert())
                .map(Declaration::user)
                .toList());
    }

    /** Tells each party what it has not confirmed, and gives the next state. */
    PrivateCallState reconciled(boolean retryRound) {
        if (released) {
            return PrivateCallState.EMPTY;
        }
        if (urgency() == Urgency.NORMAL) {
            dropReplacement();
        }
        Retries retries = new Retries(nextRound, step);
        attendance.reconcile(new UrgentPrivateCall(this, step), retries, retryRound);
        retries.schedule();
        nextRound = retries.nextRound();
        return new PrivateCallState(
                Optional.of(new PrivateCallState.Ongoing(
                        session, caller, callee, invite, priority, floorControl, inEmergency(), floor.state())),
                Optional.of(declarations).filter(any -> !any.isEmpty()),
                Confirmations.ofCall(attendance.state(), "", nextRound),
                replacement);
    }

    /**
     * Ends both legs, after giving a waiting caller this answer. An emergency ends with its private call, and the
     * answer says so.
     */
    void release(SipResponse refusal) {
        released = true;
        invite.ifPresent(waiting -> step.respond(
                waiting,
                declarations.isEmpty()
                        ? refusal
                        : refusal.withBody(Body.of(McpttInfo.EMPTY
                                .with(McpttInfo.Field.EMERGENCY, false)
                                .with(McpttInfo.Field.ALERT, false)))));
        for (CallLeg leg : List.of(caller, callee)) {
            step.end(leg.id());
            step.media().close(leg.id());
        }
        dropReplacement();
        floor.stop();
        step.stopTimer(RINGING_TIMER);
        step.stopTimer(DURATION_TIMER);
        step.stopTimer(PrivateEmergency.TIMER);
        step.stopTimer(REDIAL_TIMER);
        step.stopTimer(Retries.TIMER);
    }

    void release() {
        release(SipResponse.of(480));
    }

    boolean isReleased() {
        return released;
    }

    CallLeg opposite(LegId leg) {
        return leg.equals(caller.id()) || (isReplacement(leg) && replaces(caller)) ? callee : caller;
    }

    boolean isReplacement(LegId leg) {
        return replacement.filter(ringing -> ringing.id().equals(leg)).isPresent();
    }

    boolean replaces(CallLeg leg) {
        return replacement.map(Endpoint::of).equals(Optional.of(Endpoint.of(leg)));
    }

    void dropReplacement() {
        replacement.ifPresent(ringing -> {
            step.end(ringing.id());
            step.media().close(ringing.id());
            step.stopTimer(REPLACEMENT_TIMER);
        });
        replacement = Optional.empty();
    }

    /** Ends the party's old leg, and puts the replacement in its place. */
    void promoteReplacement() {
        CallLeg next = replacement.orElseThrow();
        CallLeg old = replaces(caller) ? caller : callee;
        floor.leave(old.id());
        step.end(old.id());
        step.media().close(old.id());
        step.stopTimer(REPLACEMENT_TIMER);
        if (replaces(caller)) {
            caller = next;
        } else {
            callee = next;
        }
        replacement = Optional.empty();
    }

    @Override
    public SessionIdentity identity() {
        return session;
    }

    CallFloor floor() {
        return floor;
    }

    @Override
    public boolean holdsFloor(LegId leg) {
        return floor.isHeldBy(leg);
    }

    @Override
    public Optional<CallLeg> leg(LegId id) {
        return Stream.of(caller, callee).filter(leg -> leg.id().equals(id)).findFirst();
    }

    @Override
    public void put(CallLeg leg) {
        if (leg.id().equals(caller.id())) {
            caller = leg;
        } else {
            callee = leg;
        }
    }

    @Override
    public boolean hasStarted() {
        return invite.isEmpty();
    }

    /** The two are equals, so neither pre-empts the other but in an emergency. */
    @Override
    public int priorityOf(McpttId user) {
        return 0;
    }

    @Override
    public boolean protectsMedia() {
        return caller.theirs().filter(KeyManagement::isIn).isPresent();
    }

    @Override
    public VoiceFormat format() {
        return caller.theirs()
                .or(callee::theirs)
                .flatMap(Speech::in)
                .orElseThrow()
                .peer()
                .format();
    }

    /** With two parties, protected voice needs only one format. Each is given the other's payload type for it. */
    @Override
    public boolean takes(VoiceFormat offered) {
        if (!protectsMedia()) {
            return !offered.secure();
        }
        return hasStarted()
                ? isPackedAlike(offered, format())
                : callersOfferLike(offered).isPresent();
    }

    private static boolean isPackedAlike(VoiceFormat one, VoiceFormat other) {
        return one.octetAligned() == other.octetAligned() && one.secure() == other.secure();
    }

    private Optional<Speech> callersOfferLike(VoiceFormat format) {
        return caller.theirs()
                .flatMap(Speech::in)
                .flatMap(offer -> offer.choosing(each -> isPackedAlike(each, format)));
    }

    /** The callee of a protected call has chosen among the caller's formats. */
    void settleFormat() {
        callee.theirs()
                .filter(answer -> protectsMedia())
                .flatMap(Speech::in)
                .flatMap(answer -> callersOfferLike(answer.peer().format()))
                .ifPresent(offer -> caller = new CallLeg(
                        caller.id(),
                        caller.user(),
                        caller.client(),
                        caller.shownAs(),
                        caller.phase(),
                        caller.media(),
                        caller.ours(),
                        Optional.of(offer.sdp()),
                        caller.alias()));
    }

    @Override
    public void admit(CallLeg leg, boolean implicitRequest) {
        if (floorControl) {
            floor.admit(
                    leg,
                    new CallFloor.Rights(
                            priorityOf(leg.user()),
                            false,
                            false,
                            inEmergency().contains(leg.user()) ? Urgency.EMERGENCY : Urgency.NORMAL),
                    implicitRequest);
        }
    }

    @Override
    public Urgency urgency() {
        return inEmergency().isEmpty() ? Urgency.NORMAL : Urgency.EMERGENCY;
    }

    /** Follows the start of the call, or a change of its urgency. Its time limit does not run in an emergency. */
    void applyUrgency() {
        if (!hasStarted()) {
            return;
        }
        Stream.of(caller, callee)
                .filter(leg -> leg.phase() == CallLeg.Phase.CONNECTED)
                .forEach(leg -> admit(leg, false));
        ServiceConfiguration.PrivateCalls limits = step.directory().service().privateCalls();
        (floorControl ? limits.withFloorControl() : limits.withoutFloorControl())
                .filter(limit -> inEmergency().isEmpty())
                .ifPresentOrElse(limit -> step.startTimer(DURATION_TIMER, limit), () -> step.stopTimer(DURATION_TIMER));
    }

    @Override
    public Sdp complete(CallLeg leg, Sdp answer) {
        Sdp described = floorControl ? answer : Descriptions.refusingFloor(answer);
        return opposite(leg.id())
                .theirs()
                .map(other -> KeyManagement.carried(
                        other, protectsMedia() ? Descriptions.numberedLike(other, described) : described))
                .orElse(described);
    }

    @Override
    public Stream<CallLeg> allLegs() {
        return Stream.of(caller, callee);
    }
}
