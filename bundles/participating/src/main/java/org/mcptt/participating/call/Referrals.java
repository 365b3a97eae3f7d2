package org.mcptt.participating.call;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.HeaderValue;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.api.state.PreEstablishedSession.Phase;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.location.Locations;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.ServiceTags;

/**
 * A REFER starts or ends a call on a pre-established session (TS 24.379 clauses 10.1.1.3.1.2, 10.1.2.3.2.1,
 * 11.1.1.3.1.2 and 6.3.2.1.7).
 */
public final class Referrals {
    private static final String[] FROM_URI = {
        "Accept-Contact", "Reject-Contact", "Answer-Mode", "Priv-Answer-Mode", "Privacy", "Resource-Priority"
    };

    private final User user;
    private final Step step;

    public Referrals(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    public void refer(RequestId id, SipRequest refer) {
        // Clause 6.3.2.1.7 step 1. A user who has lost the right has lost the session too, and is to hear why.
        user.require(Permission.PRE_ESTABLISH_SESSION, Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
        refer(named(refer), id, refer);
    }

    /** Some radios send the request in the session's own dialog. */
    public void refer(PreEstablishedSession session, RequestId id, SipRequest refer) {
        ReferTarget target = ReferTarget.of(refer, step);
        switch (target.method()) {
            case "INVITE" -> call(session, id, refer, target);
            case "BYE", "CANCEL" -> leave(session, id, refer, target);
            default -> throw new Refusal(Reason.NOT_ALLOWED_BY_LOCAL_POLICY);
        }
    }

    /** RFC 4538. Senders disagree on whose tag is the local one, so either order will do. */
    private PreEstablishedSession named(SipRequest refer) {
        HeaderValue dialog = HeaderValue.parse(refer.headers().required("Target-Dialog"));
        List<String> tags = Stream.of("local-tag", "remote-tag")
                .flatMap(name -> dialog.parameters().get(name).stream())
                .toList();
        return user.clientsAt(refer)
                .flatMap(client -> user.sessionsOf(client.client()).stream())
                .filter(session -> session.dialog().callId().equals(dialog.value())
                        && tags.containsAll(
                                List.of(session.leg().tag(), session.dialog().remoteTag())))
                .filter(session -> SessionIdentity.in(refer.uri())
                        .map(addressed ->
                                addressed.token().equals(session.identity().token()))
                        .orElse(true))
                .findFirst()
                .orElseThrow(() -> new Refusal(481, "the request names no pre-established session of this user"));
    }

    private void call(PreEstablishedSession given, RequestId id, SipRequest refer, ReferTarget target) {
        // The radio has not seen our Connect, and its own call comes first.
        new SessionCalls(user, step).inviteOnDemandInstead(given);
        SignIn client = requireNonNull(user.clients.get(given.client()));
        SipRequest invite = inviteFor(given, refer, target);
        OriginatingCall.Onward onward;
        try {
            new OriginatingCall(user, step).requireRoomForReferral(invite);
            onward = new OriginatingCall(user, step).authorise(client, invite);
            new OriginatingCall(user, step).endEarlierPrivateCall(client, onward);
            if (!onward.urgent()
                    && (user.bridgeOf(given).isPresent()
                            || user.current(given).takeover().isPresent())) {
                throw new Refusal(486, "the pre-established session carries another call");
            }
        } catch (Refusal refusal) {
            new FailedCalls(user, step).refuse(id, invite, client.client(), refusal);
            return;
        }
        SessionDialling dialling = new SessionDialling(user, step);
        dialling.abandon(given);
        PreEstablishedSession session = user.current(given);
        PreEstablishedSession.Referred cause =
                new PreEstablishedSession.Referred(id.leg(), target.body().find(Sdp.class));
        UserState.Bridge bridge = onward.bridge(session.leg(), new LegId(step.newToken()), client);
        SipRequest call =
                onward.invite().withBody(new Locations(user, step).accompany(Body.of(onward.info()), client, invite));
        if (session.isIn(Phase.IN_USE)) {
            dialling.dialBeside(session, id, cause, bridge, call);
            return;
        }
        if (user.bridgeOf(session).isPresent()) {
            new SessionCalls(user, step).end(session, true);
        }
        dialling.dial(session, cause, bridge, call);
        new ReferralProgress(user, step).accept(session, id, refer, Headers.NONE, SipResponse.of(100));
    }

    /** Clause 6.3.2.1.4: the INVITE that the radio would have sent. What the URI does not say, the REFER may. */
    private SipRequest inviteFor(PreEstablishedSession session, SipRequest refer, ReferTarget target) {
        Headers headers = target.headers().only(FROM_URI);
        // Clause 10.1.2.3.2.1 step 13: the session's Resource-Priority stands unless the call has one of its own.
        Headers defaults = ServiceTags.ACCEPT_CONTACT
                .with(ServiceTags.privacy(session.privacy()))
                .with(session.priority().orElse(Headers.NONE));
        for (Headers fallback : List.of(refer.headers().only("Privacy", "Resource-Priority"), defaults)) {
            headers = headers.with(
                    fallback.without(headers.all().stream().map(Header::name).toArray(String[]::new)));
        }
        McpttInfo info = target.body()
                .find(McpttInfo.class)
                .orElseGet(() -> refer.body().required(McpttInfo.class, "mcptt-info"));
        boolean toService = step.settings().addressedBy(target.uri()).isPresent();
        ResourceList callee = target.body()
                .find(ResourceList.class)
                .or(() -> toService ? refer.body().find(ResourceList.class) : Optional.empty())
                .orElseGet(() -> new ResourceList(
                        toService ? List.of() : List.of(target.uri().canonical().toString())));
        return new SipRequest(
                "INVITE",
                Controllers.withParametersOf(refer.uri(), target.uri()),
                headers,
                Body.of(
                                toService
                                        ? info
                                        : info.with(
                                                McpttInfo.Field.REQUEST_URI,
                                                target.uri().canonical()),
                                callee)
                        .with(target.body()
                                .find(LocationInfo.Report.class)
                                .or(() -> refer.body().find(LocationInfo.Report.class))));
    }

    /** Until Connect has been acknowledged the radio may not know the call's identity, so any target gives it up. */
    private void leave(PreEstablishedSession session, RequestId id, SipRequest refer, ReferTarget target) {
        Optional<String> ongoing = CallControl.callIdentity(session)
                .flatMap(identity -> SessionIdentity.in(SipUri.parse(identity)))
                .map(SessionIdentity::token);
        boolean named = ongoing.equals(SessionIdentity.in(target.uri()).map(SessionIdentity::token));
        if (user.bridgeOf(session).isEmpty() || (session.isIn(Phase.IN_USE) && !named)) {
            throw new Refusal(Reason.NO_SUCH_CALL);
        }
        if (session.isIn(Phase.CONNECTING)) {
            new SessionCalls(user, step).end(session, true);
        } else {
            new CallControl(user, step)
                    .free(session, true)
                    // Clause 6.3.2.1.7 steps 6 to 9.
                    .ifPresent(bridge -> step.send(
                            bridge.controller(),
                            "BYE",
                            refer.headers().only("P-Asserted-Identity", "Privacy"),
                            Body.EMPTY,
                            Optional.empty()));
        }
        new ReferralProgress(user, step)
                .accept(session, id, refer, Headers.NONE.with("Supported", "norefersub"), SipResponse.of(200));
    }
}
