package org.mcptt.noncontrolling;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.cluster.Placement;
import org.mcptt.api.directory.Group;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.ConstituentState;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.RosterFeed;
import org.mcptt.toolkit.emergency.CallReconciler;
import org.mcptt.toolkit.focus.GroupDocuments;
import org.mcptt.toolkit.focus.RosterFeeds;
import org.mcptt.toolkit.focus.RosterNotifications;
import org.mcptt.toolkit.focus.Session;
import org.mcptt.toolkit.sdp.Speech;

/** A constituent group's part in a temporary group call, while one event is handled. */
final class Branch implements Session {
    static final String INVITATION_TIMER = "invitation:";

    final GroupId group;
    final ConstituentState.Patch patch;
    final CallReconciler attendance;
    Set<Declaration> declarations;
    Optional<RequestId> invite;
    CallLeg trunk;
    Map<LegId, CallLeg> members;
    McpttInfo news;
    Optional<LegId> talker;
    Optional<FloorMessage> announcement;
    RosterFeed feed;
    Headers warnings;

    private final Step step;
    private boolean released;

    Branch(
            GroupId group,
            ConstituentState.Ongoing state,
            Set<Declaration> declarations,
            CallReconciler attendance,
            Step step) {
        this.declarations = declarations;
        this.attendance = attendance;
        this.group = group;
        this.step = step;
        patch = state.patch();
        invite = state.invite();
        trunk = state.trunk();
        members = state.members();
        news = state.news();
        talker = state.talker();
        announcement = state.announcement();
        feed = state.feed();
        warnings = state.warnings().orElse(Headers.NONE);
    }

    Optional<ConstituentState.Ongoing> toState() {
        return released
                ? Optional.empty()
                : Optional.of(new ConstituentState.Ongoing(
                        patch,
                        invite,
                        trunk,
                        members,
                        news,
                        talker,
                        announcement,
                        feed,
                        invite.map(waiting -> warnings)));
    }

    boolean isReleased() {
        return released;
    }

    Optional<Group> document() {
        return step.directory().group(group).document();
    }

    boolean permits(Permission permission, McpttId user) {
        return document()
                .filter(found -> GroupDocuments.memberMay(permission, user, found, step))
                .isPresent();
    }

    boolean showsRosterToController() {
        return document()
                .filter(found -> RosterFeeds.allowsGroup(patch.temporary(), found, step))
                .isPresent();
    }

    Stream<CallLeg> connected() {
        return members.values().stream().filter(leg -> leg.phase() == CallLeg.Phase.CONNECTED);
    }

    /** Whether the controlling function has the same relay, which joins the two ends of the trunk in memory. */
    boolean isSpliced() {
        return step.settings().addressedBy(patch.controlling().uri()).isPresent()
                && Placement.hasOneRelay(step.settings());
    }

    boolean isBroadcast() {
        return news.is(Field.BROADCAST, true);
    }

    /** Members know the call by their own group, with the temporary one beside it. */
    McpttInfo infoFor(McpttId member) {
        return news.with(Field.REQUEST_URI, member)
                .with(Field.CALLING_GROUP_ID, group)
                .with(Field.ASSOCIATED_GROUP_ID, patch.temporary());
    }

    void drop(LegId id) {
        CallLeg leg = members.get(id);
        if (id.equals(trunk.id())) {
            release();
        } else if (leg != null) {
            members = Immutable.without(members, id);
            letGo(id);
            new FloorProxy(this, step).left(leg);
            step.endSubscriptions(
                    subscription -> subscription.subscriber().equals(leg.user())
                            && subscription.client().equals(leg.client()),
                    "rejected");
            step.changed(RosterNotifications.PACKAGE);
        }
    }

    void release() {
        released = true;
        step.endSubscriptions(subscription -> true, "noresource");
        feed = new RosterFeeds(step).stop(feed);
        members.keySet().forEach(this::letGo);
        members = Map.of();
        letGo(trunk.id());

        step.stopTimer(RosterFeeds.RETRY_TIMER);
    }

    private void letGo(LegId leg) {
        step.end(leg);
        step.media().close(leg);
        step.stopTimer(INVITATION_TIMER + leg);
    }

    @Override
    public SessionIdentity identity() {
        return patch.session();
    }

    @Override
    public boolean holdsFloor(LegId leg) {
        return talker.equals(Optional.of(leg));
    }

    @Override
    public Optional<CallLeg> leg(LegId id) {
        return id.equals(trunk.id()) ? Optional.of(trunk) : Optional.ofNullable(members.get(id));
    }

    @Override
    public void put(CallLeg leg) {
        if (leg.id().equals(trunk.id())) {
            trunk = leg;
        } else {
            members = Immutable.with(members, leg.id(), leg);
            step.changed(RosterNotifications.PACKAGE);
        }
    }

    /** The floor is the controlling function's, so nobody here waits for the caller. */
    @Override
    public boolean hasStarted() {
        return true;
    }

    @Override
    public int priorityOf(McpttId user) {
        return document()
                .flatMap(found -> found.member(user))
                .map(Group.Member::priority)
                .orElse(0);
    }

    @Override
    public Urgency urgency() {
        return news.urgency();
    }

    @Override
    public boolean protectsMedia() {
        return document().filter(Group::protectsMedia).isPresent() || format().secure();
    }

    @Override
    public VoiceFormat format() {
        return trunk.theirs().flatMap(Speech::in).orElseThrow().peer().format();
    }

    @Override
    public void admit(CallLeg leg, boolean implicitRequest) {
        if (implicitRequest && members.containsKey(leg.id())) {
            new FloorProxy(this, step).fromMember(leg, FloorMessage.of(FloorMessage.Type.REQUEST));
        }
    }

    @Override
    public Sdp complete(CallLeg leg, Sdp answer) {
        return answer;
    }

    @Override
    public Stream<CallLeg> allLegs() {
        return Stream.concat(Stream.of(trunk), members.values().stream());
    }
}
