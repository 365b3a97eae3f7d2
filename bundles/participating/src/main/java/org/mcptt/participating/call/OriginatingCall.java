package org.mcptt.participating.call;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.affiliation.Affiliations;
import org.mcptt.participating.location.Locations;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.sdp.Offers;

/** A served user starts, joins or rejoins a call (TS 24.379 clauses 10.1.1.3.1, 10.1.2.3.1 and 11.1.1.3.1). */
public final class OriginatingCall {
    private final User user;
    private final Step step;

    /** An authorised call: the INVITE for its controlling function, still without its media. */
    record Onward(SipRequest invite, McpttInfo info, CallTarget target, SessionType type, boolean urgent) {
        UserState.Bridge bridge(LegId radio, LegId controller, SignIn client) {
            return new UserState.Bridge(
                    radio, controller, client.client(), target, Optional.of(type), urgent || type == SessionType.CHAT);
        }
    }

    public OriginatingCall(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    /** The offer goes on as it is, so that voice crosses only the controlling function's relay. */
    public void invite(RequestId id, SipRequest invite) {
        SignIn client = user.sender(invite);
        try {
            Onward onward = authorise(client, invite);
            endEarlierPrivateCall(client, onward);
            Body body = new Locations(user, step)
                    .accompany(
                            Body.of(
                                    Offers.speechIn(LateOffers.completed(invite))
                                            .sdp(),
                                    onward.info()),
                            client,
                            invite);
            user.put(onward.bridge(id.leg(), step.open(onward.invite().withBody(body), Optional.of(id)), client));
        } catch (Refusal refusal) {
            new FailedCalls(user, step).refuse(id, invite, client.client(), refusal);
        }
    }

    /** A client that calls the same user again has restarted, and its old call gives way. */
    void endEarlierPrivateCall(SignIn client, Onward call) {
        if (call.type() == SessionType.PRIVATE) {
            new Bridges(user, step)
                    .endAll(bridge -> bridge.client().equals(client.client())
                            && bridge.target().equals(call.target()));
        }
    }

    /**
     * Step 2 of clauses 10.1.1.3.1.2 and 11.1.1.3.1.2: for a REFER, the user's limits come before the user's rights.
     */
    void requireRoomForReferral(SipRequest invite) {
        McpttInfo info = McpttInfo.of(invite);
        if (info.urgency() != Urgency.NORMAL) {
            return;
        }
        if (typeOf(info) == SessionType.PRIVATE) {
            user.requireRoomForPrivateCallWith(PrivateCallChecks.calleeOf(invite));
        } else if (typeOf(info) == SessionType.PREARRANGED) {
            user.requireRoomForCallOn(info.requestedGroup());
        }
    }

    /** Checks what a client asks for, by INVITE or by REFER, and addresses it as in clause 6.3.2.1.3. */
    Onward authorise(SignIn client, SipRequest invite) {
        McpttInfo info = Controllers.vouchedFor(McpttInfo.of(invite), user, client.client());
        SessionType type = typeOf(info);
        if (type == SessionType.PRIVATE) {
            boolean emergency = info.urgency() == Urgency.EMERGENCY && user.may(Permission.MAKE_EMERGENCY_PRIVATE_CALL);
            McpttId callee = new PrivateCallChecks(user, step).authorise(invite, emergency);
            return new Onward(
                    addressed(
                                    invite,
                                    step.settings()
                                            .target(
                                                    ServiceIdentity.PRIVATE_CALL,
                                                    step.settings().partners().stream()
                                                            .filter(Partner::controlsPrivateCalls)
                                                            .findFirst()),
                                    step)
                            .with(invite.headers().only("Answer-Mode", "Priv-Answer-Mode")),
                    info.with(McpttInfo.Field.REQUEST_URI, callee),
                    callee,
                    type,
                    emergency);
        }
        GroupId group = info.requestedGroup();
        if (type == SessionType.CHAT) {
            user.require(Permission.MAKE_CHAT_CALL, Reason.MAY_NOT_MAKE_CHAT_CALLS);
        } else {
            user.require(Permission.MAKE_PREARRANGED_CALL, Reason.MAY_NOT_MAKE_PREARRANGED_CALLS);
        }
        // No limit of the user's stands in the way of an urgent call that the user may make.
        boolean urgent = info.urgency() != Urgency.NORMAL
                && user.may(
                        info.urgency() == Urgency.EMERGENCY
                                ? Permission.MAKE_EMERGENCY_CALL
                                : Permission.MAKE_IMMINENT_PERIL_CALL);
        if (!urgent) {
            if (type == SessionType.CHAT) {
                requireRoomToAffiliateTo(group);
            }
            user.requireRoomForCallOn(group);
        }
        // The session that an urgent call names may have ended, or be a constituent's part of a patch. Its group has
        // not.
        SipUri owner = urgent ? Controllers.required(group, step) : Controllers.target(invite, group, step);
        return new Onward(addressed(invite, owner, step), info, group, type, urgent);
    }

    /** Clause 10.1.1.3.1.2 steps 9 and 10, 10.1.2.3.2.1 steps 11 and 14, and 11.1.1.3.1.2 steps 11 and 13. */
    static SipRequest addressed(SipRequest invite, SipUri target, Context context) {
        return Controllers.request("INVITE", Controllers.withParametersOf(invite.uri(), target), context)
                .with("Contact", ServiceTags.contact(context.settings().contact(ServiceIdentity.PARTICIPATING)))
                .with(invite.headers().only("Accept-Contact", "Reject-Contact", "Privacy", "Resource-Priority"))
                .with("Supported", "tdialog");
    }

    private static SessionType typeOf(McpttInfo info) {
        if (info.get(McpttInfo.Field.SESSION_TYPE).isEmpty()) {
            throw new MalformedException("the mcptt-info body lacks <session-type>");
        }
        return info.sessionType().orElseThrow(() -> new Refusal(Reason.NOT_ALLOWED_BY_LOCAL_POLICY));
    }

    /** N2. Joins that are still on their way count, since each will bring an affiliation. */
    private void requireRoomToAffiliateTo(GroupId group) {
        Set<GroupId> groups = new HashSet<>(user.wantedGroups());
        user.bridges.values().forEach(bridge -> Affiliations.broughtBy(bridge).ifPresent(groups::add));
        if (!groups.contains(group) && groups.size() >= user.profile().maxAffiliations()) {
            throw new Refusal(Reason.TOO_MANY_AFFILIATIONS);
        }
    }
}
