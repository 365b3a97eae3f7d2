package org.mcptt.transport.transaction;

import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.SIPClientTransaction;
import gov.nist.javax.sip.stack.SIPTransactionErrorEvent;
import gov.nist.javax.sip.stack.SIPTransactionEventListener;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.text.ParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.sip.SipException;
import javax.sip.TransactionState;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.transport.SipListener;
import org.mcptt.transport.message.WireMessage;
import org.mcptt.transport.nexthop.NextHops;
import org.mcptt.transport.nexthop.PeerFlows;
import org.mcptt.transport.nexthop.Target;
import org.mcptt.transport.socket.Flow;
import org.mcptt.transport.socket.MessageWriter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sent requests (RFC 3261 clause 17.1), with the Accepted state of RFC 6026 that JAIN-SIP lacks. */
@SuppressWarnings("FutureReturnValueIgnored") // Timers here are never cancelled.
public final class ClientTransactions {
    private static final Logger LOG = LoggerFactory.getLogger(ClientTransactions.class);
    private static final String COOKIE = "z9hG4bK";

    /** How long a server may be silent while there is another to try. */
    private static final int FAILOVER_SECONDS = 2;

    /** Timer C, and a little more. */
    private static final int RINGING_SECONDS = 200;

    /** A request, from when it is handed over to the end of its transaction. */
    private static final class Outgoing {
        final String token;
        final SipRequest request;
        SipRequest routed;
        List<Target> targets = List.of();
        /** How many of the targets have been given up. */
        int failures;

        @Nullable
        SIPClientTransaction transaction;

        boolean proceeding;
        boolean cancelled;

        Outgoing(String token, SipRequest request) {
            this.token = token;
            this.request = request;
            this.routed = request;
        }

        /** RFC 3263 clause 4.3: each target gets a transaction of its own. */
        String branch() {
            return COOKIE + token + (failures == 0 ? "" : "." + failures);
        }

        boolean hasAnotherTarget() {
            return failures + 1 < targets.size() && !cancelled;
        }
    }

    private final EventLoop loop;
    private final NextHops hops;
    private final PeerFlows peerFlows;
    private final Supplier<Optional<SipListener>> listener;
    private final Map<String, Outgoing> byBranch = new HashMap<>();
    private final Map<String, Outgoing> byToken = new HashMap<>();
    /** The branches of INVITEs that have had a 2xx, and may have more. */
    private final ExpiringMap<Boolean> accepted;

    /**
     * The branches of INVITEs that were given up. If a peer still accepts one, its dialog must be acknowledged and
     * ended.
     */
    private final ExpiringMap<Boolean> abandoned;

    public ClientTransactions(
            EventLoop loop, NextHops hops, PeerFlows peerFlows, Supplier<Optional<SipListener>> listener) {
        this.loop = loop;
        this.hops = hops;
        this.peerFlows = peerFlows;
        accepted = new ExpiringMap<>(loop, ExpiringMap.TRANSACTION_SECONDS);
        abandoned = new ExpiringMap<>(loop, RINGING_SECONDS);
        this.listener = listener;
    }

    private static String key(Outgoing outgoing) {
        return outgoing.branch().toLowerCase(Locale.ROOT);
    }

    /** A request that is on its way already is not sent again. */
    public void send(String token, SipRequest given) {
        Outgoing outgoing = new Outgoing(token, given);
        if (!given.is("ACK") && byToken.putIfAbsent(token, outgoing) != null) {
            return;
        }
        try {
            outgoing.routed = hops.withoutOwnRoutes(given);
            SipUri hop = NextHops.of(outgoing.routed);
            peerFlows
                    .to(hop)
                    .ifPresentOrElse(
                            flow -> start(outgoing, flow, flow.isReliable()),
                            () -> hops.locate(hop, targets -> {
                                outgoing.targets = targets;
                                attempt(outgoing);
                            }));
        } catch (MalformedException badRoute) {
            failAsUnreachable(outgoing, "its route is malformed");
        }
    }

    private void attempt(Outgoing outgoing) {
        SipUri hop = NextHops.of(outgoing.routed);
        if (outgoing.targets.isEmpty()) {
            failAsUnreachable(outgoing, hop + " cannot be reached");
            return;
        }
        Target target = outgoing.targets.get(outgoing.failures);
        hops.open(outgoing.routed, hop.host(), target, flow -> {
            if (flow.isPresent()) {
                start(outgoing, flow.get(), !target.transport().equals("UDP"));
            } else if (!failOver(outgoing)) {
                failAsUnreachable(outgoing, hop + " cannot be reached");
            }
        });
    }

    /** Gives up the present target and tries the next. Returns false if there is no next target. */
    private boolean failOver(Outgoing outgoing) {
        if (!outgoing.hasAnotherTarget()) {
            return false;
        }
        abandon(outgoing);
        byBranch.remove(key(outgoing));
        hops.avoid(outgoing.targets.get(outgoing.failures++));
        outgoing.proceeding = false;
        attempt(outgoing);
        return true;
    }

    private void start(Outgoing outgoing, Flow flow, boolean streamOnly) {
        try {
            byte[] bytes = MessageWriter.request(outgoing.routed, outgoing.branch(), flow, streamOnly);
            if (outgoing.request.is("ACK")) {
                flow.write(bytes);
            } else if (outgoing.cancelled) {
                fail(outgoing, 487);
            } else {
                int attempt = outgoing.failures;
                byBranch.put(key(outgoing), outgoing);
                outgoing.transaction =
                        begin(JainMessages.request(outgoing.routed, outgoing.branch(), flow, bytes), flow, error -> {
                            if (outgoing.failures == attempt) {
                                fail(
                                        outgoing,
                                        error.getErrorID() == SIPTransactionErrorEvent.TIMEOUT_ERROR ? 408 : 503);
                            }
                        });
                if (outgoing.hasAnotherTarget()) {
                    loop.schedule(() -> failOverIfSilent(outgoing, attempt), FAILOVER_SECONDS, TimeUnit.SECONDS);
                }
            }
        } catch (ParseException | IOException | RuntimeException unsendable) {
            failAsUnreachable(outgoing, unsendable.getClass().getSimpleName());
        }
    }

    private void failOverIfSilent(Outgoing outgoing, int attempt) {
        SIPClientTransaction silent = requireNonNull(outgoing.transaction);
        if (outgoing.failures == attempt
                && !outgoing.proceeding
                && byBranch.containsKey(key(outgoing))
                && failOver(outgoing)) {
            silent.setState(TransactionState._TERMINATED);
        }
    }

    private boolean forget(Outgoing outgoing) {
        byBranch.remove(key(outgoing), outgoing);
        return byToken.remove(outgoing.token, outgoing);
    }

    private static SIPClientTransaction begin(
            SIPRequest message, MessageChannel flow, SIPTransactionEventListener onError) throws IOException {
        SIPClientTransaction transaction = flow.getSIPStack().createClientTransaction(message, flow);
        transaction.setBranch(message.getTopmostVia().getBranch());
        transaction.addEventListener(onError);
        // A repeated response that finds no transaction is dropped, which is all that Timer K would do.
        transaction.setTimerT4(0);
        flow.getSIPStack().addTransaction(transaction);
        transaction.sendMessage(message);
        return transaction;
    }

    private void failAsUnreachable(Outgoing outgoing, String why) {
        LOG.warn("A {} request was not sent: {}", outgoing.request.method(), why);
        fail(outgoing, 503);
    }

    /** RFC 3261 clause 8.1.3.1: the sender sees a failure as a response. */
    private void fail(Outgoing outgoing, int status) {
        if (forget(outgoing)) {
            abandon(outgoing);
            SipResponse response =
                    SipResponse.of(status).with(outgoing.request.headers().only("From", "To", "Call-ID", "CSeq"));
            listener.get().ifPresent(taker -> taker.onResponse(response));
        }
    }

    private void abandon(Outgoing outgoing) {
        if (outgoing.request.is("INVITE") && outgoing.transaction != null) {
            abandoned.put(key(outgoing), true);
        }
    }

    public void cancel(String token) {
        Outgoing invite = byToken.get(token);
        if (invite != null && !invite.cancelled) {
            invite.cancelled = true;
            if (invite.proceeding) {
                sendCancel(invite);
            }
        }
    }

    /** RFC 3261 clause 9.1. */
    private void sendCancel(Outgoing invite) {
        SIPClientTransaction transaction = requireNonNull(invite.transaction);
        try {
            begin(
                    (SIPRequest) transaction.createCancel(),
                    transaction.getMessageChannel(),
                    error -> LOG.debug("A CANCEL was not answered"));
        } catch (SipException | IOException unsendable) {
            LOG.warn("A CANCEL was not sent: {}", unsendable.getClass().getSimpleName());
        }
        loop.schedule(
                () -> {
                    if (transaction.getInternalState() == TransactionState._PROCEEDING) {
                        transaction.setState(TransactionState._TERMINATED);
                    }
                    fail(invite, 487);
                },
                ExpiringMap.TRANSACTION_SECONDS,
                TimeUnit.SECONDS);
    }

    /** A response is accepted only if it has the branch of a request that we sent. Branches cannot be guessed. */
    public void receive(Flow flow, WireMessage given) {
        WireMessage message =
                given.fault == null ? given : given.asMinimalSuccess().orElse(null);
        if (message == null) {
            return;
        }
        SIPResponse parsed = (SIPResponse) message.parsed();
        parsed.setApplicationData(message);
        SIPTransactionStack stack = flow.getSIPStack();
        if (accepted.get(parsed.getTransactionId()) != null || abandoned.get(parsed.getTransactionId()) != null) {
            Optional.of(message.toResponse())
                    .filter(response ->
                            response.isSuccess() && response.method().equals("INVITE"))
                    .ifPresent(repeated -> listener.get().ifPresent(taker -> taker.onResponse(repeated)));
        } else if (stack.findTransaction(parsed.getTransactionId(), false) != null
                && stack.newSIPServerResponse(parsed, flow) instanceof SIPClientTransaction transaction) {
            try {
                transaction.processResponse(parsed, flow);
            } finally {
                transaction.releaseSem();
            }
        }
    }

    /** Takes a response that its transaction did not absorb. */
    public void passOn(SIPResponse parsed) {
        Outgoing outgoing = byBranch.get(parsed.getTransactionId());
        SipResponse response = ((WireMessage) parsed.getApplicationData()).toResponse();
        if (outgoing == null || (response.status() == 503 && failOver(outgoing))) {
            return;
        }
        if (!response.isFinal()) {
            if (outgoing.cancelled && !outgoing.proceeding) {
                sendCancel(outgoing);
            }
            outgoing.proceeding = true;
        } else if (forget(outgoing) && outgoing.request.is("INVITE") && response.isSuccess()) {
            accepted.put(key(outgoing), true);
        }
        listener.get().ifPresent(taker -> taker.onResponse(response));
    }
}
