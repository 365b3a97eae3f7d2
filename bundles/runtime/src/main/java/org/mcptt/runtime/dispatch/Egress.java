package org.mcptt.runtime.dispatch;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.runtime.cell.Output;
import org.mcptt.runtime.cell.Transmitter;
import org.mcptt.runtime.config.LiveSettings;
import org.mcptt.runtime.context.EventContext;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.service.Services;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.Shards;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.mcptt.Tokens;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends messages: in memory and unserialised to a procedure on this server, and otherwise to the wire. */
public final class Egress implements Transmitter {
    /** Stands as the sender of messages that come from no cell, such as probes. */
    static final Key NOBODY = Key.of(SharedSlice.USERS, "");

    private static final Logger LOG = LoggerFactory.getLogger(Egress.class);

    private static final CompletableFuture<?> SENT = CompletableFuture.completedFuture(true);

    private final Scheduler scheduler;
    private final LiveSettings settings;
    private final Services services;
    private final Supplier<Ingress> ingress;

    private volatile Optional<Peers> peers = Optional.empty();

    public Egress(Scheduler scheduler, LiveSettings settings, Services services, Supplier<Ingress> ingress) {
        this.scheduler = scheduler;
        this.settings = settings;
        this.services = services;
        this.ingress = ingress;
    }

    /** It may be called only before any message has come. */
    public void join(Peers cluster) {
        peers = Optional.of(cluster);
    }

    Optional<Peers> peers() {
        return peers;
    }

    @Override
    public Hop newHop(boolean local) {
        return new Hop(Tokens.next(), local)
                .through(
                        peers.filter(cluster -> !local).map(cluster -> new Hop.Gate(cluster.self(), Optional.empty())));
    }

    /** Whether a transaction belongs to this server's own transport. */
    boolean isOwn(Hop hop) {
        return farGate(hop).isEmpty();
    }

    @Override
    public void emit(Key sender, Output output) {
        emit(sender, output, Optional.empty());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Only the callbacks are needed, not the futures that they return.
    public void emit(Key sender, Output output, Optional<DeliveryTerms> terms) {
        Hop hop = output.hop();
        if (hop.local()) {
            ingress.get().local(sender, output, terms);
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
        Runnable fail = () -> ingress.get()
                .onResponse(SipResponse.of(503).with(request.headers().only("From", "To", "Call-ID", "CSeq")));
        encoded(request)
                .ifPresentOrElse(
                        body -> services.transport.whenPresent(
                                transport -> transport.send(hop.transaction(), request.withBody(body)), fail),
                        fail);
    }

    @Override
    public SipResponse complete(
            Hop hop,
            SipRequest request,
            SipResponse given,
            Optional<Key> key,
            Optional<? extends EventContext> context) {
        SipResponse response = hop.local() ? given : settings.get().isc().complete(request, given);
        if (response.isFinal() && !services.observers.all.isEmpty()) {
            Observer.Answer answer = new Observer.Answer(
                    hop.kind(),
                    hop.local(),
                    key.filter(own -> own.isIn(SharedSlice.USERS)).map(Key::id),
                    request,
                    response,
                    context.filter(made -> !response.isSuccess()).flatMap(made -> made.because(key)),
                    hop.received(),
                    scheduler.now());
            services.observers.tell(observer -> observer.answered(answer));
        }
        return response;
    }

    /** The member that has a transaction, if that is another. */
    private Optional<Hop.Gate> farGate(Hop hop) {
        return hop.gate()
                .filter(gate -> !gate.member().equals(peers.orElseThrow().self()));
    }

    private CompletableFuture<?> cancel(Hop hop) {
        Optional<Hop.Gate> far = farGate(hop);
        if (far.isPresent()) {
            return peers.orElseThrow().cancel(far.get(), hop.transaction());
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
            return peers.orElseThrow().respond(far.get(), transaction, sendable);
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
