package org.mcptt.runtime.dispatch;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.api.cluster.ReturnPaths;
import org.mcptt.api.id.LegId;
import org.mcptt.api.load.Pressure;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.api.transport.SipListener;
import org.mcptt.runtime.cell.Output;
import org.mcptt.runtime.context.Environment;
import org.mcptt.runtime.mailbox.Mailboxes;
import org.mcptt.runtime.state.Key;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.dialog.UserAgent;
import org.mcptt.toolkit.mcptt.RequestPriority;

/**
 * Finds where each message belongs: an initial request by the routes, any other by our tag in it. Messages of one
 * Call-ID from the wire keep their order, and so do the messages of one local sender.
 */
public final class Ingress implements SipListener, Pressure, ReturnPaths {
    private final Egress egress;
    private final Map<String, TransportSuccession.OpenRequest> returnPaths = new ConcurrentHashMap<>();

    /** The mailbox in which the messages from one cell to others are classified, in order. */
    private record Outbox(Key sender) {}

    private final Environment environment;
    private final Mailboxes mailboxes;
    private final Screening screening;
    private final Deliveries deliveries;
    private final PartnerProbes probes;

    public Ingress(
            Environment environment,
            Mailboxes mailboxes,
            Screening screening,
            Deliveries deliveries,
            PartnerProbes probes) {
        this.environment = environment;
        this.mailboxes = mailboxes;
        this.screening = screening;
        this.deliveries = deliveries;
        this.probes = probes;
        egress = screening.egress;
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
                Optional.of(new Screening.Source(source, trusted)),
                Optional.empty());
    }

    private Hop arrival(String transaction) {
        return new Hop(
                transaction,
                false,
                Hop.UNCLASSIFIED,
                environment.scheduler().now(),
                egress.peers()
                        .map(cluster ->
                                new Hop.Gate(cluster.self(), Optional.ofNullable(returnPaths.remove(transaction)))));
    }

    @Override
    public boolean wantsReturnPaths() {
        return egress.peers().isPresent();
    }

    @Override
    public void expect(TransportSuccession.OpenRequest invite) {
        returnPaths.put(invite.transaction(), invite);
    }

    @Override
    public boolean admits(InetAddress source) {
        return environment.settings().partners().sendsFrom(source);
    }

    @Override
    public boolean refusesNewWork(Duration waited) {
        return screening.admission.refuses(waited);
    }

    @Override
    public void onCancel(String transaction, SipRequest invite) {
        mailboxes.post(invite.callId(), () -> cancel(transaction, invite, Optional.empty()));
    }

    @Override
    public void onResponse(SipResponse response) {
        if (!probes.takes(response)) {
            mailboxes.post(response.callId(), () -> answer(screening.screened(response), false, Optional.empty()));
        }
    }

    void local(Key sender, Output output, Optional<DeliveryTerms> terms) {
        Outbox outbox = new Outbox(sender);
        String transaction = output.hop().transaction();
        if (output instanceof Output.Request request) {
            receive(
                    outbox,
                    new Hop(
                            transaction,
                            true,
                            Hop.UNCLASSIFIED,
                            environment.scheduler().now(),
                            Optional.empty()),
                    request.request(),
                    Optional.empty(),
                    terms);
        } else if (output instanceof Output.Cancel cancel) {
            mailboxes.post(outbox, () -> cancel(transaction, cancel.invite(), terms));
        } else if (output instanceof Output.Response response) {
            mailboxes.post(outbox, () -> answer(response.response(), true, terms));
        }
    }

    private void receive(
            Object mailbox,
            Hop hop,
            SipRequest request,
            Optional<Screening.Source> source,
            Optional<DeliveryTerms> terms) {
        Runnable done = terms.map(DeliveryTerms::done).orElse(() -> {});
        Runnable work = () ->
                screening.admitOrAnswer(hop, request, source).ifPresentOrElse(inbound -> send(inbound, terms), done);
        mailboxes.post(
                mailbox,
                RequestPriority.endsSomething(request)
                        ? work::run
                        : Mailboxes.sheddable(work, () -> {
                            deliveries.refuseAsBusy(hop, request);
                            done.run();
                        }),
                hop.local() ? RequestPriority.isUrgent(request) : RequestPriority.looksUrgent(request));
    }

    private void cancel(String transaction, SipRequest invite, Optional<DeliveryTerms> terms) {
        send(
                new Inbound.Cancel(
                        egress.peers()
                                .map(cluster -> cluster.legOfInvite(transaction))
                                .orElseGet(() -> new LegId(transaction)),
                        invite),
                terms);
    }

    private void answer(SipResponse response, boolean local, Optional<DeliveryTerms> terms) {
        send(new Inbound.Response(UserAgent.legOf(response).orElse(new LegId("")), local, response), terms);
    }

    private void send(Inbound inbound, Optional<DeliveryTerms> terms) {
        egress.peers()
                .ifPresentOrElse(
                        cluster -> cluster.send(inbound, terms),
                        () -> deliveries.deliver(inbound, Optional.empty(), () -> true));
    }
}
