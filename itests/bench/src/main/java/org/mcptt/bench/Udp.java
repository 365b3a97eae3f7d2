package org.mcptt.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.locks.LockSupport;

/** Sockets on loopback. */
final class Udp {
    private Udp() {}

    static InetSocketAddress at(int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    }

    /** It does not block. Port 0 takes any. */
    static DatagramChannel open(int port) {
        try {
            DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET)
                    .setOption(StandardSocketOptions.SO_RCVBUF, 4 << 20)
                    .bind(at(port));
            socket.configureBlocking(false);
            return socket;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static int portOf(DatagramChannel socket) {
        return socket.socket().getLocalPort();
    }

    static void send(DatagramChannel socket, ByteBuffer packet, InetSocketAddress to) {
        try {
            socket.send(packet, to);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** False if nothing is waiting. */
    static boolean receive(DatagramChannel socket, ByteBuffer into) {
        try {
            boolean received = socket.receive(into.clear()) != null;
            into.flip();
            return received;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static void sleepUntil(long nanoTime) {
        for (long left = nanoTime - System.nanoTime(); left > 0; left = nanoTime - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }
}
