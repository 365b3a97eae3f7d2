package org.mcptt.demo;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.mcptt.api.transport.WireTap;
import org.mcptt.toolkit.packet.Pcap;

/** Writes packets to a pcap file. */
public final class Capture implements WireTap, AutoCloseable {
    private final OutputStream out;
    private final Pcap pcap = new Pcap();
    private boolean closed;

    public Capture(Path file) throws IOException {
        out = new BufferedOutputStream(Files.newOutputStream(file));
        out.write(Pcap.fileHeader());
    }

    @Override
    public synchronized void saw(Kind kind, InetSocketAddress from, InetSocketAddress to, byte[] bytes) {
        try {
            if (!closed) {
                out.write(pcap.records(Instant.now(), kind == Kind.SIP_TCP, from, to, bytes));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        out.close();
    }
}
