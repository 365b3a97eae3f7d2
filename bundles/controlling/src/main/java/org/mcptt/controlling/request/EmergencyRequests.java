package org.mcptt.controlling.request;

import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.warning.Reason;
import org.mcptt.controlling.group.Call;
import org.mcptt.controlling.group.GroupEmergency;
import org.mcptt.controlling.group.Notices;
import org.mcptt.controlling.group.OwnedGroup;
import org.mcptt.controlling.rights.EmergencyRights;
import org.mcptt.toolkit.emergency.InfoPackage;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Reinvitations;

/**
 * What the indications in an INVITE, re-INVITE or MESSAGE ask of a group, and whether their sender may (TS 24.379
 * clauses 10.1.2.4.1 and 12.1.3).
 */
public final class EmergencyRequests {
    private final OwnedGroup group;
    private final Step step;
    private final GroupEmergency emergency;
    private final Endpoint sender;
    private final McpttId user;
    private final SipRequest request;
    private final McpttInfo info;
    private final EmergencyRights authority;

    public EmergencyRequests(OwnedGroup group, Endpoint sender, SipRequest request, Step step) {
        this.group = group;
        this.step = step;
        this.sender = sender;
        this.request = request;
        emergency = new GroupEmergency(group, step);
        user = sender.user();
        group.visitedBy(user);
        info = request.body().find(McpttInfo.class).orElse(McpttInfo.EMPTY);
        authority = new EmergencyRights(user, step);
    }

    Urgency asked() {
        return info.urgency();
    }

    private boolean may(Permission permission) {
        return authority.bothAllow(
                permission,
                group.document(),
                info.get(Field.ASSOCIATED_GROUP_ID).map(GroupId::new));
    }

    /** Clause 6.3.3.1.17. The clause's other rules would refuse a call for help whose meaning is plain. */
    boolean contradict() {
        return info.is(Field.EMERGENCY, true) && info.is(Field.IMMINENT_PERIL, true);
    }

    boolean mayDeclare() {
        return asked() == Urgency.NORMAL
                || may(
                        asked() == Urgency.EMERGENCY
                                ? Permission.MAKE_EMERGENCY_CALL
                                : Permission.MAKE_IMMINENT_PERIL_CALL);
    }

    boolean hasUnauthorisedAlert() {
        return info.is(Field.ALERT, true) && !may(Permission.RAISE_EMERGENCY_ALERT);
    }

    /** Clause 10.1.2.4.1.1 step 4, and 10.1.2.4.1.2 step 2. An alert that is authorised goes out all the same. */
    SipResponse refuseDeclarationButRaiseAlert() {
        boolean alerted = raiseAlertIfAsked();
        if (asked() == Urgency.IMMINENT_PERIL) {
            return refusal(Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
        }
        if (!info.is(Field.ALERT, true)) {
            return refusal(Reason.EMERGENCY_CALL_REFUSED);
        }
        return refusal(alerted ? Reason.EMERGENCY_CALL_REFUSED_ALERT_SENT : Reason.EMERGENCY_CALL_AND_ALERT_REFUSED);
    }

    private boolean mayCancel() {
        return cancelled()
                .map(state -> authority.profileAllows(
                        state == Urgency.EMERGENCY
                                ? Permission.CANCEL_GROUP_EMERGENCY
                                : Permission.CANCEL_IMMINENT_PERIL))
                .orElse(true);
    }

    /** Clause 10.1.2.4.1.2 step 4. What the request asks of an alert is done all the same. */
    private SipResponse refuseCancellationButFollowAlert() {
        raiseAlertIfAsked();
        boolean alertCancelled = cancelAlertIfAsked();
        if (cancelled().equals(Optional.of(Urgency.IMMINENT_PERIL))) {
            return refusal(Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
        }
        return refusal(alertCancelled ? Reason.EMERGENCY_KEPT_ALERT_CANCELLED : Reason.EMERGENCY_KEPT);
    }

    /** The state that the request asks to end. One that declares a state ends none. */
    private Optional<Urgency> cancelled() {
        if (asked() != Urgency.NORMAL) {
            return Optional.empty();
        }
        if (info.is(Field.IMMINENT_PERIL, false) && group.emergency.urgency() == Urgency.IMMINENT_PERIL) {
            return Optional.of(Urgency.IMMINENT_PERIL);
        }
        return info.is(Field.EMERGENCY, false) ? Optional.of(Urgency.EMERGENCY) : Optional.empty();
    }

    private SipResponse refusal(Reason reason) {
        return withIndications(new Refusal(reason).toResponse(step));
    }

    SipResponse withIndications(SipResponse refusal) {
        return refusal.withBody(Body.of(emergency.indicationsFor(user)));
    }

    /**
     * Clause 10.1.2.4.1.1 step 9, for a request that was not refused. A new call is a new emergency, which brings back
     * those who have hung up. A re-INVITE that repeats its user's indication is not.
     */
    void declare() {
        if (asked() != Urgency.NORMAL
                && !group.emergency.urgency().isAbove(asked())
                && (request.to().tag().isEmpty() || group.emergency.urgencyOf(user) != asked())) {
            Declaration declaration = emergency.newDeclaration(Declaration.Kind.of(asked()), user);
            emergency.declare(declaration, true);
            if (group.isAffiliated(sender)) {
                group.awareness.confirm(sender, declaration);
            }
        }
        raiseAlertIfAsked();
    }

    /**
     * Step 16, and clause 6.3.3.1.18: if a part of an accepted request was not done, an INFO request says which. Returns
     * the warnings for the 200.
     */
    Headers explainRefusedParts(LegId leg) {
        McpttInfo explanation = McpttInfo.EMPTY;
        Headers warnings = Headers.NONE;
        if (hasUnauthorisedAlert()) {
            explanation = explanation.indicating(asked()).with(Field.ALERT, false);
            warnings = step.responseFor(Reason.EMERGENCY_ALERT_REFUSED).headers();
        } else if (request.to().tag().isPresent()
                && info.is(Field.ALERT, false)
                && !mayCancelAlert()
                && group.emergency.alerts().containsKey(alerting())) {
            explanation = explanation.with(Field.ALERT, true);
        }
        if (asked() == Urgency.IMMINENT_PERIL && group.emergency.urgency() == Urgency.EMERGENCY) {
            explanation = explanation.with(Field.IMMINENT_PERIL, false).with(Field.EMERGENCY, true);
        }
        if (!explanation.hasIndication()) {
            return warnings;
        }
        InfoPackage.send(leg, explanation.with(Field.REQUEST_URI, user).with(Field.CLIENT_ID, sender.client()), step);
        return warnings.with(step.responseFor(Reason.INFO_REQUEST_PENDING).headers());
    }

    /** Clause 10.1.2.4.1.2 step 5, for a request that was not refused. True if it ended a state. */
    private boolean cancel() {
        boolean ends = cancelled().equals(Optional.of(group.emergency.urgency()));
        cancelAlertIfAsked();
        if (ends) {
            Set<Declaration> ended = group.emergency.declarations();
            emergency.endState(Optional.of(user));
            ended.forEach(each -> group.awareness.clear(sender, each.subject()));
        }
        return ends;
    }

    private boolean raiseAlertIfAsked() {
        boolean raised = info.is(Field.ALERT, true) && may(Permission.RAISE_EMERGENCY_ALERT);
        if (raised) {
            Declaration alert = emergency.newDeclaration(Declaration.Kind.ALERT, user);
            emergency.raise(alert, request.body().find(LocationInfo.Report.class));
            group.awareness.exposeOwnClients(alert);
            group.awareness.clear(sender, alert.subject());
        }
        return raised;
    }

    /** The user whose alert the request is about. */
    private McpttId alerting() {
        return info.get(Field.ORIGINATED_BY).map(McpttId::new).orElse(user);
    }

    /**
     * An upgrade that brings no alert says false too (clause 6.3.3.1.17), and must not cancel an earlier one by that.
     */
    private boolean cancelAlertIfAsked() {
        boolean upgrade = asked() != Urgency.NORMAL
                && group.emergency.urgencyOf(user) != asked()
                && alerting().equals(user);
        boolean asked = info.is(Field.ALERT, false) && !upgrade && mayCancelAlert();
        Optional<Declaration> alert =
                emergency.standing(Declaration.Kind.ALERT, alerting()).filter(standing -> asked);
        if (asked && alert.isEmpty()) {
            emergency.endInConstituents(alerting(), user);
        }
        alert.ifPresent(standing -> {
            emergency.end(standing, user);
            group.awareness.exposeOwnClients(standing);
            group.awareness.clear(sender, standing.subject());
        });
        return alert.isPresent();
    }

    private boolean mayCancelAlert() {
        return alerting().equals(user) || authority.profileAllows(Permission.CANCEL_ALERT_OF_ANOTHER);
    }

    /** Clause 10.1.2.4.1.2, for a request whose offer can be answered. */
    public void reinvite(RequestId id, Call call) {
        if (contradict()) {
            throw new Refusal(Reason.INVALID_COMBINATION);
        }
        if (!mayDeclare()) {
            step.respond(id, refuseDeclarationButRaiseAlert());
            return;
        }
        if (!mayCancel()) {
            step.respond(id, refuseCancellationButFollowAlert());
            return;
        }
        boolean lowered = cancel();
        declare();
        new Negotiation(call, step).reoffer(id, request, explainRefusedParts(id.leg()));
        if ((asked() != Urgency.NORMAL || lowered) && !call.trunks.containsKey(id.leg())) {
            if (asked() == call.urgency()) {
                group.told(call.leg(id.leg()).orElseThrow());
            }
            new Reinvitations(call, step).correct(id.leg(), request.headers(), lowered);
        }
    }

    /** Clauses 12.1.3.1 to 12.1.3.3: an alert, or the cancellation of an alert or of the group's state. */
    public void message(RequestId id) {
        if (!withdrawsOwn() && group.document().member(user).isEmpty()) {
            throw new Refusal(Reason.NOT_A_MEMBER);
        }
        SipResponse response = info.is(Field.ALERT, true) ? alertByMessage() : cancelByMessage();
        step.respond(id, response);
        if (response.isSuccess() && info.get(Field.ALERT).isPresent()) {
            new Notices(group, step).acknowledge(sender);
        }
    }

    /** A user who has left the group, or whose patch or group has gone, can still take back what the user declared. */
    private boolean withdrawsOwn() {
        boolean ownAlert = info.is(Field.ALERT, false)
                && alerting().equals(user)
                && group.emergency.alerts().containsKey(user);
        boolean ownState = cancelled().isPresent() && group.emergency.users().equals(Set.of(user));
        return !info.is(Field.ALERT, true)
                && (ownState
                        || (ownAlert
                                && (cancelled().isEmpty()
                                        || group.emergency.users().isEmpty())));
    }

    private SipResponse alertByMessage() {
        if (group.document().disabled()) {
            return refusal(Reason.GROUP_DISABLED);
        }
        if (!group.document().usable()) {
            return refusal(Reason.ALERT_ON_PRECONFIGURED_GROUP);
        }
        return raiseAlertIfAsked() ? SipResponse.of(200) : refusal(Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
    }

    private SipResponse cancelByMessage() {
        if (asked() != Urgency.NORMAL) {
            return refusal(Reason.INVALID_COMBINATION);
        }
        if (info.is(Field.ALERT, false) && !mayCancelAlert()) {
            return refusal(Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
        }
        if (!mayCancel()) {
            return refuseCancellationButFollowAlert();
        }
        cancel();
        return SipResponse.of(200);
    }
}
