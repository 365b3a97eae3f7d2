package org.mcptt.transport.socket;

import gov.nist.core.HostPort;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import org.mcptt.api.operations.Tracer;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.settings.Listener;
import org.mcptt.transport.config.TransportSettings;
import org.mcptt.transport.message.WireMessage;
import org.mcptt.transport.stack.JainStack;

/** One listening socket, in the shape that JAIN-SIP's transactions need. */
public abstract class Endpoint extends MessageProcessor {
    public final Listener listener;
    final Receiver receiver;
    final Tracer tap;

    /** Takes what arrives, on the event loop. */
    public interface Receiver {
        TransportSettings settings();

        boolean admits(InetAddress source);

        void receive(Flow flow, WireMessage message);

        /** Refuses or drops a datagram without parsing it, as overload requires. Returns true if it did. */
        boolean shedIfOverloaded(Flow flow, String text, Duration waited);

        void countRefusedConnection();
    }

    Endpoint(Listener listener, JainStack stack, Receiver receiver, Tracer tap) {
        super(listener.address().getAddress(), listener.address().getPort(), listener.transport(), stack);
        this.listener = listener;
        this.receiver = receiver;
        this.tap = tap;
    }

    public abstract void bind(EventLoop loop) throws IOException;

    abstract boolean reliable();

    /** Sends to a peer. Over TCP it uses the flow's connection while that is open. */
    abstract void write(Flow flow, byte[] message);

    public boolean canReach(InetAddress peer) {
        return peer.getClass() == getIpAddress().getClass();
    }

    @Override
    public MessageChannel createMessageChannel(HostPort target) throws IOException {
        String host = target.getHost().getHostname();
        return createMessageChannel(
                Addresses.literal(host).orElseThrow(() -> new UnknownHostException(host)), target.getPort());
    }

    @Override
    public MessageChannel createMessageChannel(InetAddress host, int port) {
        return new Flow(this, new InetSocketAddress(host, port), null);
    }

    @Override
    public SIPTransactionStack getSIPStack() {
        return sipStack;
    }

    @Override
    public int getDefaultTargetPort() {
        return 5060;
    }

    @Override
    public boolean isSecure() {
        return false;
    }

    @Override
    public int getMaximumMessageSize() {
        return receiver.settings().maxMessageBytes();
    }

    @Override
    public boolean inUse() {
        return true;
    }

    /** Does nothing. The socket is opened by {@link #bind}, so that a failure can be reported to the operator. */
    @Override
    public void start() {}

    /** The socket closes with its event loop. */
    @Override
    public void stop() {}
}
