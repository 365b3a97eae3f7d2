package org.mcptt.transport.socket;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.transport.WireTap;
import org.mcptt.transport.message.WireMessage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Cuts a TCP stream into messages (RFC 3261 clause 18.3). A stream that cannot be followed is closed. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close shows as the connection's end.
final class StreamFramer extends ByteToMessageDecoder {
    private static final Logger LOG = LoggerFactory.getLogger(StreamFramer.class);
    private static final int PING = 0x0D0A0D0A;
    /** How long a message may take from its first byte to its last. */
    private static final int MESSAGE_SECONDS = 32;

    private final Endpoint endpoint;
    private @Nullable WireMessage head;
    private int headBytes;
    private int searched;

    /** The last four bytes that belong to no message. A ping may come in pieces. */
    private int betweenMessages;

    private @Nullable Future<?> deadline;

    StreamFramer(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> unused) {
        if (!context.channel().isActive()) {
            in.skipBytes(in.readableBytes());
            return;
        }
        if (head == null && consumeKeepAlive(context, in)) {
            return;
        }
        WireMessage message = head == null ? readHead(in) : head;
        head = message;
        if (message == null && in.readableBytes() > WireMessage.MAX_HEAD_BYTES) {
            deliver(
                    context,
                    WireMessage.ofOversizedHead(ByteBufUtil.getBytes(in, in.readerIndex(), WireMessage.MAX_HEAD_BYTES)),
                    true);
        } else if ((message == null || !take(context, in, message)) && deadline == null) {
            deadline = context.executor().schedule(() -> context.close(), MESSAGE_SECONDS, TimeUnit.SECONDS);
        }
    }

    /** Delivers or refuses a message whose head has been read. False while its body is still on its way. */
    private boolean take(ChannelHandlerContext context, ByteBuf in, WireMessage message) {
        if (!message.isFramed()) {
            // The message's end is ambiguous, so the connection is closed. Otherwise a body could be read as a new
            // request.
            deliver(context, message, true);
        } else if (message.declaredLength() < 0) {
            deliver(context, message.failing(400, "a message over TCP needs a valid Content-Length"), true);
        } else if (message.declaredLength() > endpoint.getMaximumMessageSize() - headBytes) {
            deliver(context, message.tooLarge(endpoint.getMaximumMessageSize()), true);
        } else if (in.readableBytes() >= headBytes + message.declaredLength()) {
            complete(context, in, message);
        } else {
            return false;
        }
        return true;
    }

    /** RFC 5626 clause 4.4.1: a double CRLF is answered with a single one. */
    private boolean consumeKeepAlive(ChannelHandlerContext context, ByteBuf in) {
        byte first = in.getByte(in.readerIndex());
        if (first != '\r' && first != '\n') {
            betweenMessages = 0;
            return false;
        }
        betweenMessages = betweenMessages << 8 | in.readByte();
        if (betweenMessages == PING) {
            betweenMessages = 0;
            if (context.channel().isWritable()) {
                context.writeAndFlush(Unpooled.wrappedBuffer(new byte[] {'\r', '\n'}));
            }
        }
        return true;
    }

    private @Nullable WireMessage readHead(ByteBuf in) {
        int available = Math.min(in.readableBytes(), WireMessage.MAX_HEAD_BYTES);
        headBytes = WireMessage.endOfHead(in.nioBuffer(in.readerIndex(), available), searched);
        searched = available;
        return headBytes < 0 ? null : WireMessage.ofHead(ByteBufUtil.getBytes(in, in.readerIndex(), headBytes));
    }

    private void complete(ChannelHandlerContext context, ByteBuf in, WireMessage message) {
        byte[] whole = new byte[headBytes + message.declaredLength()];
        in.readBytes(whole);
        head = null;
        searched = 0;
        stopDeadline();
        Channel channel = context.channel();
        endpoint.tap.saw(
                WireTap.Kind.SIP_TCP,
                false,
                (InetSocketAddress) channel.remoteAddress(),
                (InetSocketAddress) channel.localAddress(),
                whole);
        boolean untrusted = !endpoint.receiver.admits(((InetSocketAddress) channel.remoteAddress()).getAddress());
        deliver(
                context,
                message.withContent(Arrays.copyOfRange(whole, headBytes, whole.length)),
                untrusted && message.isRequest());
    }

    private void deliver(ChannelHandlerContext context, WireMessage message, boolean last) {
        endpoint.receiver.receive(
                new Flow(endpoint, (InetSocketAddress) context.channel().remoteAddress(), context.channel()), message);
        if (last) {
            context.close();
        }
    }

    private void stopDeadline() {
        if (deadline != null) {
            deadline.cancel(false);
            deadline = null;
        }
    }

    @Override
    protected void handlerRemoved0(ChannelHandlerContext context) {
        stopDeadline();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable fault) {
        if (!(fault instanceof IOException || fault.getCause() instanceof IOException)) {
            LOG.error(
                    "The stream from {} could not be handled", context.channel().remoteAddress(), fault);
        }
        context.close();
    }
}
