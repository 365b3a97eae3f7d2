package org.mcptt.participating.call;

import static java.util.Objects.requireNonNull;

import java.util.Base64;
import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.CallControlMessage.Acknowledgement;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.api.state.PreEstablishedSession.Phase;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.emergency.InfoPackage;
import org.mcptt.toolkit.mcptt.Endings;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.mcptt.Warnings;
import org.mcptt.toolkit.sdp.KeyManagement;
import org.mcptt.toolkit.sdp.OfferAnswer;
import org.mcptt.toolkit.sdp.Offers;
import org.mcptt.toolkit.sdp.Speech;

/** What happens to the call on a pre-established session (TS 24.379 clause 6.3.2.2.5.3, TS 24.380 clause 9.3.2). */
public final class SessionCalls {
    /** A longer key message would not leave Connect in one datagram. */
    private static final int MAX_KEY_MESSAGE_BYTES = 900;

    private final User user;
    private final Step step;
    private final CallControl control;

    public SessionCalls(User user, Step step) {
        this.user = user;
        this.step = step;
        this.control = new CallControl(user, step);
    }

    /** Brings a client that answers automatically into a call by Connect. False if it takes an INVITE. */
    boolean offer(SignIn client, RequestId id, SipRequest invite) {
        Sdp offered = invite.body().required(Sdp.class, "SDP");
        Optional<String> keyMessage = KeyManagement.mikeyIn(offered).filter(SessionCalls::fitsConnect);
        PreEstablishedSession session = user.sessionsOf(client.client()).stream()
                .filter(each -> each.use().isEmpty() && each.takeover().isEmpty() && canCarry(each, offered))
                .reduce((earlier, later) -> later)
                .orElse(null);
        if (session == null || (KeyManagement.isIn(offered) && keyMessage.isEmpty())) {
            return false;
        }
        McpttInfo info = McpttInfo.of(invite);
        UserState.Bridge bridge = TerminatingCall.bridge(session.leg(), id, invite, client);
        SipUri controller = invite.contact().orElseThrow().sipUri();
        if (Controllers.isRemote(controller, step)) {
            Offers.acceptable(invite, step.media());
        }
        control.occupy(session, new PreEstablishedSession.Invited(id, invite), bridge, controller);
        control.connect(
                session,
                connectFor(
                        session, bridge, invite, Optional.of(info.callingUser().uri()), keyMessage));
        return true;
    }

    /** The session's format is fixed, and protected voice cannot be repacked. */
    private static boolean canCarry(PreEstablishedSession session, Sdp offered) {
        Speech negotiated = Speech.in(session.media().theirs()).orElseThrow();
        VoiceFormat own = negotiated.peer().format();
        return Speech.in(offered)
                .filter(speech -> !OfferAnswer.isClosed(negotiated)
                        && !negotiated.address().isAnyLocalAddress())
                .map(speech -> speech.peer().format())
                .filter(format ->
                        format.equals(own) || !(format.secure() || own.secure() || KeyManagement.isIn(offered)))
                .isPresent();
    }

    private static boolean fitsConnect(String keyMessage) {
        try {
            return Base64.getDecoder().decode(keyMessage).length <= MAX_KEY_MESSAGE_BYTES;
        } catch (IllegalArgumentException notBase64) {
            return false;
        }
    }

    private CallControlMessage.Connect connectFor(
            PreEstablishedSession session,
            UserState.Bridge bridge,
            SipMessage fromController,
            Optional<String> invitingUser,
            Optional<String> keyMessage) {
        return new CallControlMessage.Connect(
                fromController
                        .body()
                        .find(McpttInfo.class)
                        .flatMap(McpttInfo::sessionType)
                        .or(bridge::call)
                        .orElseThrow(),
                step.mapSession(new SessionIdentity(
                                fromController.contact().orElseThrow().sipUri()))
                        .toString(),
                SessionMedia.audioLine(session),
                SessionMedia.floorLine(session, fromController),
                Optional.of(bridge.target()).filter(GroupId.class::isInstance).map(CallTarget::uri),
                invitingUser,
                Warnings.textOf(fromController),
                keyMessage);
    }

    /** An event on the session's own dialog, on that of its call, or on that of a call that waits to take it over. */
    public void handle(PreEstablishedSession given, LegId leg, Event event) {
        given.takeover()
                .filter(waiting -> waiting.bridge().controller().equals(leg))
                .ifPresent(waiting -> new SessionDialling(user, step).handle(given, waiting, event));
        PreEstablishedSession session = user.current(given);
        Optional<UserState.Bridge> call =
                user.bridgeOf(session).filter(bridge -> leg.equals(bridge.radio()) || leg.equals(bridge.controller()));
        if (event instanceof Event.FloorPacket packet) {
            call.ifPresent(bridge ->
                    step.media().send(bridge.opposite(leg), packet.message().withTrack(Optional.empty())));
        } else if (leg.equals(session.leg())) {
            fromRadio(session, event);
        } else {
            call.ifPresent(bridge -> fromController(session, bridge, event));
        }
    }

    private void fromController(PreEstablishedSession session, UserState.Bridge bridge, Event event) {
        if (event instanceof Event.Response response && response.initial()) {
            answered(session, bridge, response);
        } else if (event instanceof Event.Response response) {
            response.cause()
                    .ifPresentOrElse(
                            cause -> new SessionUrgency(user, step)
                                    .answeredByController(session, bridge, response, cause),
                            () -> new OnwardMedia(step).connect(session, bridge, response.response()));
        } else if (event instanceof Event.InDialogRequest request
                && request.request().is("INFO")) {
            new Bridges(user, step).explain(request, session.leg());
        } else if (event instanceof Event.InDialogRequest request) {
            new SessionUrgency(user, step).fromController(session, bridge, request);
        } else if (event instanceof Event.LegEnded) {
            control.disconnect(session, Optional.empty(), false);
        }
    }

    private void fromRadio(PreEstablishedSession session, Event event) {
        PreEstablishment sessions = new PreEstablishment(user, step);
        if (event instanceof Event.InDialogRequest request && request.request().is("INFO")) {
            throw InfoPackage.notTaken();
        } else if (event instanceof Event.InDialogRequest request
                && request.request().is("REFER")) {
            new Referrals(user, step).refer(session, request.id(), request.request());
        } else if (event instanceof Event.InDialogRequest request && SessionUrgency.isIndicatedIn(request.request())) {
            new SessionUrgency(user, step).toController(session, request.id(), request.request());
        } else if (event instanceof Event.Response response
                && response.response().isFinal()) {
            new SessionUrgency(user, step).answeredByRadio(session, response);
            response.response()
                    .body()
                    .find(Sdp.class)
                    .filter(answer -> response.response().isSuccess())
                    .ifPresent(answer -> sessions.lateAnswer(session, answer));
        } else if (event instanceof Event.InDialogRequest request) {
            sessions.modify(session, request.id(), request.request());
        } else if (event instanceof Event.LateAnswer answer) {
            sessions.lateAnswer(session, answer.sdp());
        } else if (event instanceof Event.CallControlPacket packet && packet.message() instanceof Acknowledgement ack) {
            acknowledged(session, ack.reason());
        } else if (event instanceof Event.LegEnded ended) {
            inviteOnDemandInstead(session);
            sessions.release(user.current(session), ended.why());
        }
    }

    /** The controlling function's response to the INVITE that a REFER caused. Provisional ones are discarded. */
    private void answered(PreEstablishedSession session, UserState.Bridge bridge, Event.Response event) {
        SipResponse response = event.response();
        if (!response.isFinal()
                || (!response.isSuccess() && new SessionDialling(user, step).divert(session, bridge, event))) {
            return;
        }
        new ReferralProgress(user, step).report(session, response);
        if (response.isSuccess()) {
            new Bridges(user, step).established(bridge, FailedCalls.divertedFrom(event.request()));
            new OnwardMedia(step).connect(session, bridge, response);
            control.connect(session, connectFor(session, bridge, response, Optional.empty(), Optional.empty()));
            new SessionUrgency(user, step).joined(session, event);
        } else {
            new FailedCalls(user, step).giveUp(bridge, event.request(), response);
            control.disconnect(
                    session,
                    Warnings.textOf(response).or(() -> Optional.of("the call failed with status " + response.status())),
                    false);
        }
    }

    private void acknowledged(PreEstablishedSession session, int reason) {
        if (session.isIn(Phase.RELEASING)) {
            control.free(session, false);
        } else if (session.isIn(Phase.CONNECTING) && reason == Acknowledgement.ACCEPTED) {
            UserState.Bridge bridge = user.bridgeOf(session).orElseThrow();
            control.connected(session, bridge);
            invitation(session).ifPresent(invited -> accept(session, bridge, invited));
        } else if (session.isIn(Phase.CONNECTING) && reason == Acknowledgement.BUSY && isInvitedUrgently(session)) {
            // Connect cannot say that the call is urgent, and an INVITE can.
            inviteOnDemandInstead(session);
        } else if (session.isIn(Phase.CONNECTING)) {
            invitation(session).ifPresent(invited -> step.respond(invited.id(), refusalFor(reason)));
            end(session, reason == Acknowledgement.NOT_ACCEPTED);
        }
    }

    /** Clause 6.3.2.2.4.2. */
    private void accept(PreEstablishedSession session, UserState.Bridge bridge, PreEstablishedSession.Invited invited) {

        step.respond(
                invited.id(),
                Bridges.acceptanceForController(
                                SipResponse.of(200),
                                SipUri.parse(CallControl.callIdentity(session).orElseThrow()))
                        .with(ServiceTags.privacy(session.privacy()))
                        .withBody(Body.of(new OnwardMedia(step).answer(session, bridge, invited.invite()))
                                .with(control.anchorFor(session))));
        new Bridges(user, step).established(bridge, Optional.empty());
        new SessionUrgency(user, step).toRadio(session, invited.invite(), Optional.empty());
    }

    private SipResponse refusalFor(int reason) {
        return switch (reason) {
            case Acknowledgement.BUSY -> SipResponse.of(486);
            case Acknowledgement.KEY_MESSAGE_NOT_AUTHENTIC -> step.responseFor(Reason.KEY_MESSAGE_NOT_AUTHENTIC);
            default -> step.responseFor(Reason.INVITATION_DECLINED);
        };
    }

    public void expired(String timer) {
        PreEstablishedSession session = user.sessions.get(new LegId(timer.substring(CallControl.TIMER.length())));
        if (session == null || control.repeat(session)) {
            return;
        }
        if (session.isIn(Phase.RELEASING)) {
            control.free(session, false);
        } else if (!inviteOnDemandInstead(session)) {
            end(session, false);
        }
    }

    /** An invitation that the session cannot deliver goes by INVITE, so that the call is not lost. */
    boolean inviteOnDemandInstead(PreEstablishedSession session) {
        Optional<PreEstablishedSession.Invited> waiting = invitation(session);
        waiting.ifPresent(invited -> {
            control.disconnect(session, Optional.empty(), false);
            try {
                new TerminatingCall(user, step)
                        .inviteOnDemand(
                                invited.id(), invited.invite(), requireNonNull(user.clients.get(session.client())));
            } catch (Refusal unreachable) {
                step.respond(invited.id(), unreachable.toResponse(step));
            }
        });
        return waiting.isPresent();
    }

    /** Ends the call, and keeps the session. */
    void end(PreEstablishedSession session, boolean hungUp) {
        user.bridgeOf(session)
                .ifPresent(bridge -> step.send(
                        bridge.controller(),
                        "BYE",
                        hungUp ? Headers.NONE : Endings.lost("the session could not carry it"),
                        Body.EMPTY,
                        Optional.empty()));
        control.disconnect(session, Optional.empty(), hungUp);
    }

    private static Optional<PreEstablishedSession.Invited> invitation(PreEstablishedSession session) {
        return session.use()
                .filter(use -> use.phase() == Phase.CONNECTING)
                .flatMap(use -> use.cause() instanceof PreEstablishedSession.Invited invited
                        ? Optional.of(invited)
                        : Optional.empty());
    }

    private static boolean isInvitedUrgently(PreEstablishedSession session) {
        return invitation(session)
                .filter(invited -> McpttInfo.of(invited.invite()).urgency() != Urgency.NORMAL)
                .isPresent();
    }
}
