package org.mcptt.controlling;

import java.util.function.Consumer;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Endpoint;
import org.mcptt.controlling.floor.CallFloor;
import org.mcptt.controlling.group.Call;
import org.mcptt.controlling.group.CallProgress;
import org.mcptt.controlling.group.FloorEvents;
import org.mcptt.controlling.group.GroupEmergency;
import org.mcptt.controlling.group.Invitations;
import org.mcptt.controlling.group.OwnedGroup;
import org.mcptt.controlling.group.Trunks;
import org.mcptt.controlling.group.UrgentGroupCall;
import org.mcptt.controlling.request.EmergencyRequests;
import org.mcptt.toolkit.emergency.InfoPackage;
import org.mcptt.toolkit.emergency.Retries;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Reinvitations;
import org.mcptt.toolkit.focus.RosterFeeds;
import org.mcptt.toolkit.mcptt.Endings;

/** Gives each event of a group's legs and timers to the part that made that leg or timer. */
record GroupEvents(OwnedGroup group, Step step) {
    void expired(Event.TimerExpired timer) {
        switch (timer.kind()) {
            case GroupEmergency.TIMER -> new GroupEmergency(group, step).expired();
            case Call.INVITATION_TIMER ->
                inCall(call ->
                        call.drop(new LegId(timer.name().substring(timer.kind().length()))));
            case Call.ACKNOWLEDGEMENT_TIMER ->
                inCall(call -> new CallProgress(group, call, step).stopAwaitingRequired());
            case Call.FIRST_PARTICIPANT_TIMER -> inCall(Call::stopAwaitingFirstParticipant);
            case Call.DURATION_TIMER -> inCall(Call::release);
            case CallFloor.TIMER -> inCall(call -> new FloorEvents(group, call, step).handle(timer));
            case RosterFeeds.RETRY_TIMER -> inCall(call -> new Trunks(call, step).followRosters());
            case Retries.TIMER -> {
                // The retries are made by the reconciliation that follows.
            }
            default -> throw new IllegalArgumentException("a group has no timer " + timer.name());
        }
    }

    private void inCall(Consumer<Call> action) {
        group.call().ifPresent(action);
    }

    void request(Event.InDialogRequest event) {
        SipRequest request = event.request();
        if (request.is("INFO")) {
            throw InfoPackage.notTaken();
        }
        Call call = group.call().orElseThrow(() -> new Refusal(481, "the call has ended"));
        CallLeg leg = new Negotiation(call, step).checkReoffer(event.id(), request);
        Endpoint sender = new Trunks(call, step).senderOn(leg.id(), request).orElse(Endpoint.of(leg));
        new EmergencyRequests(group, sender, request, step).reinvite(event.id(), call);
    }

    /**
     * Any request that named an emergency is confirmed by its response, whether it was a notice or part of the call.
     */
    void answered(Event.Response event) {
        group.awareness.answered(event);
        inCall(call -> {
            if (event.initial()) {
                new Invitations(group, call, step).answered(event);
            } else if (event.response().isFinal()) {
                call.leg(event.leg())
                        .ifPresent(leg -> group.attendance.answered(
                                leg, event.request(), event.response(), group.emergency.declarations()));
                new Reinvitations(call, step).answered(event);
            }
        });
    }

    void lateAnswer(Event.LateAnswer answer) {
        inCall(call -> new Negotiation(call, step).lateAnswer(answer.leg(), answer.sdp()));
    }

    /** The leg is one of the call's, or that of a notice which will now have no response. */
    void ended(Event.LegEnded ended) {
        if (group.call().flatMap(call -> call.leg(ended.leg())).isEmpty()) {
            group.awareness.finished(ended.leg(), 408);
        }
        inCall(call -> call.leg(ended.leg()).ifPresent(leg -> left(call, leg, ended.why())));
    }

    /** A constituent group has no user who could hang up for it. */
    private void left(Call call, CallLeg leg, String why) {
        if (call.urgency() != Urgency.NORMAL) {
            group.attendance.ended(
                    leg,
                    Endings.isDeliberate(why) && !call.trunks.containsKey(leg.id()),
                    new UrgentGroupCall(group, call, step));
        }
        call.drop(leg.id());
    }
}
