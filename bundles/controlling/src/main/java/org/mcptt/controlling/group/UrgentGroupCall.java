package org.mcptt.controlling.group;

import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.Immutable;
import org.mcptt.toolkit.emergency.CallReconciler;
import org.mcptt.toolkit.emergency.NoticeField;
import org.mcptt.toolkit.emergency.UrgentCall;
import org.mcptt.toolkit.focus.Reinvitations;

/** A group's call, as the reconciler steers it: its members are the affiliated clients and any constituent groups. */
public final class UrgentGroupCall implements UrgentCall {
    private final OwnedGroup group;
    private final Call call;
    private final Step step;
    private final Set<Declaration> declarations;
    private final Set<Endpoint> constituents;

    public UrgentGroupCall(OwnedGroup group, Call call, Step step) {
        this.group = group;
        this.call = call;
        this.step = step;
        declarations = group.emergency.declarations();
        constituents = Immutable.setOf(new PatchLinks(group, step)
                .constituents()
                .map(Endpoint::standingFor)
                .toList());
    }

    @Override
    public Set<Declaration> declarations() {
        return declarations;
    }

    @Override
    public Collection<CallLeg> legs() {
        return call.legs.values();
    }

    @Override
    public Stream<Endpoint> members() {
        return Stream.concat(group.members(), constituents.stream());
    }

    /** Nobody is invited to a call that all have left, or to one that its patch's call has taken over from. */
    @Override
    public boolean invitesMembers() {
        return !new PatchLinks(group, step).isInPatchCall() && !call.isDeserted();
    }

    @Override
    public boolean isSoleDialog(Endpoint endpoint) {
        return constituents.contains(endpoint);
    }

    @Override
    public Optional<LegId> invite(Endpoint member) {
        if (constituents.contains(member)) {
            return new Trunks(call, step).invite(new GroupId(member.user().uri()));
        }
        Invitations invitations = new Invitations(group, call, step);
        Optional<LegId> leg = call.document()
                .filter(document -> invitations.mayJoin(member.user(), document))
                .flatMap(document -> invitations.invite(member, document));
        leg.ifPresent(id -> group.awareness.sentInCall(member, id, call.info()));
        return leg;
    }

    @Override
    public void reinvite(CallLeg leg, Set<Declaration> confirmed) {
        McpttInfo info = CallReconciler.indicateChange(call.infoFor(leg.user()), confirmed, call.urgency());
        McpttInfo signed = confirmed.stream()
                .filter(ended -> declarations.isEmpty())
                .flatMap(ended ->
                        Stream.ofNullable(group.emergency.history().cancelled().get(ended.subject())))
                .findFirst()
                .map(cancellation -> info.with(McpttInfo.Field.CALLING_USER_ID, cancellation.by()))
                .orElse(info);
        new Reinvitations(call, step)
                .reinvite(leg, signed, NoticeField.of(declarations, declarations.isEmpty() ? confirmed : Set.of()));
        if (group.isAffiliated(Endpoint.of(leg))) {
            group.awareness.sentInCall(Endpoint.of(leg), leg.id(), signed);
        }
    }

    @Override
    public void drop(LegId leg) {
        call.drop(leg);
    }
}
