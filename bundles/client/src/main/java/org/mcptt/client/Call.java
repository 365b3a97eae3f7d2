package org.mcptt.client;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.Syntax;

/** A radio's part in one call. Its methods may be called from any thread. */
public final class Call {
    final RadioMedia media;

    private final Radio radio;
    private final CallTarget target;
    private final SessionType type;
    private final Signalling signalling;
    private final CompletableFuture<SipResponse> connected = new CompletableFuture<>();
    private final CompletableFuture<String> ended = new CompletableFuture<>();
    private volatile Optional<SessionIdentity> session = Optional.empty();
    private volatile Optional<SipRequest> invitation = Optional.empty();
    private volatile Optional<CallKey> key = Optional.empty();
    private volatile Urgency urgency = Urgency.NORMAL;
    private volatile Consumer<SpeechFrame> listener = frame -> {};

    Call(Radio radio, CallTarget target, SessionType type, RadioMedia media, Signalling signalling) {
        this.radio = radio;
        this.target = target;
        this.type = type;
        this.media = media;
        this.signalling = signalling;
    }

    /** The group, or the other user in a private call. */
    public CallTarget target() {
        return target;
    }

    public SessionType type() {
        return type;
    }

    /** The session identity, once the server has given it. */
    public Optional<SessionIdentity> session() {
        return session;
    }

    /** The incoming INVITE, if the radio was brought into the call by one. */
    public Optional<SipRequest> invitation() {
        return invitation;
    }

    /** The key that the two radios of a private call share. */
    public Optional<CallKey> key() {
        return key;
    }

    /**
     * Completes with the 200 that set the call up, received or sent, or fails with {@link RefusedException}. On a
     * pre-established session, Connect is reported as a 200 and Disconnect as a 480, each with its warning.
     */
    public CompletableFuture<SipResponse> connected() {
        return connected.copy();
    }

    /** Why the call ended, once it has. */
    public CompletableFuture<String> ended() {
        return ended.copy();
    }

    /** How urgent the call is, as far as the radio has been told. */
    public Urgency urgency() {
        return urgency;
    }

    /**
     * Upgrades the call, or with {@code NORMAL} cancels its emergency or imminent peril state (TS 24.379 clauses
     * 10.1.2.2.1.3 to 10.1.2.2.1.5).
     */
    public CompletableFuture<SipResponse> declare(Urgency wanted) {
        McpttInfo indications = wanted == Urgency.NORMAL
                ? McpttInfo.EMPTY.with(
                        urgency == Urgency.IMMINENT_PERIL ? McpttInfo.Field.IMMINENT_PERIL : McpttInfo.Field.EMERGENCY,
                        false)
                : McpttInfo.EMPTY.indicating(wanted);
        CompletableFuture<SipResponse> outcome = new CompletableFuture<>();
        radio.agent.post(() -> {
            if (connected.isDone() && !ended.isDone()) {
                signalling.indicate(indications, outcome);
            } else {
                RadioAgent.settle(outcome, SipResponse.of(481));
            }
        });
        return outcome.thenApply(accepted -> {
            if (wanted == Urgency.NORMAL || wanted.isAbove(urgency)) {
                urgency = wanted;
            }
            return accepted;
        });
    }

    /** The push-to-talk button, and the floor control state. */
    public FloorButton floor() {
        return media.button;
    }

    /** Sends 20 ms of speech. The caller is responsible for the timing of frames. */
    public void say(SpeechFrame frame) {
        whileOn(() -> media.say(frame));
    }

    public Call onSpeech(Consumer<SpeechFrame> told) {
        listener = told;
        return this;
    }

    /** Subscribes to the roster until the call ends (TS 24.379 clause 10.1.3.2). */
    public RosterWatch watchRoster() {
        return new RosterWatch(radio, this, Syntax.MAX_SECONDS);
    }

    /** Asks for the roster once. */
    public RosterWatch fetchRoster() {
        return new RosterWatch(radio, this, 0);
    }

    /** Answers an invitation (clause 6.2.3). */
    public void accept() {
        whileOn(signalling::accept);
    }

    /** Turns an invitation down (clause 6.2.3.2.2). */
    public void decline() {
        whileOn(signalling::decline);
    }

    /** Leaves the call, or gives up calling (clause 6.2.4). */
    public void leave() {
        whileOn(signalling::leave);
    }

    private void whileOn(Runnable action) {
        radio.agent.post(() -> {
            if (!ended.isDone()) {
                action.run();
            }
        });
    }

    void hear(SpeechFrame frame) {
        listener.accept(frame);
    }

    void invitedBy(SipRequest invite) {
        invitation = Optional.of(invite);
        identifiedBy(invite);
    }

    void identifiedBy(SipMessage fromServer) {
        session = fromServer.contact().map(Address::sipUri).flatMap(SessionIdentity::in);
        fromServer.body().find(McpttInfo.class).ifPresent(this::told);
    }

    void told(McpttInfo info) {
        // A body with only an alert indication leaves the urgency as it is.
        if (info.get(McpttInfo.Field.EMERGENCY)
                .or(() -> info.get(McpttInfo.Field.IMMINENT_PERIL))
                .isPresent()) {
            urgency = info.urgency();
        }
    }

    void protectWith(Optional<CallKey> shared) {
        key = shared;
    }

    void settle(SipResponse response) {
        RadioAgent.settle(connected, response);
    }

    void finish(String why) {
        settle(SipResponse.of(487));
        ended.complete(why);
    }
}
