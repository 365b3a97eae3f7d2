package org.mcptt.runtime;

import java.time.Duration;
import org.mcptt.api.load.Pressure;

import java.net.InetAddress;
import java.util.Optional;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.transport.SipListener;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.dialog.UserAgent;
import org.mcptt.toolkit.mcptt.Tokens;

/**
 * Takes each message to its cell: an initial request by the routes, any other by our tag in it. Messages of one
 * Call-ID from the wire keep their order, and so do the messages of one local sender.
 */
final class Ingress implements SipListener, Pressure {
    private final Engine engine;
    private final Cells cells;

    /** The mailbox for what one cell sends to others. */
    private record Outbox(Key sender) {}

    /** Where a request came from on the wire. */
    private record Source(InetAddress address, boolean trusted) {}

    Ingress(Engine engine, Cells cells) {
        this.engine = engine;
        this.cells = cells;
    }

    @Override
    public void onRequest(String transaction, SipRequest request) {
        receive(request.callId(), new Hop(transaction, false), request, Optional.empty());
    }

    @Override
    public void onRequest(String transaction, SipRequest request, InetAddress source, boolean trusted) {
        receive(request.callId(), new Hop(transaction, false), request, Optional.of(new Source(source, trusted)));
    }

    @Override
    public boolean admits(InetAddress source) {
        return engine.partners().sendsFrom(source);
    }

    @Override public boolean refusesNewWork(Duration waited) { return engine.overload.refuses(waited); }

@Override public void onCancel(String transaction, SipRequest invite) {
        engine.mailboxes.post(invite.callId(), () -> cancel(transaction, invite));
    }

    @Override
    public void onResponse(SipResponse response) {
        if (engine.probes.takes(response)) {
            return;
        }
        engine.mailboxes.post(
                response.callId(), () -> deliver(Screen.response(response, engine.services.codec.require()), false));
    }

    void localRequest(Key sender, Hop hop, SipRequest request) {
        receive(new Outbox(sender), hop, request, Optional.empty());
    }

    void localCancel(Key sender, Hop hop, SipRequest invite) {
        engine.mailboxes.post(new Outbox(sender), () -> cancel(hop.transaction(), invite));
    }

    void localResponse(Key sender, SipResponse response) {
        engine.mailboxes.post(new Outbox(sender), () -> deliver(response, true));
    }

    private void receive(Object mailbox, Hop given, SipRequest request, Optional<Source> source) {
        Hop hop = new Hop(given.transaction(), given.local(), Hop.UNCLASSIFIED, engine.scheduler.now());
        Runnable work = () -> {
            EventContext context = new EventContext(engine);
            try {
                dispatch(
                        hop,
                        hop.local() ? request : Screen.request(request, engine.services.codec.require()),
                        source,
                        context);
            } catch (NotYetException waiting) {
                throw waiting;
            } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError failure) {
                LogContext.enter(Optional.of(request.callId()), SessionIdentity.in(request.uri()));
                try {
                    reply(
                            hop.as(context.kind),
                            request,
                            Failures.toResponse(failure, request, context),
                            Optional.empty(),
                            Optional.of(context));
                } finally {
                    LogContext.leave();
                }
            }
        };
        engine.mailboxes.post(
                mailbox,
                endsSomething(request) ? work::run : Mailboxes.sheddable(work, () -> refuseAsBusy(hop, request)), hop.local() ? Claims.isUrgent(request) : Claims.looksUrgent(request)); }

private static boolean endsSomething(SipRequest request) {
        return request.is("BYE") || request.is("ACK");
    }

    private void dispatch(Hop hop, SipRequest request, Optional<Source> source, EventContext context) {
        Optional<LegId> leg = UserAgent.legOf(request);
        if (leg.isPresent()) {
            continueDialog(leg.get(), hop.as("in-dialog/" + request.method()), request);
        } else if (request.is("OPTIONS")) {
            reply(hop.as("options"), request, Screen.capabilities(engine.isReady(), engine.services.codec.require()));
        } else if (hop.local()) {
            route(hop, request, Origin.LOCAL, Optional.empty(), context);
        } else {
            Optional<Partner> partner = source.flatMap(from -> engine.partners().senderOf(request, from.address()));
            if (partner.isEmpty() && !source.map(Source::trusted).orElse(true)) {
                throw new Refusal(403, "a partner must assert one of its service identities");
            }
            engine.drain.screen(request);
if (!Claims.isUrgent(request) && !(request.is("REFER") && !Claims.asksForCall(request)) && engine.overload.refuses(Duration.ZERO)) { reply(hop, request, Failures.busy(engine.settings())); return; }
            route(
                    hop,
                    partner.isPresent() ? request : engine.settings().isc().fromServedUser(request),
                    partner.isPresent() ? Origin.PARTNER : Origin.CORE,
                    partner,
                    context);
        }
    }

    private void continueDialog(LegId leg, Hop hop, SipRequest request) {
        Key owner = cells.ownerOf(leg).orElse(null);
        if (owner == null) {
            reply(hop, request, SipResponse.of(481));
        } else if (endsSomething(request)) {
            cells.post(owner, cell -> cell.dialogs.onRequest(hop, request));
        } else {
            cells.offer(owner, Claims.isUrgent(request), cell -> {
                        if (hop.local() || cell.partnerLegs.containsKey(leg) || isWithinRate(cell, hop, request)) {
                            cell.dialogs.onRequest(hop, request);
                        }
                    },
                    () -> refuseAsBusy(hop, request));
        }
    }

    private boolean isWithinRate(Cell cell, Hop hop, SipRequest request) {
        boolean within = cell.admits(request);
        if (!within) {
            reply(hop, request, Failures.tooFast(engine.settings()), Optional.of(cell.key), Optional.empty());
        }
        return within;
    }

    private void route(
            Hop arrival, SipRequest request, Origin origin, Optional<Partner> partner, EventContext context) {
        Destination to = Destination.of(request, origin, partner, context);
        Hop hop = arrival.as(context.kind);
        LegId leg = new LegId(hop.transaction());
        // The leg is known from here on, so that a CANCEL right behind the request finds it.
        cells.own(leg, to.key());
        cells.offer(to.key(), Claims.isUrgent(request), cell -> {
                    if (origin == Origin.CORE && !isWithinRate(cell, hop, request)) {
                        cells.disown(leg);
                        return;
                    }
                    cell.dialogs.onInitialRequest(hop, request).ifPresent(id -> {
                        partner.ifPresent(sender -> cell.partnerLegs.put(leg, sender.name()));
                        cell.deliver(new Event.InitialRequest(id, to.kind(), request));
                    });
                },
                () -> {
                    cells.disown(leg);
                    refuseAsBusy(hop, request);
                });
    }

    private void cancel(String transaction, SipRequest invite) {
        cells.ownerOf(new LegId(transaction))
                .ifPresent(owner -> cells.post(owner, cell -> cell.dialogs.onCancel(transaction, invite)));
    }

    private void deliver(SipResponse response, boolean local) {
        UserAgent.legOf(response)
                .flatMap(cells::ownerOf)
                .ifPresentOrElse(
                        owner -> cells.post(owner, cell -> cell.dialogs.onResponse(response, local)),
                        () -> UserAgent.hangUpOn(
                                response,
                                Tokens::next,
                                (token, request) -> engine.egress.send(Egress.NOBODY, new Hop(token, local), request)));
    }

    /** A mailbox sheds work while it holds its own lock, so the answer is sent from elsewhere. */
    private void refuseAsBusy(Hop hop, SipRequest request) {
        engine.scheduler.execute(() -> reply(hop, request, Failures.busy(engine.settings())));
    }

    private void reply(Hop hop, SipRequest request, SipResponse response) {
        reply(hop, request, response, Optional.empty(), Optional.empty());
    }

    private void reply(
            Hop hop, SipRequest request, SipResponse response, Optional<Key> key, Optional<EventContext> context) {
        if (!request.is("ACK")) {
            engine.egress.respond(
                    Egress.NOBODY,
                    hop,
                    engine.egress.complete(hop, request, response.answering(request, hop.transaction()), key, context));
        }
    }
}
