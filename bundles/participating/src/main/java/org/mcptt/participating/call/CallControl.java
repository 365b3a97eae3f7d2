package org.mcptt.participating.call;

import java.util.Optional;
import org.mcptt.api.directory.ServiceConfiguration;
import org.mcptt.api.function.Step;
import org.mcptt.api.media.Anchor;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.api.state.PreEstablishedSession.Phase;
import org.mcptt.api.state.PreEstablishedSession.Use;
import org.mcptt.api.state.UserState;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.User;

/** Tells a radio which call its pre-established session carries (TS 24.380 clause 9.3.2). */
public final class CallControl {
    /** T55 or T56, of which one runs at a time. */
    public static final String TIMER = "call-control:";

    private final User user;
    private final Step step;

    CallControl(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    /** Gives the session to a call. */
    Use occupy(
            PreEstablishedSession session,
            PreEstablishedSession.Cause cause,
            UserState.Bridge bridge,
            SipUri controller) {
        Use use = prepare(session, cause, bridge, controller);
        install(session, use, bridge);
        return use;
    }

    /** Takes the media resources that a call needs, without yet giving the session to that call. */
    Use prepare(
            PreEstablishedSession session,
            PreEstablishedSession.Cause cause,
            UserState.Bridge bridge,
            SipUri controller) {
        Optional<LocalMedia> onward = Controllers.isRemote(controller, step)
                ? Optional.of(new OnwardMedia(step).open(session, bridge))
                : Optional.empty();
        return new Use(Phase.CALLING, cause, Optional.empty(), 0, onward);
    }

    /** The call's floor messages wait until the radio has acknowledged Connect. */
    void install(PreEstablishedSession session, Use use, UserState.Bridge bridge) {
        step.stopTimer(TIMER + session.leg());
        step.media().lend(session.leg(), Optional.of(bridge.controller()), true);
        use.onward().ifPresent(ports -> new OnwardMedia(step).join(session, bridge));
        user.put(bridge);
        user.put(user.current(session).withUse(Optional.of(use)));
    }

    /** The body part that lets a controlling function of this server use the session's own ports. */
    Optional<Anchor> anchorFor(PreEstablishedSession session) {
        return user.bridgeOf(session)
                .filter(bridge ->
                        user.current(session).use().flatMap(Use::onward).isEmpty())
                .map(bridge -> anchorOf(session, bridge));
    }

    static Anchor anchorOf(PreEstablishedSession session, UserState.Bridge bridge) {
        return new Anchor(session.leg(), bridge.controller(), session.media().ports());
    }

    /** Clauses 9.3.2.3.3 and 9.3.2.4.9. */
    void connect(PreEstablishedSession session, CallControlMessage.Connect message) {
        send(user.current(session), Phase.CONNECTING, message, 1);
    }

    /** Clause 9.3.2.4.7: the radio has accepted Connect. */
    void connected(PreEstablishedSession session, UserState.Bridge bridge) {
        step.stopTimer(TIMER + session.leg());
        step.media().lend(session.leg(), Optional.of(bridge.controller()), false);
        user.put(session.withUse(session.use().map(use -> use.in(Phase.IN_USE))));
    }

    /** Clause 9.3.2.4.5: enter 'G: Call releasing'. The caller sees to the leg towards the controlling function. */
    void disconnect(PreEstablishedSession session, Optional<String> warning, boolean hungUp) {
        PreEstablishedSession occupied = user.current(session);
        String identity = callIdentity(occupied).orElse(session.identity().toString());
        free(occupied, hungUp)
                .ifPresent(bridge -> send(
                        user.current(session).withUse(occupied.use()),
                        Phase.RELEASING,
                        new CallControlMessage.Disconnect(bridge.call().orElseThrow(), identity, warning),
                        1));
    }

    /** The session identity that the radio was given in Connect. */
    static Optional<String> callIdentity(PreEstablishedSession session) {
        return session.use()
                .flatMap(Use::message)
                .flatMap(message -> message instanceof CallControlMessage.Connect connect
                        ? Optional.of(connect.session())
                        : Optional.empty());
    }

    /** Enter 'G: Pre-established session not in use'. Returns the call that it carried. */
    Optional<UserState.Bridge> free(PreEstablishedSession session, boolean hungUp) {
        Optional<UserState.Bridge> bridge = user.bridgeOf(session);
        new ReferralProgress(user, step).report(session, SipResponse.of(487));
        bridge.filter(call -> user.current(session).use().flatMap(Use::onward).isPresent())
                .ifPresent(call -> step.media().close(call.controller()));
        bridge.ifPresent(call -> new Bridges(user, step).forget(call, hungUp));
        user.put(user.current(session).withUse(Optional.empty()));
        step.stopTimer(TIMER + session.leg());
        step.media().lend(session.leg(), Optional.empty(), false);
        return bridge;
    }

    /** T55 or T56 has expired. False once the message has been sent as often as it may be. */
    boolean repeat(PreEstablishedSession session) {
        Use use = session.use().orElseThrow();
        boolean again = use.sent() < repeatsIn(use.phase()).limit();
        if (again) {
            send(session, use.phase(), use.message().orElseThrow(), use.sent() + 1);
        }
        return again;
    }

    private void send(PreEstablishedSession session, Phase phase, CallControlMessage message, int count) {
        user.put(session.withUse(
                session.use().map(use -> new Use(phase, use.cause(), Optional.of(message), count, use.onward()))));
        step.media().send(session.leg(), message);
        step.startTimer(TIMER + session.leg(), repeatsIn(phase).interval());
    }

    private ServiceConfiguration.Repeats repeatsIn(Phase phase) {
        ServiceConfiguration service = step.directory().service();
        return phase == Phase.CONNECTING ? service.connect() : service.disconnect();
    }
}
