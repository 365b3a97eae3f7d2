package org.mcptt.participating.call;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.affiliation.Affiliations;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.MissedNotices;
import org.mcptt.participating.user.Radios;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.sdp.AlternativeAddress;

/** A controlling function invites a served user (TS 24.379 clauses 10.1.1.3.2, 11.1.1.3.2 and 6.3.2.2.3). */
public final class TerminatingCall {
    private final User user;
    private final Step step;

    public TerminatingCall(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    public static McpttId calledUser(SipRequest invite, Origin origin) {
        if (!ServiceTags.isFocus(invite)) {
            throw new Refusal(Reason.ISFOCUS_NOT_ASSIGNED);
        }
        return Controllers.addressee(invite, origin);
    }

    private static CallTarget targetOf(SipRequest invite) {
        McpttInfo info = McpttInfo.of(invite);
        return info.sessionType().equals(Optional.of(SessionType.PRIVATE)) ? info.callingUser() : info.callingGroup();
    }

    public void invite(RequestId id, SipRequest invite) {
        CallTarget target = targetOf(invite);
        List<SignIn> called = target instanceof GroupId group
                ? affiliatedClient(id, invite, group).stream().toList()
                : privateClients(invite, (McpttId) target);
        for (SignIn client : called) {
            // Connect answers the call at once, so a pre-established session is used only if no other radio of the user
            // is to ring.
            boolean connected = called.size() == 1
                    && isAutomatic(invite, client)
                    && new SessionCalls(user, step).offer(client, id, invite);
            if (!connected) {
                inviteOnDemand(id, invite, client);
            }
        }
    }

    /** One client for each address, since the core itself rings all the radios that share a public identity. */
    private List<SignIn> reachableAmong(List<SignIn> clients) {
        Map<SipUri, SignIn> radios = new LinkedHashMap<>();
        clients.forEach(client -> Radios.reachableTarget(client, step).ifPresent(target -> radios.put(target, client)));
        return List.copyOf(radios.values());
    }

    private Optional<SignIn> affiliatedClient(RequestId id, SipRequest invite, GroupId group) {
        Optional<ClientId> named = McpttInfo.of(invite).client();
        Optional<SignIn> affiliated = user.clientsWanting(group).stream()
                .filter(client -> named.map(client::equals).orElse(true))
                .findFirst()
                .map(user.clients::get);
        if (affiliated.isEmpty()) {
            step.respond(id, step.responseFor(user.clients.isEmpty() ? Reason.USER_UNKNOWN : Reason.NOT_AFFILIATED));
            new Affiliations(user, step).publish(group);
        } else {
            user.require(Permission.RECEIVE_GROUP_CALL, Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
            if (!hasSettingsFor(invite, affiliated.get())) {
                throw new Refusal(Reason.NO_SERVICE_SETTINGS);
            }
            if (isInCallAlready(invite, group, affiliated.get())) {
                step.respond(
                        id, new Refusal(482, "the client is in this temporary group call already").toResponse(step));
                new Bridges(user, step).leaveOwnCall(affiliated.get().client(), group);
                new MissedNotices(user).turnedAway(affiliated.get().client(), group);
                return Optional.empty();
            }
            if (isOrdinary(invite)) {
                user.requireRoomForCallOn(group);
            }
        }
        return affiliated;
    }

    /** Clause 11.1.1.3.2. Every radio of the user rings, and the first to answer has the call. */
    private List<SignIn> privateClients(SipRequest invite, McpttId caller) {
        if (user.clients.isEmpty()) {
            throw new Refusal(Reason.USER_UNKNOWN);
        }
        List<SignIn> ready = user.clients.values().stream()
                .filter(client -> hasSettingsFor(invite, client))
                .toList();
        if (ready.isEmpty()) {
            throw new Refusal(Reason.NO_SERVICE_SETTINGS);
        }
        user.require(Permission.RECEIVE_PRIVATE_CALL, Reason.MAY_NOT_BE_CALLED_PRIVATELY);
        if (isOrdinary(invite)) {
            if (!user.profile().incomingPrivateCallList().isEmpty()
                    && !step.permits(Question.about(Permission.BE_CALLED_BY_THIS_USER, user.profile(), caller))) {
                throw new Refusal(Reason.MAY_NOT_BE_CALLED_BY_THIS_USER);
            }
            user.requireRoomForPrivateCallWith(caller);
        }
        List<SignIn> reachable = reachableAmong(ready);
        // One that has no address may still have a pre-established session.
        return reachable.isEmpty()
                ? List.of(ready.stream()
                        .max(Comparator.comparing(
                                client -> user.sessionsOf(client.client()).size()))
                        .orElseThrow())
                : reachable;
    }

    /** Clauses 10.1.1.3.2 and 11.1.1.3.2, where the operator asks for it. A row of bindings.csv has an answer mode. */
    private boolean hasSettingsFor(SipRequest invite, SignIn client) {
        return !step.settings().requiresAnswerMode()
                || !isOrdinary(invite)
                || client.provisioned()
                || client.settings().isPresent();
    }

    /** Nobody is too busy to be told of an urgent call. */
    private static boolean isOrdinary(SipRequest invite) {
        return McpttInfo.of(invite).urgency() == Urgency.NORMAL;
    }

    /** Unless it is forced, a call is answered automatically only if neither side wants otherwise. */
    private static boolean isAutomatic(SipRequest invite, SignIn client) {
        return PrivateCallChecks.isForced(invite)
                || (client.answerMode() == AnswerMode.AUTO
                        && PrivateCallChecks.asked(invite, "Answer-Mode").orElse(AnswerMode.AUTO) == AnswerMode.AUTO);
    }

    /** A radio in its own group's call has answered already, and need not ring to follow that call into a patch. */
    private boolean isMoving(SipRequest invite, SignIn client) {
        return temporaryGroupOf(invite).isPresent()
                && new Bridges(user, step)
                        .ownCalls(client.client(), targetOf(invite))
                        .findAny()
                        .isPresent();
    }

    /** Clause 6.3.2.2.3. */
    void inviteOnDemand(RequestId id, SipRequest invite, SignIn client) {
        inviteOnDemand(id, invite, client, Radios.suiting(invite.body().required(Sdp.class, "SDP"), client.contact()));
    }

    private void inviteOnDemand(RequestId id, SipRequest invite, SignIn client, Sdp offer) {
        McpttInfo info = McpttInfo.of(invite);
        SessionIdentity session =
                new SessionIdentity(invite.contact().orElseThrow().sipUri());
        SipRequest onward = Radios.request("INVITE", client, step)
                .with(
                        "Contact",
                        ServiceTags.focus(new SessionIdentity(Controllers.withParametersOf(
                                session.uri(), step.mapSession(session).uri()))))
                .with(invite.headers().only("Accept-Contact", "Reject-Contact", "Resource-Priority"))
                .with("Supported", "tdialog, norefersub")
                .with(
                        PrivateCallChecks.isForced(invite) ? "Priv-Answer-Mode" : "Answer-Mode",
                        isAutomatic(invite, client) || isMoving(invite, client) ? AnswerMode.AUTO : AnswerMode.MANUAL)
                .withBody(Body.of(offer, info.without(McpttInfo.Field.CLIENT_ID))
                        .with(invite.body().find(LocationInfo.Report.class)));
        user.put(bridge(step.open(onward, Optional.of(id)), id, invite, client));
    }

    /** A radio that has refused an offer may have only the other address family. False if that cannot be offered. */
    boolean inviteInOtherFamily(UserState.Bridge refused, Event.Response refusal) {
        int status = refusal.response().status();
        Optional<Sdp> offer = refusal.request()
                .body()
                .find(Sdp.class)
                .filter(sent -> status == 488 || status == 606)
                .flatMap(AlternativeAddress::inOtherFamily);
        SignIn client = user.clients.get(refused.client());
        Optional<SipRequest> invite = refusal.cause().flatMap(step::unanswered);
        if (offer.isEmpty() || client == null || invite.isEmpty()) {
            return false;
        }
        inviteOnDemand(refusal.cause().orElseThrow(), invite.get(), client, offer.get());
        return true;
    }

    static UserState.Bridge bridge(LegId radio, RequestId id, SipRequest invite, SignIn client) {
        return new UserState.Bridge(
                radio,
                id.leg(),
                client.client(),
                targetOf(invite),
                McpttInfo.of(invite).sessionType(),
                false,
                temporaryGroupOf(invite));
    }

    private static Optional<GroupId> temporaryGroupOf(SipRequest invite) {
        return McpttInfo.of(invite).get(McpttInfo.Field.ASSOCIATED_GROUP_ID).map(GroupId::new);
    }

    /**
     * A client that is already in a temporary group's call, directly or through another constituent, is not invited
     * again. A temporary group is not told of a restart, so a call straight to it does not count after one.
     */
    private boolean isInCallAlready(SipRequest invite, GroupId group, SignIn client) {
        GroupId call = temporaryGroupOf(invite).orElse(group);
        return user.allBridges()
                .filter(bridge -> bridge.call().isPresent()
                        && bridge.client().equals(client.client())
                        && !bridge.target().equals(group))
                .anyMatch(bridge -> (bridge.target().equals(call) && !new MissedNotices(user).isDoubted(bridge))
                        || bridge.temporary().equals(Optional.of(call)));
    }
}
