package org.mcptt.participating;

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
import org.mcptt.toolkit.dialog.Endings;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.sdp.Descriptions;
import org.mcptt.toolkit.sdp.FloorTerms;
import org.mcptt.toolkit.sdp.Offers;
import org.mcptt.toolkit.sdp.Speech;

/** Sets up, modifies and releases pre-established sessions (TS 24.379 clause 8). */
final class PreEstablishment {
    /** Past this the oldest gives way, since a radio that restarts leaves its sessions behind. */
    private static final int MAX_PER_CLIENT = 4;

    private final User user;
    private final Step step;

    PreEstablishment(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    /** Clause 8.2.2. */
    void invite(RequestId id, SipRequest invite) {
        SignIn client = user.sender(invite);
        user.require(Permission.PRE_ESTABLISH_SESSION, Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
        Speech offer = withCallControl(Offers.acceptable(invite, step.media()));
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
                new PreEstablishedSession.Media(ports, answer(offer, ports), offer.sdp()),
                Optional.empty(),
                Map.of());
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
                        .withBody(Body.of(session.media().ours())));
    }

    private static Speech withCallControl(Speech offer) {
        if (offer.floorSection().isEmpty()) {
            throw new Refusal(488, "a pre-established session needs an m=application line for MCPTT");
        }
        return offer;
    }

    /** Each call lowers the priority to what its group allows. */
    private Sdp answer(Speech offer, LocalMedia ports) {
        return Descriptions.answer(
                offer,
                ports,
                new FloorTerms(
                        offer.terms().queueing()
                                && step.directory().service().floor().queueDepth() > 0,
                        offer.terms().priority(),
                        false,
                        false,
                        Optional.of(ports.floorSsrc())));
    }

    /** Clause 8.3.2.1. */
    void modify(PreEstablishedSession session, RequestId id, SipRequest request) {
        Optional<Sdp> offered = request.body().find(Sdp.class);
        PreEstablishedSession changed =
                offered.isEmpty() ? session : describe(session, checked(session, offered.get()));
        Body answer = offered.isPresent() || request.is("INVITE")
                ? Body.of(changed.media().ours())
                : Body.EMPTY;
        step.respond(id, SipResponse.of(200).withBody(answer));
    }

    Speech checked(PreEstablishedSession session, Sdp offer) {
        return withCallControl(usable(session, Optional.of(offer)).orElseThrow(Offers::unusable));
    }

    void lateAnswer(PreEstablishedSession session, Sdp description) {
        usable(session, Optional.of(description))
                .filter(answer -> answer.floorSection().isPresent())
                .ifPresent(answer -> describe(session, answer));
    }

    private Optional<Speech> usable(PreEstablishedSession session, Optional<Sdp> description) {
        return Offers.usable(description, session.media().ports(), step.media());
    }

    /** A call on the session is told of the change. */
    private PreEstablishedSession describe(PreEstablishedSession session, Speech theirs) {
        PreEstablishedSession changed = adopt(session, theirs);
        user.bridgeOf(session)
                .filter(call -> !changed.equals(session))
                .ifPresent(bridge -> step.send(
                        bridge.controller(),
                        "UPDATE",
                        Headers.NONE,
                        Body.of(SessionMedia.inCall(changed)),
                        Optional.empty()));
        return changed;
    }

    /** Puts a description of the radio's in force, and has the relay follow it. */
    PreEstablishedSession adopt(PreEstablishedSession session, Speech theirs) {
        PreEstablishedSession.Media old = session.media();
        if (theirs.sdp().equals(old.theirs())) {
            return session;
        }
        PreEstablishedSession changed = session.withMedia(new PreEstablishedSession.Media(
                old.ports(), Descriptions.following(old.ours(), answer(theirs, old.ports())), theirs.sdp()));
        user.put(changed);
        step.media().connect(session.leg(), theirs.peer(), OnwardMedia.isOpaque(changed));
        return changed;
    }

    /** Clause 8.4.2: the session's call ends with it. */
    void release(PreEstablishedSession session, String why) {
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
