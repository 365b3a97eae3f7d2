package org.mcptt.transport;

import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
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
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sip.TransactionState;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.api.transport.SipListener;
import org.mcptt.toolkit.mcptt.Tokens;
import org.mcptt.toolkit.net.Addresses;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Received requests (RFC 3261 clause 17.2), with the Accepted state of RFC 6026 that JAIN-SIP lacks. */
@SuppressWarnings("FutureReturnValueIgnored") // Timers here are never cancelled.
final class ServerTransactions {
    private static final Logger LOG = LoggerFactory.getLogger(ServerTransactions.class);
    private static final int TRANSACTION_SECONDS = 32;
    private static final int MAX_UNANSWERED = 100_000;

    /** A request, from its arrival to the end of its transaction. */
    private static final class Incoming {
        final String token = Tokens.next();
        final SIPServerTransaction transaction;
        final SIPRequest parsed;
        final SipRequest request;
        final Flow flow;
        boolean accepted;

        Incoming(SIPRequest parsed, SipRequest request, Flow flow) {
            this.transaction = (SIPServerTransaction) parsed.getTransaction();
            this.parsed = parsed;
            this.request = request;
            this.flow = flow;
        }
    }

    final Inherited inherited = new Inherited();

    private final EventLoop loop;
    private final Predicate<InetAddress> trusted;
    private final Supplier<Optional<SipListener>> listener;
    private final Map<String, Incoming> byToken = new HashMap<>();
    private final Map<String, Incoming> invitesByBranch = new HashMap<>();
    private int unanswered;
    private boolean leaving;

    ServerTransactions(EventLoop loop, Supplier<Optional<SipListener>> listener, Predicate<InetAddress> trusted) {
        this.trusted = trusted;
        this.loop = loop;
        this.listener = listener;
    }

    void receive(Flow arrival, WireMessage message, boolean admitted) {
        Optional<WireMessage.Fault> fault = admitted
                ? message.requestFault()
                : Optional.of(new WireMessage.Fault(403, "this source is not in sip.trusted"));
        Flow flow = message.fault == null ? returnFlow(arrival, message.parsed().getTopmostVia()) : arrival;
        if (fault.isEmpty()
                && !flow.getTransport()
                        .equalsIgnoreCase(message.parsed().getTopmostVia().getTransport())) {
            fault = Optional.of(new WireMessage.Fault(400, "Via names another transport than the request came by"));
        }
        if (fault.isEmpty()) {
            serve(flow, message);
        } else if (!message.method().equals("ACK")
                && message.fields.first("Via").isPresent()) {
            flow.write(JainMessages.refusal(message, fault.get(), flow.getViaHost()));
        }
    }

    /** RFC 3261 clause 18.2 and RFC 3581. A response goes to the address that its request came from, never to maddr. */
    private static Flow returnFlow(Flow arrival, Via via) {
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
        // A datagram comes again, and the next transport will take it then.
        if ((leaving && !flow.isReliable()) || inherited.absorbs(parsed)) {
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
        Incoming invite = message.method().equals("INVITE") ? invitesByBranch.get(parsed.getTransactionId()) : null;
        if (invite != null && invite.accepted) {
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
    void begin(SIPRequest parsed) {
        if (parsed.getTransaction() == null) {
            return;
        }
        Flow flow = (Flow) parsed.getMessageChannel();
        Incoming incoming = new Incoming(parsed, ((WireMessage) parsed.getApplicationData()).toRequest(), flow);
        flow.getSIPStack().mapTransaction(incoming.transaction);
        byToken.put(incoming.token, incoming);
        unanswered++;
        Optional<SipListener> taker = listener.get();
        if (incoming.request.is("CANCEL")) {
            cancel(incoming, taker);
        } else if (taker.isEmpty() || leaving || unanswered > MAX_UNANSWERED) {
            respond(
                    incoming.token,
                    SipResponse.of(500).with("Retry-After", 1).answering(incoming.request, incoming.token));
        } else {
            handOver(taker.get(), incoming.token, incoming.request, flow);
            if (incoming.request.is("INVITE")) {
                invitesByBranch.put(parsed.getTransactionId(), incoming);
                respond(
                        incoming.token,
                        SipResponse.of(100).with(incoming.request.headers().only("From", "To", "Call-ID", "CSeq")));
            }
        }
    }

    private void handOver(SipListener taker, String token, SipRequest request, Flow flow) {
        taker.onRequest(token, request, flow.peer.getAddress(), trusted.test(flow.peer.getAddress()));
    }

    /** RFC 3261 clause 9.2. */
    private void cancel(Incoming cancel, Optional<SipListener> taker) {
        Incoming invite = invitesByBranch.get(
                String.valueOf(cancel.parsed.getTopmostVia().getBranch()).toLowerCase(Locale.ROOT));
        if (invite == null || !invite.request.callId().equals(cancel.request.callId())) {
            respond(cancel.token, SipResponse.of(481).answering(cancel.request, cancel.token));
            return;
        }
        respond(cancel.token, SipResponse.of(200).answering(cancel.request, invite.token));
        if (!invite.accepted && byToken.containsKey(invite.token)) {
            taker.ifPresent(told -> told.onCancel(invite.token, invite.request));
        }
    }

    void respond(String token, SipResponse response) {
        Incoming incoming = byToken.get(token);
        if (incoming == null) {
            inherited.respond(token, response);
            return;
        }
        if (incoming.accepted && !response.isSuccess()) {
            return;
        }
        try {
            SIPResponse message = JainMessages.response(response, incoming.parsed, incoming.flow);
            if (incoming.accepted) {
                incoming.flow.sendMessage(message);
                return;
            }
            incoming.transaction.sendMessage(message);
        } catch (ParseException | IOException unsendable) {
            LOG.warn(
                    "A {} response to {} could not be sent: {}",
                    response.status(),
                    incoming.flow.peer,
                    unsendable.getClass().getSimpleName());
            incoming.transaction.setState(TransactionState._TERMINATED);
            incoming.flow.getSIPStack().removeTransaction(incoming.transaction);
        }
        if (response.isFinal() && !incoming.accepted) {
            finish(incoming, response);
        }
    }

    private void finish(Incoming incoming, SipResponse response) {
        unanswered--;
        incoming.accepted = incoming.request.is("INVITE") && response.isSuccess();
        if (!incoming.accepted) {
            byToken.remove(incoming.token);
        }
        if (incoming.request.is("INVITE")) {
            loop.schedule(
                    () -> {
                        byToken.remove(incoming.token);
                        invitesByBranch.remove(incoming.parsed.getTransactionId(), incoming);
                    },
                    TRANSACTION_SECONDS,
                    TimeUnit.SECONDS);
        }
    }

    /** An accepted INVITE is open too, since its 2xx may be repeated. */
    List<TransportSuccession.OpenRequest> leave() {
        leaving = true;
        return Stream.concat(
                        inherited.unanswered(),
                        byToken.values().stream().map(open -> Inherited.describe(open.token, open.parsed, open.flow)))
                .toList();
    }
}
