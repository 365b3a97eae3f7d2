package org.mcptt.controlling;

import org.mcptt.api.body.Urgency;
import org.mcptt.api.cluster.Resumable;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.McpttFunction;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.operations.Order;
import org.mcptt.api.operations.Steerable;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.PrivateCallState;
import org.mcptt.toolkit.emergency.Retries;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Participants;
import org.mcptt.toolkit.focus.Reinvitations;
import org.mcptt.toolkit.focus.Relocation;
import org.osgi.service.component.annotations.Component;

/** The controlling function of private calls. Each call is a key of its own. */
@Component(service = McpttFunction.class)
public final class PrivateCallFunction
        implements McpttFunction<PrivateCallState>, Steerable<PrivateCallState>, Resumable<PrivateCallState> {
    @Override
    public Role role() {
        return Role.PRIVATE_CALL;
    }

    @Override
    public PrivateCallState emptyState() {
        return PrivateCallState.EMPTY;
    }

    @Override
    public String keyOf(RequestClass kind, SipRequest request, Origin origin, Context context) {
        Participants.requireAsSender(origin);
        return request.callId();
    }

    @Override
    public PrivateCallState handle(String key, PrivateCallState state, Event event, Step step) {
        if (event instanceof Event.InitialRequest initial) {
            if (!state.isEmpty()) {
                throw new Refusal(482, "the call is here already");
            }
            return new PrivateCallSetup(step)
                    .invite(initial.id(), initial.request())
                    .reconciled(false);
        }
        if (state.isEmpty()) {
            return state;
        }
        PrivateCall call = new PrivateCall(state, step);
        during(call, event, step);
        if (call.floor().isInactive()) {
            call.release();
        }
        return call.reconciled(Retries.isRound(event));
    }

    @Override
    public PrivateCallState obey(String key, PrivateCallState state, Order order, Step step) {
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
    public PrivateCallState resume(String key, PrivateCallState state, boolean orderly, Step step) {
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
        } else if (event instanceof Event.TimerExpired timer && !timer.name().startsWith(CallFloor.TIMER)) {
            expired(call, timer.name(), step);
        } else {
            call.floor().handle(event);
        }
    }

    private static void expired(PrivateCall call, String timer, Step step) {
        switch (timer) {
            case PrivateEmergency.TIMER -> new PrivateEmergency(call, step).end();
            case PrivateCall.REPLACEMENT_TIMER -> call.dropReplacement();
            case PrivateCall.REDIAL_TIMER -> new PrivateCallSetup(step).redial(call);
            case PrivateCall.RINGING_TIMER, PrivateCall.DURATION_TIMER ->
                call.release(
                        SipResponse.of(480).withWarning(step.settings().domain(), "the called user did not answer"));
            default -> {
                // The retries are made once the event has been handled.
            }
        }
    }

    @Override
    public EventPackage eventPackage(String name, String key, PrivateCallState state, Context context) {
        throw new IllegalArgumentException("a private call has no event package " + name);
    }
}
