package org.mcptt.runtime;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.api.cluster.ReturnPaths;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.load.Pressure;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.api.transport.SipListener;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.dialog.UserAgent;

/**
 * Finds where each message belongs: an initial request by the routes, any other by our tag in it. Messages of one
 * Call-ID from the wire keep their order, and so do the messages of one local sender.
 */
final class Ingress implements SipListener, Pressure, ReturnPaths {
    private final Engine engine;
    private final MediaHosts mediaHosts;
    private final Map<String, TransportSuccession.OpenRequest> returnPaths = new ConcurrentHashMap<>();

    /** The mailbox for what one cell sends to others. */
    private record Outbox(Key sender) {}

    /** Where a request came from on the wire. */
    private record Source(InetAddress address, boolean trusted) {}

    Ingress(Engine engine) {
        this.engine = engine;
        mediaHosts = new MediaHosts(engine.scheduler);
    }

    @Override
    public void onRequest(String transaction, SipRequest request) {
        receive(request.callId(), arrival(transaction), request, Optional.empty(), Optional.empty());
    }

    @Override
    public void onRequest(String transaction, SipRequest request, InetAddress source, boolean trusted) {
        receive(
                request.callId(),
                arrival(transaction),
                request,
                Optional.of(new Source(source, trusted)),
                Optional.empty());
    }

    private Hop arrival(String transaction) {
        return new Hop(
                transaction,
                false,
                Hop.UNCLASSIFIED,
                engine.scheduler.now(),
                engine.node()
                        .map(node -> new Hop.Gate(
                                node.view().self(), Optional.ofNullable(returnPaths.remove(transaction)))));
    }

    @Override
    public boolean wantsReturnPaths() {
        return engine.node().isPresent();
    }

    @Override
    public void expect(TransportSuccession.OpenRequest invite) {
        returnPaths.put(invite.transaction(), invite);
    }

    @Override
    public boolean admits(InetAddress source) {
        return engine.partners().sendsFrom(source);
    }

    @Override
    public boolean refusesNewWork(Duration waited) {
        return engine.overload.refuses(waited);
    }

    @Override
    public void onCancel(String transaction, SipRequest invite) {
        engine.mailboxes.post(invite.callId(), () -> cancel(transaction, invite, Optional.empty()));
    }

    @Override
    public void onResponse(SipResponse response) {
        if (!engine.probes.takes(response)) {
            engine.mailboxes.post(response.callId(), () -> answer(screened(response), false, Optional.empty()));
        }
    }

    void local(Key sender, Output output, Optional<Consignment> terms) {
        Outbox outbox = new Outbox(sender);
        String transaction = output.hop().transaction();
        if (output instanceof Output.Request request) {
            receive(
                    outbox,
                    new Hop(transaction, true, Hop.UNCLASSIFIED, engine.scheduler.now(), Optional.empty()),
                    request.request(),
                    Optional.empty(),
                    terms);
        } else if (output instanceof Output.Cancel cancel) {
            engine.mailboxes.post(outbox, () -> cancel(transaction, cancel.invite(), terms));
        } else if (output instanceof Output.Response response) {
            engine.mailboxes.post(outbox, () -> answer(response.response(), true, terms));
        }
    }

    private void receive(
            Object mailbox, Hop hop, SipRequest request, Optional<Source> source, Optional<Consignment> terms) {
        Runnable done = terms.map(Consignment::done).orElse(() -> {});
        Runnable work = () -> letterFor(hop, request, source).ifPresentOrElse(letter -> send(letter, terms), done);
        engine.mailboxes.post(
                mailbox,
                Deliveries.endsSomething(request)
                        ? work::run
                        : Mailboxes.sheddable(work, () -> {
                            engine.deliveries.refuseAsBusy(hop, request);
                            done.run();
                        }),
                hop.local() ? Claims.isUrgent(request) : Claims.looksUrgent(request));
    }

    /** Nothing if the request has been answered. */
    private Optional<Letter> letterFor(Hop hop, SipRequest request, Optional<Source> source) {
        EventContext context = new EventContext(engine);
        try {
            return dispatch(hop, hop.local() ? request : screened(request), source, context);
        } catch (NotYetException waiting) {
            throw waiting;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError failure) {
            LogContext.enter(Optional.of(request.callId()), SessionIdentity.in(request.uri()));
            try {
                engine.egress.reply(
                        hop.as(context.kind),
                        request,
                        Failures.toResponse(failure, request, context),
                        Optional.empty(),
                        Optional.of(context));
            } finally {
                LogContext.leave();
            }
            return Optional.empty();
        }
    }

    private SipRequest screened(SipRequest given) {
        SipRequest request = Screen.request(given, engine.services.codec.require());
        return request.withBody(mediaHosts.resolved(request.body()));
    }

    private SipResponse screened(SipResponse given) {
        SipResponse response = Screen.response(given, engine.services.codec.require());
        return response.withBody(mediaHosts.resolved(response.body()));
    }

    private Optional<Letter> dispatch(Hop hop, SipRequest request, Optional<Source> source, EventContext context) {
        Optional<LegId> leg = UserAgent.legOf(request);
        if (leg.isEmpty() && request.is("OPTIONS")) {
            engine.egress.reply(
                    hop.as("options"), request, Screen.capabilities(engine.isReady(), engine.services.codec.require()));
            return Optional.empty();
        }
        engine.node().filter(node -> !hop.local()).flatMap(Node::refusal).ifPresent(why -> {
            throw new Refusal(SipResponse.of(503), why);
        });
        if (leg.isPresent()) {
            return Optional.of(new Letter.InDialog(leg.get(), hop.as("in-dialog/" + request.method()), request));
        }
        if (hop.local()) {
            return Optional.of(route(hop, request, Origin.LOCAL, Optional.empty(), context));
        }
        Optional<Partner> partner = source.flatMap(from -> engine.partners().senderOf(request, from.address()));
        if (partner.isEmpty() && !source.map(Source::trusted).orElse(true)) {
            throw new Refusal(403, "a partner must assert one of its service identities");
        }
        engine.drain.screen(request);
        if (isOrdinaryNewWork(request) && engine.overload.refuses(Duration.ZERO)) {
            engine.egress.reply(hop, request, Failures.busy(engine.settings()));
            return Optional.empty();
        }
        return Optional.of(
                partner.isPresent()
                        ? route(hop, request, Origin.PARTNER, partner, context)
                        : route(hop, engine.settings().isc().fromServedUser(request), Origin.CORE, partner, context));
    }

    private static boolean isOrdinaryNewWork(SipRequest request) {
        return !Claims.isUrgent(request) && (!request.is("REFER") || Claims.asksForCall(request));
    }

    private Letter route(Hop hop, SipRequest request, Origin origin, Optional<Partner> partner, EventContext context) {
        Destination to = Destination.of(request, origin, partner, context);
        Hop named = engine.node()
                .map(node ->
                        hop.named(node.forwarding.legFor(hop, request, to.key()).tag()))
                .orElse(hop);
        return new Letter.Initial(
                to.key(), to.kind(), origin, partner.map(Partner::name), named.as(context.kind), request);
    }

    private void cancel(String transaction, SipRequest invite, Optional<Consignment> terms) {
        send(
                new Letter.Cancel(
                        engine.node()
                                .map(node -> node.forwarding.legOfInvite(transaction))
                                .orElseGet(() -> new LegId(transaction)),
                        invite),
                terms);
    }

    private void answer(SipResponse response, boolean local, Optional<Consignment> terms) {
        send(new Letter.Response(UserAgent.legOf(response).orElse(new LegId("")), local, response), terms);
    }

    private void send(Letter letter, Optional<Consignment> terms) {
        engine.node()
                .ifPresentOrElse(
                        node -> node.forwarding.send(letter, terms),
                        () -> engine.deliveries.deliver(letter, Optional.empty(), () -> true));
    }
}
