package org.mcptt.noncontrolling;

import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Endpoint;
import org.mcptt.toolkit.emergency.CallReconciler;
import org.mcptt.toolkit.emergency.NoticeField;
import org.mcptt.toolkit.emergency.UrgentCall;
import org.mcptt.toolkit.focus.Reinvitations;

/** A constituent's part in an urgent call, as the reconciler steers it. */
record UrgentBranch(Branch branch, Step step) implements UrgentCall {
    /**
     * What a controlling function's request declares. If it has no Emergency-Notice header field, the information body
     * is used.
     */
    static Set<Declaration> declaredIn(SipRequest request) {
        Set<Declaration> listed = NoticeField.standingIn(request);
        return listed.isEmpty() ? declaredBy(McpttInfo.of(request)) : listed;
    }

    static Set<Declaration> declaredBy(McpttInfo info) {
        return info.urgency() == Urgency.NORMAL
                ? Set.of()
                : Set.of(new Declaration(Declaration.Kind.of(info.urgency()), info.callingUser(), Instant.EPOCH));
    }

    @Override
    public Set<Declaration> declarations() {
        return branch.declarations;
    }

    @Override
    public Collection<CallLeg> legs() {
        return branch.members.values();
    }

    @Override
    public Stream<Endpoint> members() {
        return branch.document().stream().flatMap(new Constituent(branch.group, step)::affiliated);
    }

    @Override
    public boolean isSoleDialog(Endpoint endpoint) {
        return false;
    }

    @Override
    public Optional<LegId> invite(Endpoint member) {
        return branch.permits(Permission.JOIN_GROUP_CALL, member.user())
                ? new BranchSetup(step).inviteMember(branch, member)
                : Optional.empty();
    }

    @Override
    public void reinvite(CallLeg leg, Set<Declaration> confirmed) {
        new Reinvitations(branch, step)
                .reinvite(
                        leg,
                        CallReconciler.indicateChange(branch.infoFor(leg.user()), confirmed, branch.urgency()),
                        NoticeField.of(branch.declarations, Set.of()));
    }

    @Override
    public void drop(LegId leg) {
        branch.drop(leg);
    }
}
