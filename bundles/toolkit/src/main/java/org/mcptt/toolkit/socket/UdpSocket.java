package org.mcptt.toolkit.socket;

import java.time.Duration;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A UDP socket that is bound at once, read by an event loop, and written directly. Netty's own write path allocates
 * for each packet and queues when the kernel is full, and neither suits voice.
 */
public final class UdpSocket implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(UdpSocket.class);

    /** Takes a datagram, which is valid only during the call. */
    @FunctionalInterface
    public interface Receiver {
        void receive(ByteBuffer datagram, InetSocketAddress source);
    }

    private final DatagramChannel socket;
    private final InetSocketAddress address;
    private volatile @Nullable Channel reader; private boolean behind; private long behindSince;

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
public void read(EventLoop loop, int maxBytes, Receiver receiver) { read(loop, maxBytes, 1, receiver); }

/** For how long the socket has not been found empty. Only its loop may ask. */
public Duration backlog() { return behind ? Duration.ofNanos(System.nanoTime() - behindSince) : Duration.ZERO; }

/** Starts reading. A longer datagram is cut to {@code maxBytes}. */
@SuppressWarnings("FutureReturnValueIgnored") // Registration fails only when the loop has stopped.
public void read(EventLoop loop, int maxBytes, int batch, Receiver receiver) {
        Channel channel = new NioDatagramChannel(socket);
        channel.config().setRecvByteBufAllocator(new FixedRecvByteBufAllocator(maxBytes).maxMessagesPerRead(batch));
        // Left to find the type itself, Netty would keep this class on the calling thread, past an update.
        channel.pipeline().addLast(new SimpleChannelInboundHandler<>(DatagramPacket.class) {
            private int taken;

@Override public void channelReadComplete(ChannelHandlerContext context) { boolean full = taken == batch && batch > 1; behindSince = full && !behind ? System.nanoTime() : behindSince; behind = full; taken = 0; }

@Override protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) { taken++;
                receiver.receive(packet.content().nioBuffer(), packet.sender());
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable fault) {
                LOG.error("A datagram on {} could not be handled", address, fault);
            }
        });
        reader = channel;
        loop.register(channel);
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
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing depends on when the loop lets go.
    public void close() {
        Channel channel = reader;
        if (channel != null && channel.isRegistered()) {
            channel.close();
            return;
        }
        try {
            socket.close();
        } catch (IOException failure) {
            LOG.warn("The socket on {} did not close cleanly", address, failure);
        }
    }
}
