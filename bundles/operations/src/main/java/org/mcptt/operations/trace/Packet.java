package org.mcptt.operations.trace;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import org.mcptt.api.transport.WireTap;

/** A traced packet, as it was on the wire. */
public final class Packet {
    /** The most that {@link #writeTo} adds to the bytes. */
    static final int OVERHEAD = 72;

    private static final WireTap.Kind[] KINDS = WireTap.Kind.values();

    final WireTap.Kind kind;
    final boolean sent;
    final InetSocketAddress from;
    final InetSocketAddress to;
    final byte[] bytes;
    final Instant time;
    long number;

    public Packet(
            WireTap.Kind kind, boolean sent, Instant time, InetSocketAddress from, InetSocketAddress to, byte[] bytes) {
        this.kind = kind;
        this.sent = sent;
        this.time = time;
        this.from = from;
        this.to = to;
        this.bytes = bytes;
    }

    public boolean isSip() {
        return kind != WireTap.Kind.FLOOR;
    }

    int localPort() {
        return (sent ? from : to).getPort();
    }

    @SuppressWarnings("EnumOrdinal") // It is read back by this process alone.
    void writeTo(ByteBuffer out) {
        out.put((byte) kind.ordinal())
                .put((byte) (sent ? 1 : 0))
                .putLong(time.getEpochSecond())
                .putInt(time.getNano());
        for (InetSocketAddress end : List.of(from, to)) {
            putSized(out, end.getAddress().getAddress()).putChar((char) end.getPort());
        }
        putSized(out, bytes);
    }

    private static ByteBuffer putSized(ByteBuffer out, byte[] content) {
        return out.putInt(content.length).put(content);
    }

    static Packet readFrom(ByteBuffer in) {
        return new Packet(
                KINDS[in.get()],
                in.get() == 1,
                Instant.ofEpochSecond(in.getLong(), in.getInt()),
                readAddress(in),
                readAddress(in),
                readSized(in));
    }

    private static InetSocketAddress readAddress(ByteBuffer in) {
        try {
            return new InetSocketAddress(InetAddress.getByAddress(readSized(in)), in.getChar());
        } catch (UnknownHostException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static byte[] readSized(ByteBuffer in) {
        byte[] content = new byte[in.getInt()];
        in.get(content);
        return content;
    }
}
