package org.mcptt.controlling.privatecall;

import java.time.Instant;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.warning.Reason;
import org.mcptt.controlling.rights.EmergencyRights;
import org.mcptt.toolkit.emergency.InfoPackage;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Reinvitations;

/** Makes a private call an emergency call, and an ordinary one again (TS 24.379 clauses 11.1.1.4.3 and 11.1.1.4.4). */
final class PrivateEmergency {
    static final String TIMER = "emergency";

    private final PrivateCall call;
    private final Step step;

    PrivateEmergency(PrivateCall call, Step step) {
        this.call = call;
        this.step = step;
    }

    /** Its dialogs keep a private call's requests in order, so its declarations need no time. */
    static Declaration declarationOf(Declaration.Kind kind, McpttId user) {
        return new Declaration(kind, user, Instant.EPOCH);
    }

    static void requireRightToDeclare(McpttId user, McpttInfo info, Step step) {
        if (info.is(Field.EMERGENCY, true)
                && !new EmergencyRights(user, step).profileAllows(Permission.MAKE_EMERGENCY_PRIVATE_CALL)) {
            throw new Refusal(
                    Reason.NOT_ALLOWED_BY_USER_AUTHORISATION, Body.of(McpttInfo.EMPTY.with(Field.EMERGENCY, false)));
        }
    }

    void reinvite(RequestId id, SipRequest request) {
        if (request.is("INFO")) {
            radioRestarted(id);
            return;
        }
        Negotiation negotiation = new Negotiation(call, step);
        CallLeg from = negotiation.checkReoffer(id, request);
        McpttInfo info = request.body().find(McpttInfo.class).orElse(McpttInfo.EMPTY);
        requireRightToDeclare(from.user(), info, step);
        boolean upToDate = call.attendance.isSettled(from, new UrgentPrivateCall(call, step));
        boolean lowered = info.is(Field.EMERGENCY, false) && call.urgency() == Urgency.EMERGENCY;
        boolean refused =
                lowered && !new EmergencyRights(from.user(), step).profileAllows(Permission.CANCEL_PRIVATE_EMERGENCY);
        if (lowered && !refused) {
            end();
        }
        follow(from.user(), info);
        if (upToDate) {
            call.attendance.settled(from, call.declarations);
        }
        if (refused) {
            step.respond(
                    id,
                    new Refusal(Reason.EMERGENCY_KEPT, Body.of(McpttInfo.EMPTY.with(Field.EMERGENCY, true)))
                            .toResponse(step));
            return;
        }
        negotiation.reoffer(id, request, explainRefusedAlert(from, info));
        if (lowered || info.is(Field.EMERGENCY, true)) {
            new Reinvitations(call, step).correct(from.id(), request.headers(), lowered);
        }
    }

    /**
     * No radio's INFO is passed on, so one that arrives comes from the participating function, and says that the radio
     * has restarted.
     */
    private void radioRestarted(RequestId id) {
        call.leg(id.leg()).ifPresent(leg -> call.attendance.returned(Endpoint.of(leg), call.declarations));
        step.respond(id, SipResponse.of(200));
    }

    /** Takes the emergency of a user who may declare it, and what the user says of an alert. */
    void follow(McpttId user, McpttInfo info) {
        Declaration alert = declarationOf(Declaration.Kind.ALERT, user);
        if (info.is(Field.EMERGENCY, true)) {
            if (call.urgency() == Urgency.NORMAL) {
                step.directory()
                        .service()
                        .emergencies()
                        .privateTimeLimit()
                        .ifPresent(limit -> step.startTimer(TIMER, limit));
            }
            call.declarations = Immutable.with(call.declarations, declarationOf(Declaration.Kind.EMERGENCY, user));
            call.applyUrgency();
        }
        if (info.is(Field.ALERT, false)) {
            call.declarations = Immutable.without(call.declarations, alert);
        } else if (info.is(Field.ALERT, true)
                && new EmergencyRights(user, step).profileAllows(Permission.RAISE_EMERGENCY_ALERT)) {
            call.declarations = Immutable.with(call.declarations, alert);
        }
    }

    /** Clause 6.3.3.1.18. Returns the warning for the 200. */
    Headers explainRefusedAlert(CallLeg leg, McpttInfo asked) {
        if (!asked.is(Field.ALERT, true)
                || call.declarations.contains(declarationOf(Declaration.Kind.ALERT, leg.user()))) {
            return Headers.NONE;
        }
        InfoPackage.send(leg.id(), McpttInfo.EMPTY.indicating(call.urgency()).with(Field.ALERT, false), step);
        return step.responseFor(Reason.INFO_REQUEST_PENDING).headers();
    }

    /** An alert stands until it is cancelled itself, or the call ends. */
    void end() {
        call.declarations = Immutable.setOf(
                call.declarations.stream().filter(Declaration::isAlert).toList());
        step.stopTimer(TIMER);
        call.applyUrgency();
    }
}
