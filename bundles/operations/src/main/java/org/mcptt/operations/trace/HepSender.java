package org.mcptt.operations.trace;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Optional;
import org.mcptt.api.transport.WireTap;
import org.slf4j.LoggerFactory;

/** Copies SIP messages to a Homer collector, in version 3 of its protocol. It never waits for it. */
public final class HepSender implements AutoCloseable {
    private static final int MAX_MESSAGE = 64_000;

    /** Where the copies go, and as which capture agent. */
    public record Collector(InetSocketAddress address, int agent, Optional<String> password) {}

    public final Collector collector;
    private final DatagramChannel socket;

    public HepSender(Collector collector) {
        this.collector = collector;
        try {
            socket = DatagramChannel.open();
            socket.connect(collector.address()).configureBlocking(false);
        } catch (IOException unopened) {
            throw new UncheckedIOException("trace.hep: " + collector.address() + " cannot be reached", unopened);
        }
    }

    /** Sends a copy of the packet. Returns false if it could not be sent. */
    public boolean send(Packet packet) {
        try {
            return socket.write(encode(packet)) > 0;
        } catch (IOException unsent) {
            return false;
        }
    }

    private ByteBuffer encode(Packet packet) {
        byte[] from = packet.from.getAddress().getAddress();
        byte[] to = packet.to.getAddress().getAddress();
        byte[] password = collector.password().orElse("").getBytes(UTF_8);
        int length = Math.min(MAX_MESSAGE, packet.bytes.length);
        boolean six = from.length == 16;
        ByteBuffer out = ByteBuffer.allocate(160 + password.length + length)
                .put("HEP3".getBytes(US_ASCII))
                .putShort((short) 0);
        putChunkHeader(out, 1, 1).put((byte) (six ? 10 : 2));
        putChunkHeader(out, 2, 1).put((byte) (packet.kind == WireTap.Kind.SIP_TCP ? 6 : 17));
        putChunkHeader(out, six ? 5 : 3, from.length).put(from);
        putChunkHeader(out, six ? 6 : 4, to.length).put(to);
        putChunkHeader(out, 7, 2).putShort((short) packet.from.getPort());
        putChunkHeader(out, 8, 2).putShort((short) packet.to.getPort());
        putChunkHeader(out, 9, 4).putInt((int) packet.time.getEpochSecond());
        putChunkHeader(out, 10, 4).putInt(packet.time.getNano() / 1000);
        putChunkHeader(out, 11, 1).put((byte) 1);
        putChunkHeader(out, 12, 4).putInt(collector.agent());
        if (password.length > 0) {
            putChunkHeader(out, 14, password.length).put(password);
        }
        putChunkHeader(out, 15, length).put(packet.bytes, 0, length);
        return out.putShort(4, (short) out.position()).flip();
    }

    /** Writes a chunk's header: vendor 0, the type, and a length that includes the header's six bytes. */
    private static ByteBuffer putChunkHeader(ByteBuffer out, int type, int length) {
        return out.putShort((short) 0).putShort((short) type).putShort((short) (6 + length));
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException failure) {
            LoggerFactory.getLogger(HepSender.class).debug("The socket did not close cleanly", failure);
        }
    }
}
