package org.mcptt.participating.call;

import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.api.state.UserState;
import org.mcptt.toolkit.sdp.CallVoice;
import org.mcptt.toolkit.sdp.Descriptions;
import org.mcptt.toolkit.sdp.FloorTerms;
import org.mcptt.toolkit.sdp.KeyManagement;
import org.mcptt.toolkit.sdp.OfferAnswer;
import org.mcptt.toolkit.sdp.Offers;
import org.mcptt.toolkit.sdp.Speech;

/**
 * Carries a pre-established session's media to a controlling function on another server. The radio keeps the ports that
 * it negotiated, so voice and floor messages pass through this relay to a second set.
 */
final class OnwardMedia {
    private final Step step;

    OnwardMedia(Step step) {
        this.step = step;
    }

    private static Optional<LocalMedia> portsOf(PreEstablishedSession session) {
        return session.use().flatMap(PreEstablishedSession.Use::onward);
    }

    private static SessionIdentity passageOf(PreEstablishedSession session, UserState.Bridge bridge) {
        return SessionIdentity.at(session.identity().uri(), bridge.controller().tag());
    }

    LocalMedia open(PreEstablishedSession session, UserState.Bridge bridge) {
        return step.media()
                .open(bridge.controller(), passageOf(session, bridge), Optional.empty())
                .orElseThrow(Offers::noPorts);
    }

    /** Joins the ports that have been opened to the session's own. */
    void join(PreEstablishedSession session, UserState.Bridge bridge) {
        step.media().borrow(session.leg(), passageOf(session, bridge), CallControl.anchorOf(session, bridge));
        step.media().relayEveryone(passageOf(session, bridge));
    }

    /** Whether the call on a session is protected from end to end. */
    static boolean isOpaque(PreEstablishedSession session) {
        return session.use()
                .flatMap(use -> use.cause() instanceof PreEstablishedSession.Invited invited
                        ? invited.invite().body().find(Sdp.class)
                        : ((PreEstablishedSession.Referred) use.cause()).wishes())
                .filter(sdp -> KeyManagement.isIn(sdp)
                        || Speech.in(sdp)
                                .filter(speech -> speech.peer().format().secure())
                                .isPresent())
                .isPresent();
    }

    /** Follows a description from the controlling function, if that is on another server. */
    void connect(PreEstablishedSession session, UserState.Bridge bridge, SipMessage fromController) {
        portsOf(session).ifPresent(ports -> {
            // An offer's own payload types stand, since our answer repeats them.
            Optional<Sdp> offered = fromController instanceof SipResponse
                    ? Optional.of(SessionMedia.inCall(session))
                    : Optional.empty();
            OfferAnswer onward = new OfferAnswer(ports, offered, Optional.empty());
            fromController
                    .body()
                    .find(Sdp.class)
                    .flatMap(sdp -> onward.read(sdp, step.media()))
                    .ifPresent(theirs -> {
                        step.media()
                                .connect(
                                        session.leg(),
                                        SessionMedia.stateOf(session).agreed(),
                                        isOpaque(session));
                        step.media()
                                .connect(
                                        bridge.controller(),
                                        onward.taking(theirs).agreed(),
                                        isOpaque(session));
                    });
        });
    }

    /**
     * The answer to a controlling function's offer. One on another server is answered in the format that it offered.
     */
    Sdp answer(PreEstablishedSession session, UserState.Bridge bridge, SipRequest offer) {
        connect(session, bridge, offer);
        Sdp own = SessionMedia.inCall(session);
        return portsOf(session)
                .flatMap(ports -> Speech.in(offer)
                        .map(theirs -> OfferAnswer.at(ports)
                                .answer(
                                        theirs,
                                        voiceOf(
                                                session,
                                                Speech.in(session.media().theirs())
                                                        .orElseThrow()),
                                        Speech.in(own).orElseThrow().terms())))
                .orElse(own);
    }

    /** The radio's description, with our ports in place of its own if the call is at another server. */
    static Sdp standingIn(PreEstablishedSession session, Sdp radios) {
        return portsOf(session)
                .map(ports -> {
                    Speech speech = Speech.in(radios).orElseThrow();
                    FloorTerms terms = speech.terms();
                    Sdp ours = OfferAnswer.at(ports)
                            .offer(
                                    voiceOf(session, speech),
                                    new FloorTerms(
                                            terms.queueing(),
                                            terms.priority(),
                                            false,
                                            terms.implicitRequest(),
                                            Optional.of(ports.floorSsrc())));
                    return KeyManagement.carried(
                            radios, speech.floorSection().isPresent() ? ours : Descriptions.withoutFloor(ours));
                })
                .orElse(radios);
    }

    private static CallVoice voiceOf(PreEstablishedSession session, Speech radio) {
        return CallVoice.among(Stream.of(radio.sdp()), radio.peer().format(), isOpaque(session));
    }
}
