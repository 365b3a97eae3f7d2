package org.mcptt.controlling.privatecall;

import java.util.List;
import java.util.Map;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.operations.Order;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.CallStatus;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.PrivateCallState;
import org.mcptt.controlling.calltype.CallTypes;
import org.mcptt.controlling.floor.CallFloor;
import org.mcptt.toolkit.emergency.Retries;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Participants;
import org.mcptt.toolkit.focus.Reinvitations;
import org.mcptt.toolkit.focus.Relocation;
import org.mcptt.toolkit.mcptt.PartnerRights;
import org.osgi.service.component.annotations.Component;

/** The controlling function of private calls. Each call is a key of its own. */
@Component(service = Procedure.class)
public final class PrivateCallFunction implements Procedure<PrivateCallState> {
    @Override
    public ProcedureDefinition<PrivateCallState> definition() {
        return SharedSlice.PRIVATE_CALLS.definition(Map.of("invite", "INVITE"));
    }

    @Override
    public boolean admits(Partner partner, Arrival arrival, ProcedureContext context) {
        return new PartnerRights(partner, arrival, context.settings()).atPrivateCall();
    }

    @Override
    public String keyOf(Arrival arrival, ProcedureContext context) {
        Participants.requireAsSender(arrival.origin());
        return arrival.request().callId();
    }

    @Override
    public PrivateCallState begin(
            String key, PrivateCallState state, RequestId id, Arrival arrival, ProcedureStep step) {
        if (!state.isEmpty()) {
            throw new Refusal(482, "the call is here already");
        }
        return new PrivateCallSetup(step)
                .invite(id, arrival.request(), new CallTypes(step))
                .reconciled(false);
    }

    @Override
    public PrivateCallState handle(String key, PrivateCallState state, Event event, ProcedureStep step) {
        if (state.isEmpty()) {
            return state;
        }
        PrivateCall call = new PrivateCall(state, step);
        during(call, event, step);
        boolean urgent = call.urgency() != Urgency.NORMAL;
        CallStatus status = new CallStatus(
                call.caller.user(),
                List.of(call.caller.user(), call.callee.user()),
                urgent,
                false,
                call.floor().isInactive());
        if (!call.isReleased()
                && new CallTypes(step).standard(CallType.PRIVATE, urgent).isOver(status)) {
            call.release();
        }
        return call.reconciled(Retries.isRound(event));
    }

    @Override
    public PrivateCallState obey(String key, PrivateCallState state, Order order, ProcedureStep step) {
        if (state.isEmpty()) {
            throw new IllegalArgumentException("the call has ended");
        }
        PrivateCall call = new PrivateCall(state, step);
        if (order instanceof Order.EndCall) {
            call.release();
        } else if (order instanceof Order.RevokeFloor) {
            call.floor().revoke();
        } else if (call.urgency() == Urgency.NORMAL) {
            throw new IllegalArgumentException("the call is no emergency call");
        } else {
            new PrivateEmergency(call, step).end();
        }
        return call.reconciled(false);
    }

    @Override
    public PrivateCallState resume(String key, PrivateCallState state, boolean orderly, ProcedureStep step) {
        PrivateCall call = new PrivateCall(state, step);
        call.dropReplacement();
        Relocation relocation = new Relocation(call, step);
        if (!relocation.move(call.caller, orderly) || !relocation.move(call.callee, orderly)) {
            call.release();
        } else if (call.floorControl) {
            call.floor().resume(orderly);
        } else {
            step.media().relayEveryone(call.identity());
        }
        return call.reconciled(false);
    }

    private static void during(PrivateCall call, Event event, Step step) {
        if (event instanceof Event.Response response && call.isReplacement(response.leg())) {
            new PrivateCallSetup(step).replacementAnswered(call, response);
        } else if (event instanceof Event.LegEnded ended && call.isReplacement(ended.leg())) {
            call.dropReplacement();
        } else if (event instanceof Event.Response response && response.initial()) {
            new PrivateCallSetup(step).answered(call, response);
        } else if (event instanceof Event.Response response) {
            call.leg(response.leg())
                    .filter(leg -> response.response().isFinal())
                    .ifPresent(leg ->
                            call.attendance.answered(leg, response.request(), response.response(), call.declarations));
            new Reinvitations(call, step).answered(response);
        } else if (event instanceof Event.InDialogRequest request) {
            new PrivateEmergency(call, step).reinvite(request.id(), request.request());
        } else if (event instanceof Event.LateAnswer answer) {
            new Negotiation(call, step).lateAnswer(answer.leg(), answer.sdp());
        } else if (event instanceof Event.LegEnded ended) {
            call.leg(ended.leg()).ifPresent(leg -> new PrivateCallSetup(step).ended(call, leg, ended.why()));
        } else if (event instanceof Event.TimerExpired timer) {
            expired(call, timer, step);
        } else if (event instanceof Event.FloorPacket || event instanceof Event.Voice) {
            call.floor().handle(event);
        }
    }

    private static void expired(PrivateCall call, Event.TimerExpired timer, Step step) {
        switch (timer.kind()) {
            case CallFloor.TIMER -> call.floor().handle(timer);
            case PrivateEmergency.TIMER -> new PrivateEmergency(call, step).end();
            case PrivateCall.REPLACEMENT_TIMER -> call.dropReplacement();
            case PrivateCall.REDIAL_TIMER -> new PrivateCallSetup(step).redial(call);
            case PrivateCall.RINGING_TIMER, PrivateCall.DURATION_TIMER ->
                call.release(
                        SipResponse.of(480).withWarning(step.settings().domain(), "the called user did not answer"));
            case Retries.TIMER -> {
                // The retries are made by the reconciliation that follows.
            }
            default -> throw new IllegalArgumentException("a private call has no timer " + timer.name());
        }
    }
}
