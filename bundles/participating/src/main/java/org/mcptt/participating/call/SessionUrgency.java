package org.mcptt.participating.call;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.api.state.UserState;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.alert.EmergencyMessages;
import org.mcptt.participating.location.Locations;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.MissedNotices;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.focus.Reinvitations;
import org.mcptt.toolkit.sdp.Speech;

/** Carries emergency indications between a pre-established session's own dialog and its call's. */
final class SessionUrgency {
    private final User user;
    private final Step step;

    SessionUrgency(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    static boolean isIndicatedIn(SipRequest request) {
        return request.body()
                .find(McpttInfo.class)
                .filter(McpttInfo::hasIndication)
                .isPresent();
    }

    /** Connect has no field for any of this, so it follows in the session's dialog. */
    void toRadio(PreEstablishedSession session, SipRequest fromController, Optional<RequestId> cause) {
        if (isIndicatedIn(fromController)
                || fromController.headers().first("Resource-Priority").isPresent()) {
            Body body = Body.of(new PreEstablishment(user, step).offerAgain(session))
                    .with(fromController
                            .body()
                            .find(McpttInfo.class)
                            .map(info -> info.without(McpttInfo.Field.CLIENT_ID)));
            step.send(
                    session.leg(),
                    fromController.method(),
                    fromController.headers().only("Resource-Priority"),
                    body,
                    cause);
        }
    }

    /** A REFER that did not ask for the urgency that its call turns out to have is told of it. */
    void joined(PreEstablishedSession session, Event.Response accepted) {
        accepted.response()
                .body()
                .find(McpttInfo.class)
                .filter(info ->
                        info.urgency().isAbove(McpttInfo.of(accepted.request()).urgency()))
                .ifPresent(info -> step.send(
                        session.leg(),
                        "INVITE",
                        Reinvitations.priorityOf(info.urgency(), step),
                        Body.of(new PreEstablishment(user, step).offerAgain(session), info),
                        Optional.empty()));
    }

    /**
     * Our 200 tells the controlling function that the radio knows of the indication, so it is sent only after the
     * radio's 200.
     */
    void fromController(PreEstablishedSession session, UserState.Bridge bridge, Event.InDialogRequest event) {
        boolean indicated = isIndicatedIn(event.request());
        if (!indicated) {
            accept(session, bridge, event.id(), event.request());
        }
        toRadio(session, event.request(), indicated ? Optional.of(event.id()) : Optional.empty());
    }

    private void accept(PreEstablishedSession session, UserState.Bridge bridge, RequestId id, SipRequest request) {
        step.respond(id, SipResponse.of(200).withBody(Body.of(new OnwardMedia(step).answer(session, bridge, request))));
    }

    /** Takes the radio's final response to a request of ours in the session's dialog. */
    void answeredByRadio(PreEstablishedSession session, Event.Response event) {
        int status = event.response().status();
        Optional<UserState.Bridge> call = user.bridgeOf(session);
        if (status == 481) {
            new MissedNotices(user).restarted(session.client());
        }
        if (event.cause().isPresent()) {
            RequestId cause = event.cause().get();
            call.filter(bridge ->
                            event.response().isSuccess() && bridge.controller().equals(cause.leg()))
                    .ifPresentOrElse(
                            bridge -> step.unanswered(cause)
                                    .ifPresent(request -> accept(session, bridge, cause, request)),
                            () -> step.respond(
                                    cause, SipResponse.of(event.response().isSuccess() ? 481 : status)));
        } else if (event.request().is("INVITE") && isIndicatedIn(event.request())) {
            // The controlling function has had its 200 for this already. It is told to try again if the radio has
            // refused,
            // or had left the call and so could not tell what the request was about.
            McpttInfo.of(event.request())
                    .get(McpttInfo.Field.CALLING_GROUP_ID)
                    .map(GroupId::new)
                    .filter(group ->
                            status >= 300 || !call.map(UserState.Bridge::target).equals(Optional.of(group)))
                    .ifPresent(group -> new MissedNotices(user).returned(session.client(), List.of(group)));
        }
    }

    /** The radio's offer takes effect only if the controlling function accepts the request. */
    void toController(PreEstablishedSession session, RequestId id, SipRequest request) {
        UserState.Bridge bridge = user.bridgeOf(session)
                .filter(call -> session.isIn(PreEstablishedSession.Phase.IN_USE))
                .orElseThrow(() -> new Refusal(Reason.NO_SUCH_CALL));
        Speech offer = new PreEstablishment(user, step)
                .checked(
                        session,
                        request.body().find(Sdp.class).orElse(session.media().theirs()));
        user.put(session.withMedia(session.media().proposing(Optional.of(offer.sdp()))));
        Body body = Body.of(
                SessionMedia.proposed(session, offer),
                Controllers.vouchedInCall(McpttInfo.of(request), user, bridge, step));
        step.send(
                bridge.controller(),
                request.method(),
                request.headers().only("Resource-Priority"),
                new Locations(user, step).accompany(body, requireNonNull(user.clients.get(session.client())), request),
                Optional.of(id));
    }

    void answeredByController(
            PreEstablishedSession session, UserState.Bridge bridge, Event.Response event, RequestId cause) {
        SipResponse response = event.response();
        if (!response.isFinal()) {
            return;
        }
        if (!response.isSuccess()) {
            new EmergencyMessages(user, step).rescueAlert(event.request(), response, bridge.client(), bridge.target());
        }
        Optional<Sdp> answer = session.media()
                .proposed()
                .filter(offer -> response.isSuccess())
                .flatMap(Speech::in)
                .map(offer -> new PreEstablishment(user, step)
                        .adopt(session, offer)
                        .media()
                        .ours());
        PreEstablishedSession current = user.current(session);
        user.put(current.withMedia(current.media().proposing(Optional.empty())));
        step.respond(
                cause,
                SipResponse.of(response.status())
                        .with(response.headers().only("Warning", "Retry-After"))
                        .with("Supported", "tdialog, norefersub")
                        .withBody(Body.EMPTY.with(answer).with(response.body().find(McpttInfo.class))));
    }
}
