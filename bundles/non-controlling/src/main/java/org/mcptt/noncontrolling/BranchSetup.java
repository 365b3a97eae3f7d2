package org.mcptt.noncontrolling;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.Splice;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.ConstituentState;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.RosterFeed;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.emergency.CallReconciler;
import org.mcptt.toolkit.emergency.NoticeField;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Participants;
import org.mcptt.toolkit.focus.Reinvitations;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.sdp.CallVoice;
import org.mcptt.toolkit.sdp.FloorTerms;
import org.mcptt.toolkit.sdp.OfferAnswer;
import org.mcptt.toolkit.sdp.Offers;
import org.mcptt.toolkit.sdp.Speech;

/**
 * Invites a constituent group's members for a controlling function, and answers it (TS 24.379 clauses 10.1.1.5.2 and
 * 6.3.4.2.2).
 */
final class BranchSetup {
    private static final int MAX_WARNINGS = 8;

    private final Step step;

    BranchSetup(Step step) {
        this.step = step;
    }

    Branch invite(GroupId group, RequestId id, SipRequest invite, CallReconciler attendance) {
        if (!ServiceTags.isFocus(invite)) {
            // A member who has left comes back by calling the temporary group.
            throw new Refusal(
                    SessionIdentity.in(invite.uri()).isPresent()
                            ? Reason.GROUP_IS_REGROUPED
                            : Reason.ISFOCUS_NOT_ASSIGNED);
        }
        McpttInfo info = McpttInfo.of(invite);
        Group document = new Constituent(group, step).documentWithin(info.callingGroup());
        Optional<Splice> splice = invite.body().find(Splice.class);
        Speech offer = splice.isPresent() ? Offers.speechIn(invite) : Offers.acceptable(invite, step.media());
        SessionIdentity session =
                SessionIdentity.at(step.settings().contact(ServiceIdentity.NON_CONTROLLING), step.newToken());
        LocalMedia ports = Negotiation.portsFor(id.leg(), invite, offer, session, step);
        splice.ifPresent(other -> step.media().splice(id.leg(), other.leg()));
        step.media()
                .connect(
                        id.leg(),
                        offer.peer(),
                        document.protectsMedia() || offer.peer().format().secure());
        McpttId standIn = new McpttId(info.callingGroup().uri());
        Sdp answer = OfferAnswer.at(ports)
                .answer(
                        offer,
                        CallVoice.among(Stream.empty(), offer.peer().format(), document.protectsMedia()),
                        new FloorTerms(
                                offer.terms().queueing(),
                                offer.terms().priority(),
                                false,
                                false,
                                Optional.of(ports.floorSsrc())));
        Branch branch = new Branch(
                group,
                new ConstituentState.Ongoing(
                        new ConstituentState.Patch(
                                info.callingGroup(),
                                new SessionIdentity(
                                        invite.contact().orElseThrow().sipUri()),
                                session),
                        Optional.of(id),
                        CallLeg.invited(id.leg(), standIn, new ClientId(standIn.uri()), ports, answer)
                                .connected(standIn, answer, offer.sdp()),
                        Map.of(),
                        info.without(Field.CLIENT_ID),
                        Optional.empty(),
                        Optional.empty(),
                        RosterFeed.NONE),
                UrgentBranch.declaredIn(invite),
                attendance,
                step);
        step.respond(id, accepted(183, branch));
        inviteAbsent(branch, new Constituent(group, step).affiliated(document));
        return branch;
    }

    /** The members of an urgent call are invited by its reconciler. */
    private void inviteAbsent(Branch branch, Stream<Endpoint> candidates) {
        if (branch.urgency() != Urgency.NORMAL) {
            return;
        }
        Set<Endpoint> present =
                branch.members.values().stream().map(Endpoint::of).collect(Collectors.toSet());
        candidates
                .filter(member ->
                        !present.contains(member) && branch.permits(Permission.JOIN_GROUP_CALL, member.user()))
                .forEach(member -> inviteMember(branch, member));
    }

    /** Affiliating brings a client into the call, and de-affiliating takes it out. */
    void follow(Branch branch, Event.AffiliationChanged change) {
        branch.members.values().stream()
                .filter(leg ->
                        leg.user().equals(change.user()) && !change.after().contains(leg.client()))
                .forEach(leg -> branch.drop(leg.id()));
        inviteAbsent(
                branch,
                change.after().stream()
                        .filter(client -> !change.before().contains(client))
                        .map(client -> new Endpoint(change.user(), client)));
    }

    /** Nothing if no ports are left. */
    Optional<LegId> inviteMember(Branch branch, Endpoint member) {
        LegId id = new LegId(step.newToken());
        return step.media().open(id, branch.identity(), Optional.empty()).map(ports -> {
            Sdp offer = Negotiation.offer(ports, branch.voice(), branch.priorityOf(member.user()), step);
            step.open(
                    id,
                    Participants.invitation(ServiceIdentity.NON_CONTROLLING, branch.identity(), member.user(), step)
                            .with(Reinvitations.priorityIfUrgent(branch.urgency(), step))
                            .with(NoticeField.of(branch.declarations, Set.of()))
                            .withBody(Body.of(offer, Constituent.addressed(branch.infoFor(member.user()), member))),
                    Optional.empty());
            branch.put(CallLeg.invited(id, member.user(), member.client(), ports, offer));
            step.startTimer(Branch.INVITATION_TIMER + id, step.settings().invitationTime());
            return id;
        });
    }

    void answered(Branch branch, Event.Response event) {
        CallLeg leg = branch.members.get(event.leg());
        if (leg == null || !event.response().isFinal()) {
            return;
        }
        boolean room = branch.document()
                .filter(found -> branch.urgency() != Urgency.NORMAL
                        || branch.connected().count() < found.calls().maxParticipants())
                .isPresent();
        SipResponse response = event.response();
        // Clause 6.3.4.2.2.2 step 8.
        branch.warnings = new Headers(branch.warnings.with(response.headers().only("Warning")).all().stream()
                .distinct()
                .limit(MAX_WARNINGS)
                .toList());
        boolean joined = response.isSuccess() && room && new Negotiation(branch, step).accept(leg, response);
        branch.attendance.answered(
                leg,
                event.request(),
                response.isSuccess() && !joined ? SipResponse.of(488) : response,
                branch.declarations);
        if (joined) {
            step.stopTimer(Branch.INVITATION_TIMER + leg.id());
            new FloorProxy(branch, step).announceTo(branch.leg(leg.id()).orElseThrow());
        } else {
            branch.drop(leg.id());
        }
    }

    /**
     * Runs at the end of every event. The controlling function is answered once a member has been. An urgent call then
     * stays, for the members who may yet come.
     */
    void advance(Branch branch) {
        if (branch.isReleased()) {
            return;
        }
        if (branch.members.isEmpty() && (branch.urgency() == Urgency.NORMAL || branch.invite.isPresent())) {
            branch.release();
        } else if (branch.invite.isPresent() && branch.connected().findAny().isPresent()) {

            step.respond(
                    branch.invite.get(),
                    accepted(200, branch)
                            .with(branch.warnings)
                            .withBody(Body.of(branch.trunk.ours().orElseThrow())
                                    .with(
                                            branch.isSpliced()
                                                    ? Optional.of(new Splice(branch.trunk.id()))
                                                    : Optional.empty())));
            branch.invite = Optional.empty();
        }
    }

    /** Clauses 6.3.4.2.2.1 and 6.3.4.2.2.2. */
    private SipResponse accepted(int status, Branch branch) {
        return SipResponse.of(status)
                .with("Contact", ServiceTags.focus(branch.identity()))
                .with("P-Asserted-Identity", Address.of(step.settings().identity(ServiceIdentity.NON_CONTROLLING)))
                .with("Supported", "tdialog");
    }

    /** A changed document takes effect in the running call. */
    void review(Branch branch) {
        Lookup<Group> lookup = step.directory().group(branch.group);
        boolean allowed = step.settings()
                .owner(branch.patch.temporary())
                .map(Partner::mutualAid)
                .orElse(true);
        if (!allowed
                || lookup.isMissing()
                || lookup.document()
                        .filter(found -> !Constituent.belongsTo(found, branch.patch.temporary()))
                        .isPresent()) {
            branch.release();
        } else if (lookup.document().isPresent()) {
            branch.members.values().stream()
                    .filter(leg -> !branch.permits(Permission.JOIN_GROUP_CALL, leg.user()))
                    .forEach(leg -> branch.drop(leg.id()));
            branch.attendance.retrySoon();
            step.endSubscriptions(
                    subscription -> !(BranchRoster.isController(subscription, branch.patch)
                            ? branch.showsRosterToController()
                            : branch.permits(Permission.SUBSCRIBE_TO_ROSTER, subscription.subscriber())),
                    "rejected");
        }
    }
}
