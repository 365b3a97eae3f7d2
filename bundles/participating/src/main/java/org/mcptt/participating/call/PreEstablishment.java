package org.mcptt.participating.call;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.Endings;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.sdp.CallVoice;
import org.mcptt.toolkit.sdp.FloorTerms;
import org.mcptt.toolkit.sdp.OfferAnswer;
import org.mcptt.toolkit.sdp.Offers;
import org.mcptt.toolkit.sdp.Speech;

/** Sets up, modifies and releases pre-established sessions (TS 24.379 clause 8). */
public final class PreEstablishment {
    /**
     * When a client has more sessions than this, the oldest is released, since a radio that restarts leaves its
     * sessions behind.
     */
    private static final int MAX_PER_CLIENT = 4;

    private final User user;
    private final Step step;

    public PreEstablishment(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    /** Clause 8.2.2. */
    public void invite(RequestId id, SipRequest invite) {
        SignIn client = user.sender(invite);
        user.require(Permission.PRE_ESTABLISH_SESSION, Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
        Speech offer = withCallControl(Offers.acceptable(LateOffers.completed(invite), step.media()));
        List<PreEstablishedSession> earlier = user.sessionsOf(client.client());
        if (earlier.size() >= MAX_PER_CLIENT) {
            release(
                    earlier.stream()
                            .filter(old -> old.use().isEmpty())
                            .findFirst()
                            .orElse(earlier.get(0)),
                    "the radio has made another session");
        }
        LocalMedia ports =
                step.media().anchor(id.leg(), offer.peer().voice().getAddress()).orElseThrow(Offers::noPorts);
        PreEstablishedSession session = new PreEstablishedSession(
                id.leg(),
                client.client(),
                SessionIdentity.at(step.settings().contact(ServiceIdentity.PRE_ESTABLISHED), step.newToken()),
                new PreEstablishedSession.DialogName(
                        invite.callId(), invite.from().tag().orElse("")),
                ServiceTags.asksForPrivacy(invite),
                new PreEstablishedSession.Media(ports, answer(offer, OfferAnswer.at(ports)), offer.sdp()),
                Optional.empty(),
                Map.of(),
                Optional.empty(),
                Optional.of(invite.headers().only("Resource-Priority")));
        user.put(session);
        step.media().connect(id.leg(), offer.peer(), false);
        step.respond(
                id,
                SipResponse.of(200)
                        .with("Contact", ServiceTags.focus(session.identity()))
                        .with(
                                "P-Asserted-Identity",
                                Address.of(step.settings().identity(ServiceIdentity.PRE_ESTABLISHED)))
                        .with("Supported", "tdialog, norefersub")
                        .with(ServiceTags.privacy(session.privacy()))
                        .withBody(LateOffers.replying(Body.of(session.media().ours()), invite)));
    }

    private static Speech withCallControl(Speech offer) {
        if (offer.floorSection().isEmpty() && !OfferAnswer.isClosed(offer)) {
            throw new Refusal(488, "a pre-established session needs an m=application line for MCPTT");
        }
        return offer;
    }

    /** Each call lowers the priority to what its group allows. */
    private Sdp answer(Speech offer, OfferAnswer state) {
        return state.answer(
                offer,
                CallVoice.plain(offer.peer().format()),
                new FloorTerms(
                        offer.terms().queueing()
                                && step.directory().service().floor().queueDepth() > 0,
                        offer.terms().priority(),
                        false,
                        false,
                        Optional.of(state.ports().floorSsrc())));
    }

    /** Clause 8.3.2.1. */
    void modify(PreEstablishedSession session, RequestId id, SipRequest request) {
        Optional<Sdp> reply = request.body()
                .find(Sdp.class)
                .map(offer -> describe(session, adopt(session, checked(session, offer)))
                        .media()
                        .ours())
                .or(() -> Optional.of(session)
                        .filter(unoffered -> request.is("INVITE"))
                        .map(this::offerAgain));
        step.respond(
                id, SipResponse.of(200).with("Supported", "tdialog, norefersub").withBody(Body.EMPTY.with(reply)));
    }

    /** Our next offer in the session's dialog. */
    Sdp offerAgain(PreEstablishedSession given) {
        PreEstablishedSession session = user.current(given);
        PreEstablishedSession.Media media = session.media();
        Sdp offer = SessionMedia.stateOf(session).offerAgain();
        user.put(session.withMedia(
                new PreEstablishedSession.Media(media.ports(), offer, media.theirs(), media.proposed())));
        return offer;
    }

    Speech checked(PreEstablishedSession session, Sdp offer) {
        return withCallControl(usable(session, Optional.of(offer)).orElseThrow(Offers::unusable));
    }

    /** A session that has never had a usable description is of no use. */
    void lateAnswer(PreEstablishedSession session, Sdp description) {
        Optional<Speech> answer = usable(session, Optional.of(description))
                .filter(speech -> speech.floorSection().isPresent() || OfferAnswer.isClosed(speech));
        answer.ifPresent(theirs ->
                describe(session, settle(session, SessionMedia.stateOf(session).taking(theirs))));
        if (answer.isEmpty() && session.media().theirs().equals(OfferAnswer.unmadeOffer())) {
            release(session, "its answer could not be used");
        }
    }

    private Optional<Speech> usable(PreEstablishedSession session, Optional<Sdp> description) {
        return description.flatMap(sdp -> SessionMedia.stateOf(session).read(sdp, step.media()));
    }

    /** A call on the session is told of the change. */
    private PreEstablishedSession describe(PreEstablishedSession session, PreEstablishedSession changed) {
        user.bridgeOf(session)
                .filter(call -> !changed.media().theirs().equals(session.media().theirs()))
                .ifPresent(bridge -> step.send(
                        bridge.controller(),
                        "UPDATE",
                        Headers.NONE,
                        Body.of(SessionMedia.inCall(changed)),
                        Optional.empty()));
        return changed;
    }

    /** Answers an offer of the radio's, and puts both in force. */
    PreEstablishedSession adopt(PreEstablishedSession session, Speech offer) {
        OfferAnswer state = SessionMedia.stateOf(session);
        return settle(session, state.taking(offer).having(answer(offer, state)));
    }

    private PreEstablishedSession settle(PreEstablishedSession session, OfferAnswer state) {
        PreEstablishedSession changed = session.withMedia(new PreEstablishedSession.Media(
                state.ports(),
                state.ours().orElseThrow(),
                state.theirs().orElseThrow(),
                session.media().proposed()));
        user.put(changed);
        step.media().connect(session.leg(), state.agreed(), OnwardMedia.isOpaque(changed));
        return changed;
    }

    /** Clause 8.4.2: the session's call ends with it. */
    public void release(PreEstablishedSession session, String why) {
        boolean hungUp = Endings.isDeliberate(why);
        new SessionDialling(user, step).abandon(session);
        new CallControl(user, step)
                .free(session, hungUp)
                .ifPresent(bridge -> step.send(
                        bridge.controller(),
                        "BYE",
                        hungUp ? Headers.NONE : Endings.lost(why),
                        Body.EMPTY,
                        Optional.empty()));
        user.sessions = Immutable.without(user.sessions, session.leg());
        step.end(session.leg());
        step.media().close(session.leg());
        step.changed(ReferralProgress.PACKAGE);
    }
}
