package org.mcptt.controlling.group;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.state.Immutable;
import org.mcptt.toolkit.emergency.CallReconciler;
import org.mcptt.toolkit.focus.GroupDocuments;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Participants;
import org.mcptt.toolkit.sdp.Offers;

/** Invites the affiliated members to a prearranged or an urgent call (TS 24.379 clauses 10.1.1.4.1.1 and 6.3.3.1.2). */
public final class Invitations {
    private final OwnedGroup group;
    private final Call call;
    private final Step step;

    public Invitations(OwnedGroup group, Call call, Step step) {
        this.group = group;
        this.call = call;
        this.step = step;
    }

    /**
     * Clause 6.3.3.3: TNG1 starts before the invitations leave, if any of them is to a required member. The members of
     * an urgent call are invited by {@link Reconciliation}.
     */
    public void inviteMembers(
            RequestId callersInvite, Headers warnings, Group document, Map<McpttId, Set<ClientId>> affiliated) {
        Set<McpttId> required = Immutable.setOf(affiliated.keySet().stream()
                .filter(user -> call.urgency() == Urgency.NORMAL
                        && document.member(user).filter(Group.Member::required).isPresent())
                .toList());
        call.setup = Optional.of(new GroupCall.Setup(callersInvite, warnings, required, false, false));
        if (!required.isEmpty() && !document.calls().acknowledgementTime().isZero()) {
            step.startTimer(Call.ACKNOWLEDGEMENT_TIMER, document.calls().acknowledgementTime());
        }
        if (call.urgency() != Urgency.NORMAL) {
            return;
        }
        boolean portsRanOut = false;
        for (McpttId user : Immutable.setOf(
                Stream.concat(required.stream(), affiliated.keySet().stream()).toList())) {
            for (ClientId client : affiliated.getOrDefault(user, Set.of())) {
                portsRanOut |= mayJoin(user, document)
                        && invite(new Endpoint(user, client), document).isEmpty();
            }
        }
        new Trunks(call, step).inviteAbsent(document);
        required.stream()
                .filter(user -> call.legsOf(user).findAny().isEmpty())
                .forEach(user -> call.stopAwaiting(user, true));
        if (portsRanOut && call.count(CallLeg.Phase.INVITED) == 0) {
            throw Offers.noPorts();
        }
    }

    public boolean mayJoin(McpttId user, Group document) {
        return GroupDocuments.memberMay(Permission.JOIN_GROUP_CALL, user, document, step);
    }

    /** Invites one client of a member. Nothing if there were no ports for it. */
    public Optional<LegId> invite(Endpoint client, Group document) {
        Group.Member member = document.member(client.user()).orElseThrow();
        LegId id = new LegId(step.newToken());
        LocalMedia ports = step.media().open(id, call.session, Optional.empty()).orElse(null);
        if (ports == null) {
            return Optional.empty();
        }
        Sdp offer = Negotiation.offer(ports, call.voice(), member.priority(), step);
        SipRequest invite = Participants.invitation(ServiceIdentity.CONTROLLING, call.session, client.user(), step)
                .with(call.urgencyFields())
                .withBody(Body.of(offer, call.infoFor(client.user()).with(Field.CLIENT_ID, client.client())));
        step.open(id, invite, Optional.empty());
        call.put(CallLeg.invited(id, client.user(), client.client(), ports, offer));
        Duration usual = step.settings().invitationTime();
        step.startTimer(
                Call.INVITATION_TIMER + id,
                member.required()
                        ? Collections.max(List.of(usual, document.calls().acknowledgementTime()))
                        : usual);
        return Optional.of(id);
    }

    public void answered(Event.Response event) {
        CallLeg leg = call.legs.get(event.leg());
        SipResponse response = event.response();
        if (leg == null || !response.isFinal()) {
            return;
        }
        if (CallReconciler.isDecline(response)) {
            call.setup = call.setup.map(waiting -> new GroupCall.Setup(
                    waiting.invite(), waiting.warnings(), waiting.awaited(), waiting.requiredMissing(), true));
        }
        boolean room = call.document()
                .filter(found -> call.hasRoomFor(leg.user(), found))
                .isPresent();
        boolean joined = response.isSuccess() && room && new Negotiation(call, step).accept(leg, response);
        group.attendance.answered(
                leg,
                event.request(),
                response.isSuccess() && !joined ? SipResponse.of(488) : response,
                group.emergency.declarations());
        if (joined) {
            new Trunks(call, step).followRosters();
        } else {
            call.drop(leg.id());
        }
    }
}
