package org.mcptt.client;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.CallControlMessage.Acknowledgement;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.sdp.Speech;

/**
 * A radio's pre-established session (TS 24.379 clause 8, TS 24.380 clause 9.2). It carries one call at a time, and an
 * urgent call replaces any other. Once it has been established, its public methods may be called from any thread.
 */
public final class PreEstablished {
    private final Radio radio;
    private final RadioAgent agent;
    private final RadioMedia media;
    private final CompletableFuture<SipResponse> established = new CompletableFuture<>();
    private final CompletableFuture<String> ended = new CompletableFuture<>();
    private final SessionChanges changes;
    private @Nullable LegId leg;
    private @Nullable Call current;

    /** An urgent call requested during another call. The other continues until the server connects the urgent one. */
    private @Nullable Call successor;

    PreEstablished(Radio radio) {
        this.radio = radio;
        this.agent = radio.agent;
        this.media = new RadioMedia(radio.fleet);
        this.changes = new SessionChanges(
                radio, media, info -> Optional.ofNullable(current).ifPresent(call -> call.told(info)));
        media.listener = frame -> Optional.ofNullable(current).ifPresent(call -> call.hear(frame));
        media.callControl = this::receive;
    }

    /** Clause 8.2.1. */
    void establish(SipUri service) {
        agent.post(() -> leg = agent.open(
                radio.request("INVITE", service)
                        .with(radio.options().headers())
                        .withBody(Body.of(changes.next(radio.options().offer(media.local)))),
                this::handle));
    }

    /** The 200 that set the session up. It fails with {@link RefusedException} if there was none. */
    public CompletableFuture<SipResponse> established() {
        return established.copy();
    }

    /** Why the session ended, once it has. */
    public CompletableFuture<String> ended() {
        return ended.copy();
    }

    /** Starts or joins a group call by REFER (clause 10.1.2.2.2.1). */
    public Call call(GroupId group, SessionType type) {
        return call(group, type, CallKind.ORDINARY);
    }

    public Call call(GroupId group, SessionType type, CallKind kind) {
        return dial(Dialling.group(radio, group, type, kind));
    }

    /** Makes a private call by REFER (clause 11.1.1.2.2.1). */
    public Call call(McpttId callee, PrivateCallOptions how) {
        return dial(Dialling.user(radio, callee, how));
    }

    /** Offers other options for the session, and for any call on it (clause 8.3.1.1). */
    public CompletableFuture<SipResponse> modify(CallOptions options) {
        CompletableFuture<SipResponse> outcome = new CompletableFuture<>();
        agent.post(() -> changes.offer(requireNonNull(leg), options.offer(media.local), outcome));
        return outcome;
    }

    /** Clause 8.4.1.1. */
    public void release() {
        agent.post(() -> {
            agent.dialogs.end(requireNonNull(leg));
            finish("released");
        });
    }

    private Call dial(Dialling dialling) {
        Call call = new ByRefer(dialling.target(), dialling.type()).call;
        call.protectWith(dialling.key().map(MikeySakke.Sealed::key));
        call.told(dialling.info());
        agent.post(() -> {
            boolean urgent = dialling.info().urgency() != Urgency.NORMAL;
            if (((current != null || successor != null) && !urgent) || !established.isDone() || ended.isDone()) {
                call.settle(radio.refusal(486, "the pre-established session is not free"));
                call.finish("refused");
                return;
            }
            Optional.ofNullable(successor).ifPresent(earlier -> endCall(earlier, "replaced"));
            if (current == null) {
                current = call;
            } else {
                successor = call;
            }
            agent.open(
                    Refers.call(
                            radio,
                            established.join(),
                            dialling,
                            dialling.offer(radio.options().offer(media.local))),
                    event -> {
                        if (event instanceof Event.Response answered
                                && answered.response().status() >= 300) {
                            call.settle(answered.response());
                            endCall(call, "refused");
                        }
                    });
        });
        return call;
    }

    /** A call on the session is answered just by acknowledging Connect. */
    private final class ByRefer implements Signalling {
        final Call call;

        ByRefer(CallTarget target, SessionType type) {
            call = new Call(radio, target, type, media, this);
        }

        @Override
        public void accept() {
            // Connect has been acknowledged already.
        }

        @Override
        public void decline() {
            leave();
        }

        @Override
        public void indicate(McpttInfo indications, CompletableFuture<SipResponse> outcome) {
            changes.indicate(requireNonNull(leg), indications, outcome);
        }

        /** Clause 6.2.4.2. */
        @Override
        public void leave() {
            agent.open(Refers.leave(radio, established.join(), call), event -> {});
            endCall(call, "left");
        }
    }

    /** TS 24.380 clause 9.2.2. */
    private void receive(CallControlMessage message) {
        if (message instanceof CallControlMessage.Connect connect) {
            media.send(new Acknowledgement(connect(connect)));
        } else if (message instanceof CallControlMessage.Disconnect disconnect) {
            media.send(new Acknowledgement(Acknowledgement.ACCEPTED));
            Call call = current;
            boolean forThisCall = call != null
                    && call.session()
                            .map(own -> own.toString().equals(disconnect.session()))
                            .orElse(disconnect.warning().isPresent() || successor != null);
            if (call != null && forThisCall) {
                call.settle(withWarning(SipResponse.of(480), disconnect.warning()));
                endCall(call, disconnect.warning().orElse("disconnected"));
            }
        }
    }

    private int connect(CallControlMessage.Connect connect) {
        boolean invited = connect.invitingUser().isPresent();
        if (current != null
                && successor != null
                && !invited
                && current.session()
                        .filter(own -> !own.toString().equals(connect.session()))
                        .isPresent()) {
            // The Disconnect of the earlier call has been lost.
            endCall(current, "replaced");
        }
        Call call = current;
        if (call != null && call.session().isPresent()) {
            boolean repeated = call.session().get().toString().equals(connect.session());
            return repeated ? Acknowledgement.ACCEPTED : Acknowledgement.BUSY;
        }
        if (invited == (call != null)) {
            return invited ? Acknowledgement.BUSY : Acknowledgement.NOT_ACCEPTED;
        }
        if (call == null) {
            return admit(connect);
        }
        start(call, connect);
        return Acknowledgement.ACCEPTED;
    }

    private int admit(CallControlMessage.Connect connect) {
        CallTarget target = connect.group()
                .<CallTarget>map(GroupId::new)
                .orElseGet(() -> new McpttId(connect.invitingUser().orElseThrow()));
        Optional<CallKey> key = connect.keyMessage().flatMap(message -> radio.openKey(message, target));
        if (connect.keyMessage().isPresent() && key.isEmpty()) {
            return Acknowledgement.KEY_MESSAGE_NOT_AUTHENTIC;
        }
        Call call = new ByRefer(target, connect.type()).call;
        call.protectWith(key);
        current = call;
        start(call, connect);
        radio.announce(call);
        return Acknowledgement.ACCEPTED;
    }

    private void start(Call call, CallControlMessage.Connect connect) {
        SipResponse ok = withWarning(
                SipResponse.of(200).with("Contact", Address.of(SipUri.parse(connect.session()))), connect.warning());
        call.identifiedBy(ok);
        call.settle(ok);
    }

    private SipResponse withWarning(SipResponse response, Optional<String> warning) {
        return warning.map(text -> response.withWarning(
                        radio.fleet.settings.participating().host(), text))
                .orElse(response);
    }

    private void endCall(Call call, String why) {
        if (call.equals(current)) {
            current = successor;
            media.button.abandon();
        }
        if (call.equals(successor) || Objects.equals(current, successor)) {
            successor = null;
        }
        call.finish(why);
    }

    private void handle(Event event) {
        if (event instanceof Event.Response answered && answered.initial()) {
            Speech.in(answered.response()).ifPresent(media::connect);
            RadioAgent.settle(established, answered.response());
        } else if (event instanceof Event.LegEnded end) {
            finish(end.why());
        } else {
            changes.handle(event);
        }
    }

    private void finish(String why) {
        Optional.ofNullable(successor).ifPresent(call -> endCall(call, why));
        Optional.ofNullable(current).ifPresent(call -> endCall(call, why));
        changes.abandon();
        media.close();
        RadioAgent.settle(established, SipResponse.of(487));
        ended.complete(why);
    }
}
