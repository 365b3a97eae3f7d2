package org.mcptt.transport.transaction;

import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import gov.nist.javax.sip.stack.SIPTransaction;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.text.ParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sip.TransactionState;
import org.mcptt.api.cluster.ReturnPaths;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.api.transport.SipListener;
import org.mcptt.toolkit.mcptt.Tokens;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.transport.message.WireMessage;
import org.mcptt.transport.socket.Endpoint;
import org.mcptt.transport.socket.Flow;
import org.mcptt.transport.socket.MessageWriter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Received requests (RFC 3261 clause 17.2), until their final response. {@link RetainedTransactions} keeps them after
 * that.
 */
public final class ServerTransactions {
    private static final Logger LOG = LoggerFactory.getLogger(ServerTransactions.class);

    private static final int MAX_UNANSWERED = 100_000;
    private static final Set<String> DIALOG_METHODS = Set.of("INVITE", "SUBSCRIBE", "REFER");

    /** A request, from its arrival to its final response. */
    private static final class Incoming {
        final String token = Tokens.next();
        final SIPServerTransaction transaction;
        final SIPRequest parsed;
        final SipRequest request;
        final Flow flow;
        final String key;
        final String vias;

        Incoming(SIPRequest parsed, SipRequest request, Flow flow) {
            this.transaction = (SIPServerTransaction) parsed.getTransaction();
            this.parsed = parsed;
            this.request = request;
            this.flow = flow;
            key = RetainedTransactions.keyOf(parsed.getTransactionId(), request.method());
            vias = parsed.getViaHeaders().encode();
        }

        /**
         * What is the same in every copy that a proxy has made of a request that starts a dialog (RFC 3261 clause
         * 8.2.2.2).
         */
        Optional<String> origin() {
            boolean startsDialog = parsed.getToTag() == null && DIALOG_METHODS.contains(request.method());
            return startsDialog
                    ? Optional.of(request.callId()
                            + ' '
                            + parsed.getFromTag()
                            + ' '
                            + request.headers().required("CSeq"))
                    : Optional.empty();
        }

        RetainedTransactions.Entry retained() {
            return new RetainedTransactions.Entry(token, key, vias, flow);
        }
    }

    private final RetainedTransactions retained;

    private final Predicate<InetAddress> trusted;
    private final Supplier<Optional<SipListener>> listener;
    private final Map<String, Incoming> byToken = new HashMap<>();
    private final Map<String, Incoming> invitesByKey = new HashMap<>();

    /**
     * The transaction key for each origin (Call-ID, From tag and CSeq). A refusal removes the entry, so that a proxy
     * may try again.
     */
    private final ExpiringMap<String> origins;

    private boolean leaving;

    public ServerTransactions(
            EventLoop loop, Supplier<Optional<SipListener>> listener, Predicate<InetAddress> trusted) {
        this.trusted = trusted;
        retained = new RetainedTransactions(loop);
        origins = new ExpiringMap<>(loop, ExpiringMap.TRANSACTION_SECONDS);
        this.listener = listener;
    }

    public void receive(Flow arrival, WireMessage message, boolean admitted) {
        Optional<WireMessage.Fault> fault = admitted
                ? message.requestFault()
                : Optional.of(new WireMessage.Fault(403, "this source is not in sip.trusted"));
        Flow flow = message.fault == null
                ? markViaAndChooseFlow(arrival, message.parsed().getTopmostVia())
                : arrival;

        if (fault.isEmpty()) {
            serve(flow, message);
        } else if (!message.method().equals("ACK")
                && message.fields.first("Via").isPresent()) {
            flow.write(MessageWriter.refusal(
                    message.fields,
                    SipResponse.of(fault.get().status())
                            .withWarning(flow.getViaHost(), fault.get().text())));
        }
    }

    /** RFC 3261 clause 18.2 and RFC 3581. A response goes to the address that its request came from, never to maddr. */
    private static Flow markViaAndChooseFlow(Flow arrival, Via via) {
        try {
            boolean symmetric = via.hasParameter(Via.RPORT);
            via.removeParameter(Via.MADDR);
            via.removeParameter(Via.RECEIVED);
            if (symmetric || !Addresses.literal(via.getHost()).equals(Optional.of(arrival.peer.getAddress()))) {
                via.setReceived(Addresses.digits(arrival.peer.getAddress()));
            }
            if (symmetric) {
                via.setParameter(Via.RPORT, Integer.toString(arrival.peer.getPort()));
            }
            boolean toSource = (symmetric && !arrival.isReliable()) || via.getPort() > 65_535;
            return toSource
                    ? arrival
                    : arrival.at(
                            via.getHost(), via.getPort() > 0 ? via.getPort() : arrival.endpoint.getDefaultTargetPort());
        } catch (ParseException impossible) {
            throw new IllegalStateException("an address is not a Via parameter", impossible);
        }
    }

    private void serve(Flow flow, WireMessage message) {
        SIPRequest parsed = (SIPRequest) message.parsed();
        // While this transport is being replaced, UDP requests are dropped. The next one gets their retransmissions.
        if ((leaving && !flow.isReliable())
                || retained.resendIfRetransmitted(
                        RetainedTransactions.keyOf(parsed.getTransactionId(), message.method()), flow)) {
            return;
        }
        SIPTransactionStack stack = flow.getSIPStack();
        SIPTransaction known = stack.findTransaction(parsed.getTransactionId(), true);
        if (message.method().equals("ACK")
                && (known == null || known.getInternalState() != TransactionState._COMPLETED)) {
            if (known == null || known.getInternalState() != TransactionState._CONFIRMED) {
                listener.get().ifPresent(taker -> handOver(taker, Tokens.next(), message.toRequest(), flow));
            }
            return;
        }

        parsed.setApplicationData(message);
        if (stack.newSIPServerRequest(parsed, flow) instanceof SIPServerTransaction transaction) {
            try {
                transaction.processRequest(parsed, flow);
            } finally {
                transaction.releaseSem();
            }
        }
    }

    /** Takes a request that JAIN-SIP found to be no retransmission. */
    public void begin(SIPRequest parsed) {
        if (parsed.getTransaction() == null) {
            return;
        }
        Flow flow = (Flow) parsed.getMessageChannel();
        Incoming incoming = new Incoming(parsed, ((WireMessage) parsed.getApplicationData()).toRequest(), flow);
        // Some senders change to TCP without changing their Via. JAIN-SIP would answer by the transport in the Via.
        parsed.getTopmostVia().getSentProtocol().setTransport(flow.getTransport());
        flow.getSIPStack().mapTransaction(incoming.transaction);
        byToken.put(incoming.token, incoming);

        Optional<SipListener> taker = listener.get();
        if (incoming.request.is("CANCEL")) {
            cancel(incoming, taker);
        } else if (taker.isEmpty() || leaving || byToken.size() > MAX_UNANSWERED) {
            respond(
                    incoming.token,
                    SipResponse.of(500).with("Retry-After", 1).answering(incoming.request, incoming.token));
        } else if (!claimOrigin(incoming)) {
            respond(
                    incoming.token,
                    SipResponse.of(482)
                            .withWarning(flow.getViaHost(), "the request has come already, by another way")
                            .answering(incoming.request, incoming.token));
        } else {
            if (incoming.request.is("INVITE") && taker.get() instanceof ReturnPaths paths && paths.wantsReturnPaths()) {
                paths.expect(incoming.retained().describe());
            }
            handOver(taker.get(), incoming.token, incoming.request, flow);
            if (incoming.request.is("INVITE")) {
                invitesByKey.put(incoming.key, incoming);
                respond(
                        incoming.token,
                        SipResponse.of(100).with(incoming.request.headers().only("From", "To", "Call-ID", "CSeq")));
            }
        }
    }

    /**
     * Records the origin of a request. Returns false if another transaction has it, so that this is a merged request.
     */
    private boolean claimOrigin(Incoming incoming) {
        String origin = incoming.origin().orElse(null);
        String first = origin == null ? null : origins.get(origin);
        if (origin != null && first == null) {
            origins.put(origin, incoming.key);
        }
        return first == null || first.equals(incoming.key);
    }

    private void handOver(SipListener taker, String token, SipRequest request, Flow flow) {
        taker.onRequest(token, request, flow.peer.getAddress(), trusted.test(flow.peer.getAddress()));
    }

    /** RFC 3261 clause 9.2. */
    private void cancel(Incoming cancel, Optional<SipListener> taker) {
        String branch = transactionCancelledBy(cancel);
        Incoming invite = invitesByKey.get(RetainedTransactions.keyOf(branch, "INVITE"));
        RetainedTransactions.Entry over = retained.find(RetainedTransactions.keyOf(branch, "INVITE"));
        if (invite != null && invite.request.callId().equals(cancel.request.callId())) {
            respond(cancel.token, SipResponse.of(200).answering(cancel.request, invite.token));
            taker.ifPresent(told -> told.onCancel(invite.token, invite.request));
        } else {
            boolean late =
                    over != null || (invite == null && cancel.flow.getSIPStack().findTransaction(branch, true) != null);
            respond(
                    cancel.token,
                    SipResponse.of(late ? 200 : 481)
                            .answering(cancel.request, over == null ? cancel.token : over.token));
        }
    }

    /**
     * A branch without the cookie of RFC 3261 says nothing, so the request is found as clause 17.2.3 has it for RFC
     * 2543.
     */
    private String transactionCancelledBy(Incoming cancel) {
        String branch =
                String.valueOf(cancel.parsed.getTopmostVia().getBranch()).toLowerCase(Locale.ROOT);
        String invite = branch.startsWith("z9hg4bk")
                ? null
                : origins.get(cancel.request.callId() + ' ' + cancel.parsed.getFromTag() + ' '
                        + cancel.request.sequence() + " INVITE");
        return invite == null ? branch : invite.substring(0, invite.lastIndexOf(' '));
    }

    /** Only the refusal of an INVITE stays with JAIN-SIP, which repeats it until its ACK. */
    public void respond(String token, SipResponse response) {
        Incoming incoming = response.isFinal() ? byToken.remove(token) : byToken.get(token);
        if (incoming == null) {
            retained.respond(token, response);
            return;
        }
        byte[] bytes = MessageWriter.response(response, incoming.vias, incoming.flow);
        boolean invite = incoming.request.is("INVITE");
        if (response.isFinal()) {
            invitesByKey.remove(incoming.key);
        }
        if (response.status() >= 300) {
            incoming.origin()
                    .filter(origin -> incoming.key.equals(origins.get(origin)))
                    .ifPresent(origins::remove);
        }
        if (!response.isFinal() || (invite && !response.isSuccess())) {
            sendByTransaction(incoming, response.status(), bytes);
            return;
        }
        incoming.flow.write(bytes);
        terminate(incoming);
        if (invite) {
            retained.accept(incoming.retained());
        } else if (!incoming.flow.isReliable()) {
            retained.keep(incoming.key, bytes);
        }
    }

    private static void sendByTransaction(Incoming incoming, int status, byte[] bytes) {
        try {
            incoming.transaction.sendMessage(JainMessages.response(status, incoming.parsed, bytes));
        } catch (ParseException | IOException unsendable) {
            LOG.warn(
                    "A {} response to {} could not be sent: {}",
                    status,
                    incoming.flow.peer,
                    unsendable.getClass().getSimpleName());
            terminate(incoming);
        }
    }

    private static void terminate(Incoming incoming) {
        incoming.transaction.setState(TransactionState._TERMINATED);
        incoming.flow.getSIPStack().removeTransaction(incoming.transaction);
    }

    /** Whether a request has come before, so that refusing it now would contradict what becomes of the first. */
    public boolean knows(Flow flow, String transactionId, String method) {
        return flow.getSIPStack().findTransaction(transactionId, true) != null
                || retained.has(RetainedTransactions.keyOf(transactionId, method));
    }

    /**
     * Stops taking requests, and returns the open ones. They include accepted INVITEs, whose 2xx may have to be
     * repeated.
     */
    public List<TransportSuccession.OpenRequest> leave() {
        leaving = true;
        return Stream.concat(
                        retained.open(),
                        byToken.values().stream().map(open -> open.retained().describe()))
                .toList();
    }

    public void inherit(List<TransportSuccession.OpenRequest> requests, List<Endpoint> endpoints) {
        retained.inherit(requests, endpoints);
    }
}
