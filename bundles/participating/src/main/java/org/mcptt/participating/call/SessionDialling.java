package org.mcptt.participating.call;

import java.time.Duration;
import java.util.Optional;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.PreEstablishedSession;
import org.mcptt.api.state.PreEstablishedSession.Referred;
import org.mcptt.api.state.PreEstablishedSession.Takeover;
import org.mcptt.api.state.PreEstablishedSession.Use;
import org.mcptt.api.state.UserState.Bridge;
import org.mcptt.participating.user.User;

/**
 * Makes the call that a REFER asks for. An urgent call replaces the call that the session carries, but only once it is
 * clear that the controlling function will not refuse it. Until then the old call goes on, and the REFER waits for its
 * answer.
 */
public final class SessionDialling {
    public static final String TIMER = "takeover:";

    /**
     * A refusal comes at once. A call that takes longer is waiting for its members, and its emergency has been
     * declared.
     */
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final User user;
    private final Step step;
    private final CallControl control;

    public SessionDialling(User user, Step step) {
        this.user = user;
        this.step = step;
        control = new CallControl(user, step);
    }

    /** The INVITE has its information body and location, and gets the session's media here. */
    void dial(PreEstablishedSession session, Referred cause, Bridge bridge, SipRequest invite) {
        send(session, control.occupy(session, cause, bridge, invite.uri()), bridge, invite);
    }

    void dialBeside(PreEstablishedSession session, RequestId refer, Referred cause, Bridge bridge, SipRequest invite) {
        Use use = control.prepare(session, cause, bridge, invite.uri());
        user.put(user.current(session).withTakeover(Optional.of(new Takeover(refer, bridge, use))));
        step.startTimer(TIMER + session.leg(), PATIENCE);
        send(session, use, bridge, invite);
    }

    private void send(PreEstablishedSession session, Use use, Bridge bridge, SipRequest invite) {
        PreEstablishedSession calling = user.current(session).withUse(Optional.of(use));
        McpttInfo info = McpttInfo.of(invite);
        boolean startsTalk = !bridge.call().equals(Optional.of(SessionType.CHAT)) || info.urgency() != Urgency.NORMAL;
        Body body = Body.of(SessionMedia.offer(calling, ((Referred) use.cause()).wishes(), startsTalk), info)
                .with(use.onward().isEmpty() ? Optional.of(CallControl.anchorOf(session, bridge)) : Optional.empty())
                .with(invite.body().find(LocationInfo.Report.class));
        step.open(bridge.controller(), invite.withBody(body), Optional.empty());
    }

    /**
     * The controlling function has refused the session's own call. True if it has been put through to another group.
     */
    boolean divert(PreEstablishedSession session, Bridge bridge, Event.Response refusal) {
        Use use = session.use().orElseThrow();
        Optional<FailedCalls.Diversion> diversion =
                new FailedCalls(user, step).divert(bridge, refusal.request(), refusal.response());
        diversion.ifPresent(next -> {
            use.onward().ifPresent(ports -> step.media().close(bridge.controller()));
            dial(session, (Referred) use.cause(), next.bridge(), next.invite());
        });
        return diversion.isPresent();
    }

    /**
     * Takes an event on the leg of a call that waits to take the session over. A 200 leaves it as the session's call.
     */
    void handle(PreEstablishedSession session, Takeover waiting, Event event) {
        if (event instanceof Event.Response answer && answer.response().isSuccess()) {
            takeOver(session, waiting);
        } else if (event instanceof Event.Response answer && answer.response().isFinal()) {
            FailedCalls failed = new FailedCalls(user, step);
            drop(session, waiting);
            failed.divert(waiting.bridge(), answer.request(), answer.response())
                    .ifPresentOrElse(
                            next -> dialBeside(
                                    session,
                                    waiting.refer(),
                                    (Referred) waiting.use().cause(),
                                    next.bridge(),
                                    next.invite()),
                            () -> {
                                SipResponse refusal = answer.response();
                                step.respond(
                                        waiting.refer(),
                                        SipResponse.of(refusal.status() == 503 ? 500 : refusal.status())
                                                .with(refusal.headers().only("Warning", "Retry-After"))
                                                .withBody(Body.EMPTY.with(
                                                        refusal.body().find(McpttInfo.class))));
                                failed.giveUp(waiting.bridge(), answer.request(), refusal);
                            });
        } else if (event instanceof Event.LegEnded) {
            abandon(session);
        }
    }

    public void expired(String timer) {
        Optional.ofNullable(user.sessions.get(new LegId(timer.substring(TIMER.length()))))
                .ifPresent(session -> session.takeover().ifPresent(waiting -> takeOver(session, waiting)));
    }

    private void takeOver(PreEstablishedSession session, Takeover waiting) {
        step.stopTimer(TIMER + session.leg());
        user.put(session.withTakeover(Optional.empty()));
        if (user.bridgeOf(session).isPresent()) {
            new SessionCalls(user, step).end(user.current(session), true);
        }
        control.install(session, waiting.use(), waiting.bridge());
        step.unanswered(waiting.refer())
                .ifPresent(refer -> new ReferralProgress(user, step)
                        .accept(session, waiting.refer(), refer, Headers.NONE, SipResponse.of(100)));
    }

    /** Gives up the call that waits for the session, if there is one. */
    void abandon(PreEstablishedSession session) {
        user.current(session).takeover().ifPresent(waiting -> {
            drop(session, waiting);
            step.end(waiting.bridge().controller());
            step.respond(waiting.refer(), SipResponse.of(500).with("Retry-After", 0));
        });
    }

    private void drop(PreEstablishedSession session, Takeover waiting) {
        step.stopTimer(TIMER + session.leg());
        waiting.use()
                .onward()
                .ifPresent(ports -> step.media().close(waiting.bridge().controller()));
        user.put(user.current(session).withTakeover(Optional.empty()));
    }
}
