package org.mcptt.controlling;

import java.util.Optional;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.warning.Reason;

/** Decides when a waiting caller is answered (TS 24.379 clause 6.3.3.3), and when a call is over (clause 6.3.8.1). */
final class CallProgress {
    private final OwnedGroup group;
    private final Call call;
    private final Step step;

    CallProgress(OwnedGroup group, Call call, Step step) {
        this.group = group;
        this.call = call;
        this.step = step;
    }

    void expired(String timer) {
        if (timer.startsWith(Call.INVITATION_TIMER)) {
            call.drop(new LegId(timer.substring(Call.INVITATION_TIMER.length())));
        } else if (timer.equals(Call.ACKNOWLEDGEMENT_TIMER)) {
            call.setup.ifPresent(setup -> setup.awaited().forEach(user -> call.stopAwaiting(user, true)));
        } else if (timer.equals(Call.GATHERING_TIMER)) {
            call.stopGathering();
        } else if (timer.equals(Call.DURATION_TIMER)) {
            call.release();
        }
    }

    /** Runs at the end of every event. */
    void advance() {
        if (call.setup.isPresent()) {
            settle(call.setup.get());
        }
        if (!call.isReleased() && isOver()) {
            call.release();
        }
    }

    /** A chat call waits for the next to join. A prearranged one needs two, counting those who may still come. */
    private boolean isOver() {
        boolean ordinary = call.urgency() == Urgency.NORMAL;
        boolean alone = call.legs.size() < 2 && call.trunks.isEmpty() && (ordinary || !group.attendance.awaitsAnyone());
        boolean broadcasterGone = call.initiator.broadcast()
                && call.legsOf(call.initiator.user()).findAny().isEmpty();
        // A group that is patched during an emergency keeps its own call for as long as that lasts.
        boolean regrouped = step.directory()
                .group(call.group)
                .document()
                .flatMap(Group::regroupedInto)
                .isPresent();
        return call.isDeserted()
                || (call.type == SessionType.PREARRANGED && (alone || call.floor.isInactive()))
                || (ordinary && (broadcasterGone || regrouped));
    }

    private void settle(GroupCall.Setup setup) {
        CallLeg caller = call.legs.get(setup.invite().leg());
        Group document = call.document().orElse(null);
        if (caller == null || document == null) {
            call.release();
            return;
        }
        // An urgent call waits for no more than one listener.
        boolean ordinary = call.urgency() == Urgency.NORMAL;
        int needed = Math.min(document.calls().minimumToStart(), ordinary ? Integer.MAX_VALUE : 1);
        long answered = call.count(CallLeg.Phase.CONNECTED);
        long possible = answered + call.count(CallLeg.Phase.INVITED);
        if (ordinary && setup.requiredMissing() && !document.calls().proceedWithoutRequired()) {
            abandon(step.responseFor(Reason.ABANDONED_WITHOUT_REQUIRED_MEMBERS));
        } else if (possible < Math.max(1, needed)) {
            abandon(tooFew(setup, needed));
        } else if (answered >= needed && (!ordinary || setup.awaited().isEmpty())) {
            start(setup, caller);
        }
    }

    private SipResponse tooFew(GroupCall.Setup setup, int needed) {
        if (needed > 1 || setup.requiredMissing()) {
            return step.responseFor(Reason.ABANDONED_WITHOUT_REQUIRED_MEMBERS);
        }
        return setup.declined()
                ? step.responseFor(Reason.INVITATION_DECLINED)
                : SipResponse.of(480).withWarning(step.settings().domain(), "no other affiliated member answered");
    }

    private void abandon(SipResponse refusal) {
        call.refuseCaller(refusal);
        call.release();
    }

    private void start(GroupCall.Setup setup, CallLeg caller) {
        call.setup = Optional.empty();
        step.stopTimer(Call.ACKNOWLEDGEMENT_TIMER);
        call.connectedLegs().forEach(leg -> call.admit(leg, false));
        Headers warnings = setup.requiredMissing()
                ? step.responseFor(Reason.PROCEEDED_WITHOUT_REQUIRED_MEMBERS).headers()
                : Headers.NONE;
        call.answerCaller(setup.invite(), caller, setup.warnings().with(warnings), call.initiator.priority());
    }
}
