package org.mcptt.transport.socket;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.util.ReferenceCountUtil;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.api.operations.Tracer;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.settings.Listener;
import org.mcptt.transport.config.Tls;
import org.mcptt.transport.stack.JainStack;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A TLS listener and its connections. Each new connection uses the certificates that are in force then. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed close shows as the connection's end.
public final class TlsEndpoint extends TcpEndpoint {
    private static final Logger LOG = LoggerFactory.getLogger(TlsEndpoint.class);

    public TlsEndpoint(Listener listener, JainStack stack, Receiver receiver, Tracer tap) {
        super(listener, stack, receiver, tap);
    }

    @Override
    public boolean isSecure() {
        return true;
    }

    @Override
    public int getDefaultTargetPort() {
        return 5061;
    }

    @Override
    void secureAccepted(Channel channel) {
        Tls tls = receiver.settings().tls().orElseThrow();
        SslHandler handler = tls.accepting().newHandler(channel.alloc());
        channel.pipeline().addLast(handler, new ChannelInboundHandlerAdapter() {
            private boolean known;

            @Override
            public void userEventTriggered(ChannelHandlerContext context, Object event) {
                if (event instanceof SslHandshakeCompletionEvent handshake) {
                    known = handshake.isSuccess()
                            && tls.accepts(handler.engine().getSession());
                    if (!known) {
                        refuse(
                                context.channel(),
                                handshake.isSuccess()
                                        ? "its certificate has no name in tls.peers"
                                        : String.valueOf(handshake.cause().getMessage()));
                    }
                }
                context.fireUserEventTriggered(event);
            }

            /** A message may arrive in the same flight as the end of a handshake that is refused. */
            @Override
            public void channelRead(ChannelHandlerContext context, Object bytes) {
                if (known) {
                    context.fireChannelRead(bytes);
                } else {
                    ReferenceCountUtil.release(bytes);
                }
            }
        });
    }

    private void refuse(Channel channel, String why) {
        if (channel.remoteAddress() instanceof InetSocketAddress peer && receiver.admits(peer.getAddress())) {
            LOG.warn(
                    "TLS from {} failed: {}",
                    peer,
                    Syntax.printable(why.replaceFirst("record: \\p{XDigit}+", "record")));
        }
        channel.close();
    }

    @Override
    void secureDialled(Channel channel, Remote remote, Consumer<Optional<Throwable>> outcome) {
        SslHandler handler = receiver.settings()
                .tls()
                .orElseThrow()
                .connecting()
                .newHandler(
                        channel.alloc(),
                        remote.name().replaceAll("[\\[\\]]", ""),
                        remote.address().getPort());
        handler.setHandshakeTimeoutMillis(2 * CONNECT_MILLIS);
        channel.pipeline().addFirst(handler);
        handler.handshakeFuture().addListener(done -> {
            if (!done.isSuccess()) {
                LOG.warn(
                        "TLS to {} at {} failed: {}",
                        remote.name(),
                        remote.address(),
                        Syntax.printable(String.valueOf(done.cause().getMessage())));
            }
            outcome.accept(Optional.ofNullable(done.cause()));
        });
    }

    /** RFC 5923 clause 9: a connection serves only the name that it was verified for. */
    @Override
    Remote remoteOf(Flow flow) {
        return new Remote(flow.peer, flow.name);
    }
}
