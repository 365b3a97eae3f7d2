package org.mcptt.toolkit.socket;

import io.netty.channel.EventLoop;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.nio.NioIoOps;
import io.netty.channel.nio.NioSelectableChannelIoHandle;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A UDP socket that is bound at once, read by an event loop, and written directly. Netty's own channel allocates
 * for each packet and queues when the kernel is full, and neither suits voice.
 */
public final class UdpSocket implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(UdpSocket.class);

    /** One for each loop, since a datagram is dealt with before the next is read. */
    private static final ThreadLocal<ByteBuffer> BUFFERS =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(65_536));

    /** Takes a datagram, which is valid only during the call. */
    @FunctionalInterface
    public interface Receiver {
        void receive(ByteBuffer datagram, InetSocketAddress source);
    }

    private final DatagramChannel socket;
    private final InetSocketAddress address;
    private volatile @Nullable EventLoop reader;
    private boolean behind;
    private long behindSince;

    private UdpSocket(DatagramChannel socket) throws IOException {
        this.socket = socket;
        this.address = (InetSocketAddress) socket.getLocalAddress();
    }

    public static UdpSocket bind(InetSocketAddress address) throws IOException {
        DatagramChannel socket = DatagramChannel.open(
                address.getAddress() instanceof Inet6Address
                        ? StandardProtocolFamily.INET6
                        : StandardProtocolFamily.INET);
        try {
            socket.bind(address).configureBlocking(false);
            return new UdpSocket(socket);
        } catch (IOException taken) {
            socket.close();
            throw taken;
        }
    }

    public InetSocketAddress address() {
        return address;
    }

    /** Marks what is sent with a differentiated services code point. */
    public void mark(int codePoint) throws IOException {
        socket.setOption(StandardSocketOptions.IP_TOS, codePoint << 2);
    }

    public void enlargeBuffers(int bytes) throws IOException {
        socket.setOption(StandardSocketOptions.SO_RCVBUF, bytes).setOption(StandardSocketOptions.SO_SNDBUF, bytes);
    }

    /** Starts reading a quiet socket, one datagram each time it is ready, which saves asking for a second. */
    public void read(EventLoop loop, int maxBytes, Receiver receiver) {
        read(loop, maxBytes, 1, receiver);
    }

    /** For how long the socket has not been found empty. Only its loop may ask. */
    public Duration backlog() {
        return behind ? Duration.ofNanos(System.nanoTime() - behindSince) : Duration.ZERO;
    }

    /** Starts reading. A longer datagram is cut to {@code maxBytes}. */
    @SuppressWarnings("FutureReturnValueIgnored") // Registration fails only when the loop has stopped.
    public void read(EventLoop loop, int maxBytes, int batch, Receiver receiver) {
        ((IoEventLoop) loop)
                .register(new NioSelectableChannelIoHandle<>(socket) {
                    @Override
                    protected void handle(DatagramChannel ready, SelectionKey key) {
                        drain(maxBytes, batch, receiver);
                    }
                })
                .addListener(done -> {
                    if (done.getNow() instanceof IoRegistration registered) {
                        registered.submit(NioIoOps.READ);
                    }
                });
        reader = loop;
    }

    private void drain(int maxBytes, int batch, Receiver receiver) {
        ByteBuffer buffer = BUFFERS.get();
        int taken = 0;
        try {
            for (;
                    taken < batch && socket.receive(buffer.clear().limit(maxBytes)) instanceof InetSocketAddress source;
                    taken++) {
                receiver.receive(buffer.flip(), source);
            }
        } catch (ClosedChannelException closed) {
            LOG.debug("The socket on {} closed while it was being read", address);
        } catch (IOException | RuntimeException fault) {
            LOG.error("A datagram on {} could not be handled", address, fault);
        }
        boolean full = taken == batch && batch > 1;
        behindSince = full && !behind ? System.nanoTime() : behindSince;
        behind = full;
    }

    /** Sends from the buffer's position to its limit. False if the kernel would not take it. */
    public boolean send(ByteBuffer datagram, InetSocketAddress to) {
        try {
            return socket.send(datagram, to) > 0;
        } catch (IOException | IllegalArgumentException unsendable) {
            LOG.debug("A datagram to {} could not be sent", to, unsendable);
            return false;
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException failure) {
            LOG.warn("The socket on {} did not close cleanly", address, failure);
        }
        // The port is free only once its loop has looked at its sockets again.
        Optional.ofNullable(reader).ifPresent(loop -> EventLoops.run(loop, () -> {}));
    }
}
