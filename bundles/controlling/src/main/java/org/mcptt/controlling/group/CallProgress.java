package org.mcptt.controlling.group;

import java.util.Optional;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Step;
import org.mcptt.api.procedure.CallStatus;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.warning.Reason;

/** Decides when a waiting caller is answered (TS 24.379 clause 6.3.3.3), and when a call is over (clause 6.3.8.1). */
public final class CallProgress {
    private final OwnedGroup group;
    private final Call call;
    private final Step step;

    public CallProgress(OwnedGroup group, Call call, Step step) {
        this.group = group;
        this.call = call;
        this.step = step;
    }

    /** TNG1 has run out, so the required members who have not answered count as missing. */
    public void stopAwaitingRequired() {
        call.setup.ifPresent(setup -> setup.awaited().forEach(user -> call.stopAwaiting(user, true)));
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

    private boolean isOver() {
        boolean urgent = call.urgency() != Urgency.NORMAL;
        // A group that is patched during an emergency keeps its own call for as long as that lasts.
        boolean regrouped = step.directory()
                .group(call.group)
                .document()
                .flatMap(Group::regroupedInto)
                .isPresent();
        if (call.isDeserted() || (regrouped && !urgent)) {
            return true;
        }
        // An alert ends no call, and is not kept waiting for a bundle's answer.
        return (urgent || !group.hasNewAlert())
                && call.rulingType(urgent)
                        .orElseGet(() -> call.standardType(urgent))
                        .isOver(new CallStatus(
                                call.initiator.user(),
                                call.allLegs().map(CallLeg::user).toList(),
                                urgent,
                                !call.trunks.isEmpty() || (urgent && group.attendance.awaitsAnyone()),
                                call.floor.isInactive()));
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
