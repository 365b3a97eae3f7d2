package org.mcptt.controlling.request;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.procedure.CallAttempt;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.warning.Reason;
import org.mcptt.controlling.calltype.CallTypes;
import org.mcptt.controlling.group.Call;
import org.mcptt.controlling.group.Invitations;
import org.mcptt.controlling.group.OwnedGroup;
import org.mcptt.controlling.group.PatchLinks;
import org.mcptt.controlling.group.Trunks;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.ShownIdentity;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.sdp.Offers;
import org.mcptt.toolkit.sdp.Speech;

/** A user asks to start, join or rejoin a group call (TS 24.379 clauses 10.1.1.4.2 and 10.1.2.4.1.1). */
public final class Admission {
    private final OwnedGroup group;
    private final ProcedureStep step;

    /** The user who is asking. */
    private record Caller(
            RequestId id, SipRequest invite, McpttId user, ClientId client, EmergencyRequests indications) {
        boolean isUrgent() {
            return indications.asked() != Urgency.NORMAL;
        }
    }

    public Admission(OwnedGroup group, ProcedureStep step) {
        this.group = group;
        this.step = step;
    }

    public void invite(RequestId id, SipRequest invite) {
        McpttInfo info = McpttInfo.of(invite);
        Endpoint from = Endpoint.calling(info);
        Caller caller =
                new Caller(id, invite, from.user(), from.client(), new EmergencyRequests(group, from, invite, step));

        if (!ServiceTags.acceptsMcptt(invite) || ServiceTags.isFocus(invite)) {
            throw new Refusal(
                    403, "Accept-Contact must have both MCPTT feature tags, and Contact must not have isfocus");
        }
        if (!caller.isUrgent()) {
            group.callFor(invite);
        }
        Group document = checkedDocument(caller, info.sessionType());
        boolean chat = document.type() == SessionType.CHAT;
        if (chat) {
            // Any call on a chat group affiliates its caller, so the right to join is needed whatever the call's type.
            CallAttempt attempt = attemptOf(caller, document);
            group.callTypes.standard(CallType.CHAT, attempt.urgent()).checkJoin(attempt, step);
        }
        if ((chat && info.is(McpttInfo.Field.BROADCAST, true))
                || caller.indications().contradict()) {
            throw new Refusal(Reason.INVALID_COMBINATION);
        }
        Optional<GroupId> temporary = new PatchLinks(group, step).temporaryGroup();
        if (!caller.indications().mayDeclare()) {
            step.respond(id, caller.indications().refuseDeclarationButRaiseAlert());
        } else if (temporary.isPresent()
                && info.get(McpttInfo.Field.ASSOCIATED_GROUP_ID).isEmpty()) {
            throw referralTo(temporary.get(), caller);
        } else if (caller.isUrgent()) {
            admitUrgently(caller, document);
        } else {
            admit(caller, document);
        }
    }

    /**
     * A radio may not know that its group has been patched. The refusal of an urgent call names the temporary group, so
     * that the participating function puts it through. If that fails, the call comes back here and is taken after all.
     */
    private static Refusal referralTo(GroupId temporary, Caller caller) {
        McpttInfo referral = McpttInfo.EMPTY.with(McpttInfo.Field.ASSOCIATED_GROUP_ID, temporary);
        return new Refusal(
                Reason.GROUP_IS_REGROUPED,
                Body.of(
                        caller.indications().hasUnauthorisedAlert()
                                ? referral.with(McpttInfo.Field.ALERT, false)
                                : referral));
    }

    /**
     * If there can be no voice, for want of ports or of a common format, the members are still told of the emergency.
     */
    private void admitUrgently(Caller caller, Group document) {
        try {
            admit(caller, document);
        } catch (Refusal refusal) {
            SipResponse response = refusal.toResponse(step);
            if (response.status() != 488 && response.status() != 500) {
                throw refusal;
            }
            caller.indications().declare();
            group.awareness.returned(new Endpoint(caller.user(), caller.client()));
            step.respond(caller.id(), caller.indications().withIndications(response));
        }
    }

    /** Joining a chat call affiliates, and so does an urgent call. A temporary group needs no affiliation. */
    private void admit(Caller caller, Group document) {
        makeWayFor(caller);
        if (document.type() == SessionType.CHAT || (caller.isUrgent() && !document.isTemporary())) {
            group.affiliate(caller.user(), Immutable.with(group.clientsOf(caller.user()), caller.client()));
        }
        if (!document.isTemporary() && !group.clientsOf(caller.user()).contains(caller.client())) {
            throw new Refusal(Reason.NOT_AFFILIATED);
        }
        group.call().ifPresentOrElse(call -> join(caller, document, call), () -> initiate(caller, document));
    }

    /** Clause 6.3.5.2. An urgent call is taken whichever type of group its radio believes this to be. */
    private Group checkedDocument(Caller caller, Optional<SessionType> asked) {
        Group document = group.document();
        if (document.disabled()) {
            throw new Refusal(Reason.GROUP_DISABLED);
        }
        if (document.member(caller.user()).isEmpty()) {
            throw new Refusal(Reason.NOT_A_MEMBER);
        }
        if (document.regroupedInto().isPresent() && !caller.isUrgent()) {
            throw new Refusal(Reason.GROUP_IS_REGROUPED);
        }
        Trunks.requireNoNesting(document, step);
        if (!asked.equals(Optional.of(document.type())) && !caller.isUrgent()) {
            throw new Refusal(document.type() == SessionType.CHAT ? Reason.GROUP_IS_CHAT : Reason.GROUP_IS_PREARRANGED);
        }
        if (!document.usable()) {
            throw new Refusal(Reason.CALL_ON_PRECONFIGURED_GROUP);
        }
        return document;
    }

    /** A client that calls again has restarted, or has called while we were inviting it. Its old leg is ended. */
    private void makeWayFor(Caller caller) {
        Endpoint client = new Endpoint(caller.user(), caller.client());
        group.call()
                .ifPresent(call -> call.legsOf(client).forEach(old -> {
                    if (old.phase() == CallLeg.Phase.CALLING) {
                        call.release();
                    } else {
                        call.stopAwaiting(caller.user(), false);
                        call.drop(old.id());
                    }
                    if (old.phase() == CallLeg.Phase.CONNECTED) {
                        group.awareness.returned(client);
                    }
                }));
    }

    private CallAttempt attemptOf(Caller caller, Group document) {
        return new CallAttempt(
                caller.user(),
                caller.invite(),
                Optional.of(document),
                group.affiliated.keySet(),
                caller.isUrgent() || group.emergency.urgency() != Urgency.NORMAL);
    }

    /** Clause 10.1.2.4.1.1 steps 7 to 18, late entry, and rejoin by session identity (clause 10.1.1.4.5.1). */
    private void join(Caller caller, Group document, Call call) {
        CallAttempt attempt = attemptOf(caller, document);
        boolean chat = document.type() == SessionType.CHAT;
        if (!chat || call.addedType.isPresent()) {
            call.rulingType(attempt.urgent())
                    .orElseThrow(() -> new Refusal(
                            SipResponse.of(500).with("Retry-After", 5), "the type of this call is not installed"))
                    .checkJoin(attempt, step);
        }
        CallLeg leg = seat(call, caller, document, offerOf(caller, document));
        boolean expected = chat || SessionIdentity.in(caller.invite().uri()).isPresent();
        answer(
                call,
                leg,
                caller,
                expected
                        ? Headers.NONE
                        : step.responseFor(Reason.SESSION_ALREADY_EXISTS).headers());
    }

    /** If the call's type invites members, the caller is answered later, when enough of them have. */
    private void initiate(Caller caller, Group document) {
        CallAttempt attempt = attemptOf(caller, document);
        Optional<CallType> added = group.callTypes.claiming(attempt);
        boolean broadcast = McpttInfo.of(caller.invite()).is(McpttInfo.Field.BROADCAST, true);
        CallType type = added.orElseGet(
                () -> group.callTypes.standard(CallTypes.nameOf(document.type(), broadcast), attempt.urgent()));
        type.checkStart(attempt, step);
        Speech offer = offerOf(caller, document);
        Optional<Set<McpttId>> invitees = type.invitees(attempt, step);
        Call call = start(caller, document, added.map(CallType::name), offer);
        CallLeg leg = seat(call, caller, document, offer);
        if (invitees.isEmpty()) {
            answer(call, leg, caller, Headers.NONE);
            return;
        }
        call.put(leg);
        caller.indications().declare();
        Headers warnings = caller.indications().explainRefusedParts(caller.id().leg());
        Map<McpttId, Set<ClientId>> invited = new LinkedHashMap<>(group.affiliated);
        invited.keySet().retainAll(invitees.get());
        invited.remove(caller.user());
        new Invitations(group, call, step).inviteMembers(caller.id(), warnings, document, invited);
    }

    /** The group's key is the only one that all members have, so SRTP needs a group that protects its media. */
    private Speech offerOf(Caller caller, Group document) {
        Speech given = Offers.acceptable(caller.invite(), step.media());
        Speech offer = given.choosing(format -> format.secure() == document.protectsMedia())
                .orElse(given);
        if (offer.peer().format().secure() && !document.protectsMedia()) {
            throw Offers.withoutKey();
        }
        return group.call()
                .map(call -> new Negotiation(call, step).inCallFormat(given).orElseThrow(Offers::otherFormat))
                .orElse(offer);
    }

    private Call start(Caller caller, Group document, Optional<String> addedType, Speech offer) {
        McpttId shownAs = ShownIdentity.shownAs(caller.user(), caller.invite(), step);
        McpttInfo info = McpttInfo.of(caller.invite());
        Call call = group.startCall(
                document.type(),
                addedType,
                new GroupCall.Initiator(
                        caller.user(),
                        shownAs,
                        offer.peer().format(),
                        info.extensions(),
                        info.is(McpttInfo.Field.BROADCAST, true),
                        caller.invite().headers().only("Resource-Priority")));
        call.applyUrgency();
        return call;
    }

    private CallLeg seat(Call call, Caller caller, Group document, Speech offer) {
        if (!caller.isUrgent() && !call.hasRoomFor(caller.user(), document)) {
            throw new Refusal(Reason.TOO_MANY_PARTICIPANTS);
        }
        LegId id = caller.id().leg();
        LocalMedia ports = Negotiation.portsFor(id, caller.invite(), offer, call.session, step);
        McpttId shownAs = call.legs.isEmpty()
                        && call.initiator.user().equals(caller.user())
                        && call.type == SessionType.PREARRANGED
                ? call.initiator.shownAs()
                : ShownIdentity.shownAs(caller.user(), caller.invite(), step);
        return new CallLeg(
                id,
                caller.user(),
                caller.client(),
                shownAs,
                CallLeg.Phase.CALLING,
                ports,
                Optional.empty(),
                Optional.of(offer.sdp()),
                ShownIdentity.aliasIn(caller.invite()));
    }

    private void answer(Call call, CallLeg leg, Caller caller, Headers warnings) {
        caller.indications().declare();
        call.answerCaller(
                caller.id(),
                leg,
                caller.indications().explainRefusedParts(leg.id()).with(warnings),
                caller.invite().headers());
    }
}
