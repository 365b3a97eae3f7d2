package org.mcptt.participating.call;

import java.util.Optional;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.Step;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.api.state.UserState;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.sdp.OfferAnswer;

/** Moves a user's pre-established sessions to this server's relay. Other calls have no ports at this function. */
public final class SessionRelocation {
    private final User user;
    private final Step step;

    public SessionRelocation(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    public void move(PreEstablishedSession stranded) {
        new SessionDialling(user, step).abandon(stranded);
        PreEstablishedSession session = user.current(stranded);
        PreEstablishedSession.Media old = session.media();
        RemoteMedia radio = SessionMedia.stateOf(session).agreed();
        LocalMedia ports =
                step.media().anchor(session.leg(), radio.voice().getAddress()).orElse(null);
        if (ports == null) {
            new PreEstablishment(user, step).release(session, "its media could not be moved");
            return;
        }
        Sdp offer = new OfferAnswer(ports, Optional.of(old.ours()), Optional.of(old.theirs())).offerAgain();
        PreEstablishedSession moved =
                session.withMedia(new PreEstablishedSession.Media(ports, offer, old.theirs(), old.proposed()));
        user.put(moved);
        step.media().connect(session.leg(), radio, OnwardMedia.isOpaque(moved));
        step.send(session.leg(), "INVITE", Headers.NONE, Body.of(offer), Optional.empty());
        user.bridgeOf(moved).ifPresent(bridge -> moveCall(moved, bridge));
    }

    private void moveCall(PreEstablishedSession session, UserState.Bridge bridge) {
        step.media()
                .lend(
                        session.leg(),
                        Optional.of(bridge.controller()),
                        !session.isIn(PreEstablishedSession.Phase.IN_USE));
        LocalMedia onward = new OnwardMedia(step).open(session, bridge);
        new OnwardMedia(step).join(session, bridge);
        PreEstablishedSession moved = session.withUse(session.use()
                .map(use -> new PreEstablishedSession.Use(
                        use.phase(), use.cause(), use.message(), use.sent(), Optional.of(onward))));
        user.put(moved);
        step.send(bridge.controller(), "INVITE", Headers.NONE, Body.of(SessionMedia.inCall(moved)), Optional.empty());
    }
}
