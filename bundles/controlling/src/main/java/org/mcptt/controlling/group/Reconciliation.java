package org.mcptt.controlling.group;

import java.util.Optional;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Step;
import org.mcptt.api.state.Confirmations;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.GroupState;
import org.mcptt.toolkit.emergency.Retries;

/**
 * The end of every event of a group. Procedures only change the group's state. Here it is compared with what each client
 * has confirmed, and whatever closes the difference is sent, so that no path can forget to tell someone.
 */
final class Reconciliation {
    private final OwnedGroup group;
    private final Step step;
    private final boolean restored;
    private final Confirmations confirmations;

    Reconciliation(GroupState state, OwnedGroup group, Step step) {
        this.group = group;
        this.step = step;
        restored = state.confirmations().isEmpty() && !state.emergency().equals(EmergencyState.NONE);
        confirmations = state.confirmations().orElse(Confirmations.NONE);
    }

    private boolean hasNothingToTell() {
        return group.emergency.equals(EmergencyState.NONE)
                && group.awareness.clients.isEmpty()
                && group.attendance.state().isEmpty();
    }

    /** Also decides whether a waiting caller is answered, and whether the call goes on. */
    Optional<Confirmations> run(boolean retryRound) {
        if (hasNothingToTell() && confirmations.equals(Confirmations.NONE)) {
            advanceCall();
            return Optional.empty();
        }
        if (restored) {
            // Nobody is to be told of a state whose time ran out while the server was down.
            new GroupEmergency(group, step).superviseTime();
        }
        Retries retries = new Retries(confirmations.nextRound(), step);
        reconcileCall(retries);
        advanceCall();
        if (group.call().isEmpty()) {
            retries.forget();
            reconcileCall(retries);
        }
        NoticeReconciler notices = new NoticeReconciler(group, step);
        notices.reconcile(restored, retries);
        if (retryRound) {
            retries.runRound();
            reconcileCall(retries);
            notices.reconcile(false, retries);
        }
        retries.schedule();
        return hasNothingToTell()
                ? Optional.empty()
                : Optional.of(new Confirmations(
                        group.awareness.clients.toMap(),
                        group.attendance.state(),
                        "",
                        notices.mirrored(),
                        retries.nextRound()));
    }

    private void advanceCall() {
        group.call().ifPresent(call -> new CallProgress(group, call, step).advance());
    }

    private void reconcileCall(Retries retries) {
        group.call()
                .ifPresentOrElse(
                        call -> group.attendance.reconcile(new UrgentGroupCall(group, call, step), retries),
                        () -> group.attendance.beginAnew(group.emergency.urgency() != Urgency.NORMAL));
    }
}
