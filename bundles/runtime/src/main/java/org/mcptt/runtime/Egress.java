package org.mcptt.runtime;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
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

    private static final CompletableFuture<?> SENT = CompletableFuture.completedFuture(true);

    private final Engine engine;
    private final Services services;
    private final Ingress ingress;

    Egress(Engine engine, Ingress ingress) {
        this.engine = engine;
        this.services = engine.services;
        this.ingress = ingress;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback is all that matters.
    void emit(Key sender, Output output, Optional<Consignment> terms) {
        Hop hop = output.hop();
        if (hop.local()) {
            ingress.local(sender, output, terms);
            return;
        }
        CompletableFuture<?> handedOver = SENT;
        if (output instanceof Output.Request request) {
            send(hop, request.request());
        } else if (output instanceof Output.Response response) {
            handedOver = respond(hop, response.response());
        } else {
            handedOver = cancel(hop);
        }
        if (terms.isPresent()) {
            handedOver.thenRun(terms.get().done());
        }
    }

    void reply(Hop hop, SipRequest request, SipResponse response) {
        reply(hop, request, response, Optional.empty(), Optional.empty());
    }

    /** Answers a request that has reached no dialog. */
    void reply(Hop hop, SipRequest request, SipResponse response, Optional<Key> key, Optional<EventContext> context) {
        if (!request.is("ACK")) {
            emit(
                    NOBODY,
                    new Output.Response(
                            hop, complete(hop, request, response.answering(request, hop.transaction()), key, context)),
                    Optional.empty());
        }
    }

    void send(Hop hop, SipRequest request) {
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

    /** The member that has a transaction, if that is another. */
    private Optional<Hop.Gate> farGate(Hop hop) {
        return hop.gate()
                .filter(gate ->
                        !gate.member().equals(engine.node().orElseThrow().view().self()));
    }

    private CompletableFuture<?> cancel(Hop hop) {
        Optional<Hop.Gate> far = farGate(hop);
        if (far.isPresent()) {
            return engine.node()
                    .orElseThrow()
                    .courier
                    .toMember(hop.transaction(), far.get().member(), new Note.Withdraw(hop.transaction()));
        }
        services.transport.peek().ifPresent(transport -> transport.cancel(hop.transaction()));
        return SENT;
    }

    private CompletableFuture<?> respond(Hop hop, SipResponse response) {
        SipResponse sendable = encoded(response)
                .map(response::withBody)
                .orElseGet(() -> SipResponse.of(500).with(response.headers().only("From", "To", "Call-ID", "CSeq")));
        String transaction = hop.gate().isEmpty() ? hop.transaction() : Shards.unmarked(hop.transaction());
        Optional<Hop.Gate> far = farGate(hop);
        if (far.isPresent()) {
            return engine.node().orElseThrow().forwarding.respond(far.get(), transaction, sendable);
        }
        services.transport.whenPresent(transport -> transport.respond(transaction, sendable), () -> {});
        return SENT;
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
