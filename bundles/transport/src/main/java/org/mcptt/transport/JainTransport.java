package org.mcptt.transport;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import javax.sip.InvalidArgumentException;
import javax.sip.SipException;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.load.Pressure;
import org.mcptt.api.operations.Tracer;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.api.transport.SipListener;
import org.mcptt.api.transport.SipTransports;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.settings.Listener;
import org.mcptt.toolkit.socket.EventLoops;
import org.mcptt.transport.config.TransportSettings;
import org.mcptt.transport.message.LoadShedding;
import org.mcptt.transport.message.WireMessage;
import org.mcptt.transport.nexthop.NextHops;
import org.mcptt.transport.nexthop.PeerFlows;
import org.mcptt.transport.socket.Endpoint;
import org.mcptt.transport.socket.Flow;
import org.mcptt.transport.socket.TcpEndpoint;
import org.mcptt.transport.socket.TlsEndpoint;
import org.mcptt.transport.socket.UdpEndpoint;
import org.mcptt.transport.stack.JainStack;
import org.mcptt.transport.transaction.ClientTransactions;
import org.mcptt.transport.transaction.ServerTransactions;

/** A transport on a fixed set of listeners. One event loop runs its sockets, its timers and JAIN-SIP. */
final class JainTransport implements SipTransports.Opened, TransportSuccession, Endpoint.Receiver {
    final LongAdder refusedConnections = new LongAdder();

    private final EventLoopGroup loops = EventLoops.start("mcptt-sip", 1);
    private final EventLoop loop = loops.next();
    private final ExecutorService resolver =
            Executors.newFixedThreadPool(4, new DefaultThreadFactory("mcptt-dns", true));
    private final List<Endpoint> endpoints = new CopyOnWriteArrayList<>();
    private final PeerFlows peerFlows = new PeerFlows();
    private final ServerTransactions incoming = new ServerTransactions(loop, this::listener, this::trusts);
    private final ClientTransactions outgoing = new ClientTransactions(
            loop, new NextHops(loop, resolver, endpoints, this::settings), peerFlows, this::listener);

    private volatile TransportSettings settings;
    private volatile @Nullable SipListener listener;

    private JainTransport(TransportSettings settings) {
        this.settings = settings;
    }

    /** Binds every listener, or none. */
    static JainTransport open(TransportSettings settings, Tracer tap, @Nullable SipListener listener) {
        JainTransport transport = new JainTransport(settings);
        transport.deliverTo(listener);
        String stage = "JAIN-SIP";
        try {
            JainStack stack = new JainStack(transport.loop, transport.incoming::begin, transport.outgoing::passOn);

            for (Listener entry : settings.listeners()) {
                stage = entry.transport().toLowerCase(Locale.ROOT)
                        + ':'
                        + Addresses.host(entry.address().getAddress())
                        + ':'
                        + entry.address().getPort();
                Endpoint endpoint = switch (entry.transport()) {
                    case "UDP" -> new UdpEndpoint(entry, stack, transport, tap);
                    case "TCP" -> new TcpEndpoint(entry, stack, transport, tap);
                    default -> new TlsEndpoint(entry, stack, transport, tap);
                };
                stack.attach(endpoint);
                transport.endpoints.add(endpoint);
                endpoint.bind(transport.loop);
            }
            return transport;
        } catch (IOException | SipException | InvalidArgumentException failure) {
            transport.close();
            throw new UncheckedIOException(
                    "sip.listen: " + stage + " cannot be opened: " + failure.getMessage(), new IOException(failure));
        }
    }

    private Optional<SipListener> listener() {
        return Optional.ofNullable(listener);
    }

    /** Takes new settings with the same listeners. */
    void use(TransportSettings changed) {
        settings = changed;
    }

    @Override
    public TransportSettings settings() {
        return settings;
    }

    @Override
    public boolean admits(InetAddress source) {
        return trusts(source)
                || listener().filter(taker -> taker.admits(source)).isPresent();
    }

    private boolean trusts(InetAddress source) {
        return settings.trusted().contains(source);
    }

    @Override
    public void receive(Flow flow, WireMessage message) {
        if (message.isRequest()) {
            if (message.fault == null && trusts(flow.peer.getAddress())) {
                peerFlows.learn(flow, message);
            }
            incoming.receive(flow, message, admits(flow.peer.getAddress()));
        } else {
            outgoing.receive(flow, message);
        }
    }

    @Override
    public void deliverTo(@Nullable SipListener taker) {
        listener = taker;
    }

    @Override
    public void send(String transaction, SipRequest request) {
        EventLoops.run(loop, () -> outgoing.send(transaction, request));
    }

    @Override
    public void cancel(String transaction) {
        EventLoops.run(loop, () -> outgoing.cancel(transaction));
    }

    @Override
    public void respond(String transaction, SipResponse response) {
        EventLoops.run(loop, () -> incoming.respond(transaction, response));
    }

    @Override
    public boolean shedIfOverloaded(Flow flow, String text, Duration waited) {
        if (!(listener instanceof Pressure pressure)) {
            return false;
        }
        if (!LoadShedding.isOrdinaryNewWork(text)) {
            return LoadShedding.acknowledgesRefusal(text);
        }
        if (!trusts(flow.peer.getAddress())
                || LoadShedding.mayQueue(text, waited)
                || LoadShedding.transactionOf(text)
                        .filter(id -> !incoming.knows(flow, id, text.substring(0, text.indexOf(' '))))
                        .isEmpty()
                || !pressure.refusesNewWork(waited)) {
            return false;
        }
        Optional<byte[]> refusal = LoadShedding.refusal(text, flow.getViaHost());
        refusal.ifPresent(flow::write);
        return refusal.isPresent();
    }

    @Override
    public void countRefusedConnection() {
        refusedConnections.increment();
    }

    @Override
    public List<OpenRequest> leave() {
        return loop.submit(incoming::leave).syncUninterruptibly().getNow();
    }

    @Override
    public void inherit(List<OpenRequest> requests) {
        EventLoops.run(loop, () -> incoming.inherit(requests, endpoints));
    }

    @Override
    public void close() {
        resolver.shutdownNow();
        // Wait until the messages that were queued before the close have been sent.
        loop.submit(() -> {}).awaitUninterruptibly(2, TimeUnit.SECONDS);
        EventLoops.stop(loops);
    }
}
