package org.mcptt.noncontrolling;

import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.Confirmations;
import org.mcptt.api.state.ConstituentState;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Endpoint;
import org.mcptt.toolkit.emergency.CallReconciler;
import org.mcptt.toolkit.emergency.Retries;

/**
 * A constituent group while one event is handled. Who has hung up on an urgent call is remembered beyond the group's part
 * in it, since the controlling function invites a constituent again for as long as none of its members has answered.
 */
final class ConstituentGroup {
    final GroupId id;
    Optional<Branch> branch;
    private final Step step;
    private final CallReconciler attendance;
    private final boolean wasTalking;
    private String session;
    private Instant nextRound;

    ConstituentGroup(GroupId id, ConstituentState state, Step step) {
        this.id = id;
        this.step = step;
        Confirmations confirmations = state.confirmations().orElse(Confirmations.NONE);
        attendance = new CallReconciler(confirmations.attending(), step);
        session = confirmations.session();
        nextRound = confirmations.nextRound();
        branch = state.call()
                .map(call -> new Branch(
                        id,
                        call,
                        state.declarations().orElseGet(() -> UrgentBranch.declaredBy(call.news())),
                        attendance,
                        step));
        wasTalking = branch.filter(ongoing -> ongoing.connected().findAny().isPresent())
                .isPresent();
    }

    /** A controlling function that invites again has lost the earlier call. */
    void invited(RequestId request, SipRequest invite) {
        branch.ifPresent(Branch::release);
        Branch begun = new BranchSetup(step).invite(id, request, invite, attendance);
        attendance.beginAnew(begun.patch.controlling().token().equals(session));
        branch = Optional.of(begun);
    }

    /** Once the emergency has ended, it no longer matters who hung up on it. */
    void noticed(McpttInfo notice) {
        if (branch.isEmpty()
                && (notice.is(McpttInfo.Field.EMERGENCY, false) || notice.is(McpttInfo.Field.IMMINENT_PERIL, false))) {
            attendance.beginAnew(false);
        }
    }

    void follow(Event.AffiliationChanged change) {
        Set<Declaration> declarations =
                branch.map(ongoing -> ongoing.declarations).orElse(Set.of());
        change.before().stream()
                .filter(client -> !change.after().contains(client))
                .forEach(client -> attendance.forget(new Endpoint(change.user(), client)));
        change.after().stream()
                .filter(client -> !change.before().contains(client))
                .forEach(client -> attendance.returned(new Endpoint(change.user(), client), declarations));
    }

    /**
     * Brings the members into line with the call's urgency, and decides whether the group's part in the call goes on.
     */
    ConstituentState reconciled(boolean retryRound) {
        Retries retries = new Retries(nextRound, step);
        branch.filter(ongoing -> !ongoing.isReleased()).ifPresent(ongoing -> {
            session = ongoing.patch.controlling().token();
            attendance.reconcile(new UrgentBranch(ongoing, step), retries, retryRound);
            new BranchSetup(step).advance(ongoing);
        });
        if (branch.filter(ongoing -> !ongoing.isReleased()).isEmpty()) {
            branch.filter(ended -> wasTalking).ifPresent(new NoticeRelay(new Constituent(id, step), step)::handBack);
            retries.forget();
            attendance.beginAnew(step.directory()
                    .group(id)
                    .document()
                    .flatMap(Group::regroupedInto)
                    .isPresent());
        }
        retries.schedule();
        nextRound = retries.nextRound();
        return unreconciled();
    }

    ConstituentState unreconciled() {
        return new ConstituentState(
                branch.flatMap(Branch::toState),
                branch.filter(ongoing -> !ongoing.isReleased()).map(ongoing -> ongoing.declarations),
                Confirmations.ofCall(attendance.state(), session, nextRound));
    }
}
