package org.mcptt.participating.call;

import java.util.Optional;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.toolkit.sdp.Descriptions;
import org.mcptt.toolkit.sdp.FloorTerms;
import org.mcptt.toolkit.sdp.KeyManagement;
import org.mcptt.toolkit.sdp.OfferAnswer;
import org.mcptt.toolkit.sdp.Speech;

/** The session description that stands for a pre-established session in a call (TS 24.379 clause 6.3.2.1.1.2). */
final class SessionMedia {
    private SessionMedia() {}

    /** The offers and answers of the session's own dialog. */
    static OfferAnswer stateOf(PreEstablishedSession session) {
        PreEstablishedSession.Media media = session.media();
        return new OfferAnswer(media.ports(), Optional.of(media.ours()), Optional.of(media.theirs()));
    }

    /**
     * Clause 6.4. A REFER asks for the floor if its SDP does. One without SDP does if the session's offer did, unless
     * it only joins a chat group.
     */
    static Sdp offer(PreEstablishedSession session, Optional<Sdp> wishes, boolean startsTalk) {
        boolean implicitRequest = wishes.map(SessionMedia::termsIn)
                .map(terms -> terms.filter(FloorTerms::implicitRequest).isPresent())
                .orElseGet(() -> startsTalk && negotiated(session).terms().implicitRequest());
        return OnwardMedia.standingIn(session, describe(negotiated(session), wishes, implicitRequest));
    }

    /** The description of a session whose call has been set up, or is being answered. */
    static Sdp inCall(PreEstablishedSession session) {
        return OnwardMedia.standingIn(session, describe(negotiated(session), wishesOf(session), false));
    }

    /** The same, were a new offer from the radio in force. */
    static Sdp proposed(PreEstablishedSession session, Speech offer) {
        return OnwardMedia.standingIn(
                session, describe(offer, wishesOf(session), offer.terms().implicitRequest()));
    }

    private static Optional<Sdp> wishesOf(PreEstablishedSession session) {
        return session.use()
                .flatMap(use -> use.cause() instanceof PreEstablishedSession.Referred referred
                        ? referred.wishes()
                        : Optional.empty());
    }

    /** The addresses and the codec are always the session's. A REFER adds keys, and sets or drops floor control. */
    private static Sdp describe(Speech negotiated, Optional<Sdp> wishes, boolean implicitRequest) {
        FloorTerms usual = negotiated.terms();
        Optional<FloorTerms> wanted = wishes.map(SessionMedia::termsIn).orElse(Optional.of(usual));
        Sdp described = wanted.map(terms -> Descriptions.withTerms(
                        negotiated,
                        new FloorTerms(
                                usual.queueing(),
                                terms.priority().or(usual::priority),
                                false,
                                implicitRequest,
                                usual.ssrc())))
                .orElseGet(() -> Descriptions.withoutFloor(negotiated.sdp()));
        return wishes.map(keys -> KeyManagement.carried(keys, described)).orElse(described);
    }

    private static Optional<FloorTerms> termsIn(Sdp wishes) {
        return wishes.media().stream()
                .filter(Speech::isFloorControl)
                .findFirst()
                .map(FloorTerms::of);
    }

    /** The number of the m= line for voice, from 1. */
    static int audioLine(PreEstablishedSession session) {
        Speech negotiated = negotiated(session);
        return negotiated.sdp().media().indexOf(negotiated.audio()) + 1;
    }

    /** The same for floor control, or 0 if the controlling function's description has none. */
    static int floorLine(PreEstablishedSession session, SipMessage fromController) {
        Speech negotiated = negotiated(session);
        return negotiated
                .floorSection()
                .filter(own ->
                        Speech.in(fromController).flatMap(Speech::floorSection).isPresent())
                .map(own -> negotiated.sdp().media().indexOf(own) + 1)
                .orElse(0);
    }

    private static Speech negotiated(PreEstablishedSession session) {
        return Speech.in(session.media().theirs()).orElseThrow();
    }
}
