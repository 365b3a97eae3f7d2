package org.mcptt.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.HdrHistogram.Histogram;

/** Presses and releases for one member of each call, and times the grants. */
final class FloorProbe implements AutoCloseable {
    private static final int REQUEST = 0;
    private static final int GRANTED = 1;
    private static final int RELEASE = 4;
    private static final int PER_SECOND = 100;

    /** The times of grants, and of echoes that were asked for in turn with them. */
    record Times(Histogram floor, Histogram echo) {}

    private final DatagramSocket socket = new DatagramSocket(Udp.at(0));
    private final DatagramPacket received = new DatagramPacket(new byte[2048], 2048);
    private final List<InetSocketAddress> floors = new ArrayList<>();

    FloorProbe() throws SocketException {
        socket.setSoTimeout(10_000);
        socket.setReceiveBufferSize(4 << 20);
    }

    int port() {
        return socket.getLocalPort();
    }

    void add(Radios.Leg leg) {
        floors.add(leg.answer().media("application"));
    }

    void forget() {
        floors.clear();
    }

    private void send(int subtype, InetSocketAddress to) throws IOException {
        byte[] packet = ByteBuffer.allocate(12)
                .put((byte) (0x80 | subtype))
                .put((byte) 204)
                .putShort((short) 2)
                .putInt(1)
                .put("MCPT".getBytes(US_ASCII))
                .array();
        socket.send(new DatagramPacket(packet, packet.length, to));
    }

    private void ask(InetSocketAddress to, int answer) throws IOException {
        send(REQUEST, to);
        do {
            socket.receive(received);
        } while (received.getPort() != to.getPort() || (received.getData()[0] & 0x0F) != answer);
    }

    void press(Radios.Leg leg) throws IOException {
        ask(leg.answer().media("application"), GRANTED);
    }

    void release(Radios.Leg leg) throws IOException {
        send(RELEASE, leg.answer().media("application"));
    }

    /** Each time counts from when the request was due, so a stall shows in every request that it delays. */
    CompletableFuture<Times> run(double seconds, Optional<InetSocketAddress> echo) {
        return CompletableFuture.supplyAsync(
                () -> {
                    Times times = new Times(new Histogram(3), new Histogram(3));
                    try (FloorProbe other = new FloorProbe()) {
                        CompletableFuture<Boolean> echoes = echo.map(to -> CompletableFuture.supplyAsync(
                                        () -> other.repeat(seconds, List.of(to), REQUEST, times.echo()),
                                        task -> new Thread(task).start()))
                                .orElse(CompletableFuture.completedFuture(true));
                        Udp.sleepUntil(System.nanoTime() + 500_000_000 / PER_SECOND);
                        repeat(seconds, floors, GRANTED, times.floor());
                        echoes.join();
                    } catch (SocketException failure) {
                        throw new UncheckedIOException(failure);
                    }
                    return times;
                },
                task -> new Thread(task).start());
    }

    private boolean repeat(double seconds, List<InetSocketAddress> targets, int answer, Histogram times) {
        try {
            discardBacklog();
            long start = System.nanoTime();
            for (int i = 0; i < seconds * PER_SECOND; i++) {
                long due = start + i * 1_000_000_000L / PER_SECOND;
                InetSocketAddress to = targets.get(i % targets.size());
                Udp.sleepUntil(due);
                ask(to, answer);
                times.recordValue(System.nanoTime() - due);
                if (answer == GRANTED) {
                    send(RELEASE, to);
                }
            }
            return true;
        } catch (IOException unanswered) {
            throw new UncheckedIOException("a floor request got no grant", unanswered);
        }
    }

    private void discardBacklog() throws IOException {
        socket.setSoTimeout(1);
        try {
            while (socket.isBound()) {
                socket.receive(received);
            }
        } catch (SocketTimeoutException empty) {
            socket.setSoTimeout(10_000);
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
