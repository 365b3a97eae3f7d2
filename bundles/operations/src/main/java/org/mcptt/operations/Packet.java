package org.mcptt.operations;

import java.net.InetSocketAddress;
import java.time.Instant;
import org.mcptt.api.transport.WireTap;

/** A traced packet, as it was on the wire. It is read only when someone asks for it. */
final class Packet {
    final WireTap.Kind kind;
    final boolean sent;
    final InetSocketAddress from;
    final InetSocketAddress to;
    final byte[] bytes;
    final Instant time = Instant.now();
    long number;

    Packet(WireTap.Kind kind, boolean sent, InetSocketAddress from, InetSocketAddress to, byte[] bytes) {
        this.kind = kind;
        this.sent = sent;
        this.from = from;
        this.to = to;
        this.bytes = bytes;
    }

    boolean isSip() {
        return kind != WireTap.Kind.FLOOR;
    }

    int localPort() {
        return (sent ? from : to).getPort();
    }
}
