package org.mcptt.transport.socket;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPromise;
import io.netty.channel.EventLoop;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.mcptt.api.operations.Tracer;
import org.mcptt.api.transport.WireTap;
import org.mcptt.toolkit.settings.Listener;
import org.mcptt.transport.stack.JainStack;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A TCP listener, and the connections that it accepts or makes. Connecting never blocks. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close shows as the connection's end.
public class TcpEndpoint extends Endpoint {
    static final int CONNECT_MILLIS = 2000;
    private static final Logger LOG = LoggerFactory.getLogger(TcpEndpoint.class);
    /**
     * Untrusted peers may connect only to be told why they are refused. They have their own limit, so they cannot use
     * up the SIP core's connections.
     */
    private static final int MAX_UNTRUSTED = 32;

    private static final int UNTRUSTED_SECONDS = 5;
    /** A connection is closed once this many bytes are waiting for its peer to read them. */
    private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(8 << 20, 16 << 20);

    /** The far end of a connection, and the name that it must prove, if any. */
    record Remote(InetSocketAddress address, String name) {}

    private final Map<Remote, ChannelFuture> connections = new HashMap<>();
    private final Set<Channel> admitted = new HashSet<>();
    private final Set<Channel> untrusted = new HashSet<>();
    private final Bootstrap dialler = new Bootstrap();

    public TcpEndpoint(Listener listener, JainStack stack, Receiver receiver, Tracer tap) {
        super(listener, stack, receiver, tap);
    }

    @Override
    public void bind(EventLoop loop) throws IOException {
        dialler.group(loop)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
                .localAddress(getIpAddress(), 0)
                .handler(onOpen(this::frame));
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childHandler(onOpen(this::accept))
                .bind(listener.address())
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(bound.cause().getMessage(), bound.cause());
        }
    }

    private static ChannelInitializer<Channel> onOpen(Consumer<Channel> then) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                then.accept(channel);
            }
        };
    }

    private void accept(Channel channel) {
        InetSocketAddress peer = (InetSocketAddress) channel.remoteAddress();
        boolean known = receiver.admits(peer.getAddress());
        Set<Channel> kind = known ? admitted : untrusted;
        if (kind.size() >= (known ? receiver.settings().maxConnections() : MAX_UNTRUSTED)) {
            receiver.countRefusedConnection();
            channel.close();
            return;
        }
        kind.add(channel);
        channel.closeFuture().addListener(closed -> kind.remove(channel));
        if (!known) {
            channel.eventLoop().schedule(() -> channel.close(), UNTRUSTED_SECONDS, TimeUnit.SECONDS);
        }
        secureAccepted(channel);
        frame(channel);
        remember(new Remote(peer, ""), channel.newSucceededFuture());
    }

    /** Sets up security on an accepted connection. Plain TCP has none. */
    void secureAccepted(Channel channel) {}

    /** Says when a new connection is fit for use, or why it is not. */
    void secureDialled(Channel channel, Remote remote, Consumer<Optional<Throwable>> outcome) {
        outcome.accept(Optional.empty());
    }

    Remote remoteOf(Flow flow) {
        return new Remote(flow.peer, "");
    }

    private void frame(Channel channel) {
        channel.config().setWriteBufferWaterMark(BACKLOG).setOption(ChannelOption.SO_KEEPALIVE, true);
        channel.pipeline()
                .addLast(
                        new IdleStateHandler(0, 0, receiver.settings().idleSeconds()) {
                            @Override
                            protected void channelIdle(ChannelHandlerContext context, IdleStateEvent event) {
                                context.close();
                            }
                        },
                        new StreamFramer(this));
    }

    private void remember(Remote remote, ChannelFuture connection) {
        connections.put(remote, connection);
        connection.channel().closeFuture().addListener(closed -> connections.remove(remote, connection));
    }

    /** The connection to a flow's peer, made if there is none. */
    public ChannelFuture connect(Flow flow) {
        Remote remote = remoteOf(flow);
        ChannelFuture known = connections.get(remote);
        if (known != null && (!known.isDone() || known.channel().isActive())) {
            return known;
        }
        ChannelFuture dialled = dialler.connect(flow.peer);
        ChannelPromise usable = dialled.channel().newPromise();
        dialled.addListener(done -> {
            if (done.isSuccess()) {
                secureDialled(
                        dialled.channel(),
                        remote,
                        failure -> failure.ifPresentOrElse(usable::setFailure, usable::setSuccess));
            } else {
                usable.setFailure(done.cause());
            }
        });
        remember(remote, usable);
        return usable;
    }

    @Override
    boolean reliable() {
        return true;
    }

    @Override
    void write(Flow flow, byte[] message) {
        Channel open = flow.connection;
        if (open != null && open.isActive()) {
            write(open, message);
            return;
        }
        ChannelFuture connection = connect(flow);
        connection.addListener(done -> {
            if (done.isSuccess()) {
                write(connection.channel(), message);
            }
        });
    }

    private void write(Channel channel, byte[] message) {
        if (!channel.isWritable()) {
            LOG.warn("Closing the connection with {}, which does not read what it is sent", channel.remoteAddress());
            channel.close();
            return;
        }
        tap.saw(
                WireTap.Kind.SIP_TCP,
                true,
                (InetSocketAddress) channel.localAddress(),
                (InetSocketAddress) channel.remoteAddress(),
                message);
        channel.writeAndFlush(Unpooled.wrappedBuffer(message), channel.voidPromise());
    }
}
