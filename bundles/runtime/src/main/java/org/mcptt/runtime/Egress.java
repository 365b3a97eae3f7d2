package org.mcptt.runtime;

import java.util.Optional;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.dialog.Hop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends messages: in memory and unserialised to a function on this server, and otherwise to the wire. */
final class Egress {
    /** The sender of what no cell sends. */
    static final Key NOBODY = new Key(Role.PARTICIPATING, "");

    private static final Logger LOG = LoggerFactory.getLogger(Egress.class);

    private final Engine engine;
    private final Services services;
    private final Ingress ingress;

    Egress(Engine engine, Ingress ingress) {
        this.engine = engine;
        this.services = engine.services;
        this.ingress = ingress;
    }

    void send(Key sender, Hop hop, SipRequest request) {
        if (hop.local()) {
            ingress.localRequest(sender, hop, request);
            return;
        }
        Runnable fail = () ->
                ingress.onResponse(SipResponse.of(503).with(request.headers().only("From", "To", "Call-ID", "CSeq")));
        encoded(request)
                .ifPresentOrElse(
                        body -> services.transport.whenPresent(
                                transport -> transport.send(hop.transaction(), request.withBody(body)), fail),
                        fail);
    }

    /** Every response passes here once, with the key that made it and the context that it was made in, where there are such. */
    SipResponse complete(
            Hop hop,
            SipRequest request,
            SipResponse given,
            Optional<Key> key,
            Optional<? extends EventContext> context) {
        SipResponse response = hop.local() ? given : engine.settings().isc().complete(request, given);
        if (response.isFinal() && !engine.witnesses.all.isEmpty()) {
            Observer.Answer answer = new Observer.Answer(
                    hop.kind(),
                    hop.local(),
                    key.filter(own -> own.role() == Role.PARTICIPATING).map(Key::id),
                    request,
                    response,
                    context.filter(made -> !response.isSuccess()).flatMap(made -> made.because(key)),
                    hop.received(),
                    engine.scheduler.now());
            engine.witnesses.tell(observer -> observer.answered(answer));
        }
        return response;
    }

    void cancel(Key sender, Hop hop, SipRequest invite) {
        if (hop.local()) {
            ingress.localCancel(sender, hop, invite);
        } else {
            services.transport.peek().ifPresent(transport -> transport.cancel(hop.transaction()));
        }
    }

    void respond(Key sender, Hop hop, SipResponse response) {
        if (hop.local()) {
            ingress.localResponse(sender, response);
            return;
        }
        SipResponse sendable = encoded(response)
                .map(response::withBody)
                .orElseGet(() -> SipResponse.of(500).with(response.headers().only("From", "To", "Call-ID", "CSeq")));
        services.transport.whenPresent(transport -> transport.respond(hop.transaction(), sendable), () -> {});
    }

    private Optional<Body> encoded(SipMessage message) {
        try {
            return message.body().isEmpty()
                    ? Optional.of(Body.EMPTY)
                    : services.codec.peek().map(codec -> Body.of(codec.encode(message.body())));
        } catch (RuntimeException unwritable) {
            LOG.error("A body could not be encoded", unwritable);
            return Optional.empty();
        }
    }
}
