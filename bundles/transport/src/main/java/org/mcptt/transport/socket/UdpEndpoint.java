package org.mcptt.transport.socket;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.operations.Tracer;
import org.mcptt.api.transport.WireTap;
import org.mcptt.toolkit.settings.Listener;
import org.mcptt.toolkit.socket.UdpSocket;
import org.mcptt.transport.message.WireMessage;
import org.mcptt.transport.stack.JainStack;

/** A UDP listener, which also sends. */
public final class UdpEndpoint extends Endpoint {
    private static final int MAX_DATAGRAM = 65_535;
    private static final int BATCH = 32;
    /** Room for the answers to a burst of invitations. The kernel may grant less. */
    private static final int BUFFER_BYTES = 4 << 20;

    private @Nullable UdpSocket socket;

    public UdpEndpoint(Listener listener, JainStack stack, Receiver receiver, Tracer tap) {
        super(listener, stack, receiver, tap);
    }

    @Override
    public void bind(EventLoop loop) throws IOException {
        UdpSocket bound = UdpSocket.bind(listener.address());
        socket = bound;
        bound.read(loop, MAX_DATAGRAM, BATCH, this::receive);
        bound.enlargeBuffers(BUFFER_BYTES);
    }

    private void receive(ByteBuffer datagram, InetSocketAddress source) {
        byte[] bytes = new byte[datagram.remaining()];
        datagram.get(bytes);
        if (Stun.isBindingRequest(bytes)) {
            if (receiver.admits(source.getAddress())) {
                requireNonNull(socket).send(ByteBuffer.wrap(Stun.response(bytes, source)), source);
            }
            return;
        }
        Flow flow = new Flow(this, source, null);
        if (receiver.shedIfOverloaded(
                flow, new String(bytes, ISO_8859_1), requireNonNull(socket).backlog())) {
            return;
        }
        tap.saw(WireTap.Kind.SIP_UDP, false, source, listener.address(), bytes);
        WireMessage.ofDatagram(bytes, getMaximumMessageSize()).ifPresent(message -> receiver.receive(flow, message));
    }

    @Override
    boolean reliable() {
        return false;
    }

    @Override
    void write(Flow flow, byte[] message) {
        tap.saw(WireTap.Kind.SIP_UDP, true, listener.address(), flow.peer, message);
        requireNonNull(socket).send(ByteBuffer.wrap(message), flow.peer);
    }
}
