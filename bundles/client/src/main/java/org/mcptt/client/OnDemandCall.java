package org.mcptt.client;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.CallTarget;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.sdp.Speech;

/** A call in a dialog of its own (TS 24.379 clauses 10.1.1.2.1, 10.1.2.2.1 and 11.1.1.2.1). */
final class OnDemandCall implements Signalling {
    final Call call;

    private final Radio radio;
    private final RadioAgent agent;
    private final CallOptions options;
    private final RadioMedia media;
    private final SessionChanges changes;
    private @Nullable RequestId unanswered;
    private @Nullable LegId leg;

    OnDemandCall(Radio radio, CallTarget target, SessionType type) {
        this.radio = radio;
        this.agent = radio.agent;
        this.options = radio.options();
        this.media = new RadioMedia(radio.fleet);
        this.call = new Call(radio, target, type, media, this);
        this.changes = new SessionChanges(radio, media, call::told);
        media.listener = call::hear;
    }

    void dial(SipUri to, Dialling dialling) {
        Sdp ours = changes.next(dialling.offer(options.offer(media.local)));
        call.protectWith(dialling.key().map(MikeySakke.Sealed::key));
        Body body = dialling.target() instanceof McpttId callee
                ? Body.of(ours, dialling.info(), new ResourceList(List.of(callee.uri())))
                : Body.of(ours, dialling.info());
        leg = agent.open(radio.request("INVITE", to).with(dialling.headers()).withBody(body), this::handle);
    }

    void ring(RequestId id, SipRequest invite, boolean automatic) {
        call.invitedBy(invite);
        unanswered = id;
        leg = id.leg();
        agent.handle(id.leg(), this::handle);
        if (!automatic) {
            agent.dialogs.respond(
                    id, SipResponse.of(180).with("Contact", radio.contact()).with(options.headers()));
        }
    }

    @Override
    public void accept() {
        RequestId id = unanswered;
        unanswered = null;
        if (id != null) {
            SipResponse ok = SipResponse.of(200)
                    .with("Contact", radio.contact())
                    .with(options.headers())
                    .withBody(Body.of(
                            changes.answer(call.invitation().flatMap(Speech::in).orElseThrow())));
            agent.dialogs.respond(id, ok);
            call.settle(ok);
        }
    }

    @Override
    public void decline() {
        if (unanswered != null) {
            agent.dialogs.respond(unanswered, radio.refusal(480, "110 user declined the call invitation"));
            finish("declined");
        }
    }

    @Override
    public void leave() {
        if (leg != null) {
            agent.dialogs.end(leg);
        }
        finish("left");
    }

    @Override
    public void indicate(McpttInfo indications, CompletableFuture<SipResponse> outcome) {
        changes.indicate(requireNonNull(leg), indications, outcome);
    }

    private void handle(Event event) {
        if (event instanceof Event.Response answered && answered.initial()) {
            SipResponse response = answered.response();
            if (response.isSuccess()) {
                call.identifiedBy(response);
                Speech.in(response).ifPresentOrElse(media::connect, this::leave);
            }
            call.settle(response);
        } else if (event instanceof Event.LegEnded end) {
            finish(end.why());
        } else {
            changes.handle(event);
        }
    }

    private void finish(String why) {
        unanswered = null;
        changes.abandon();
        media.close();
        call.finish(why);
    }
}
