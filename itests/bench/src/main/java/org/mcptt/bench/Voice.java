package org.mcptt.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.mcptt.demo.FreePorts;

/** The relay, beside a bare loop and rtpengine. */
final class Voice {
    private static final int LISTENERS = 100;
    /** One talker sends what twenty would, so that idle time does not swamp the figure. */
    private static final int TALKER_RATE = 1000;

    private static final long PACKETS = (long) TALKER_RATE * Signalling.SECONDS;
    private static final int PAIRS = 100;
    private static final long FRAME = 20_000_000;

    private final Stand stand;
    private final Radios radios;

    Voice(Stand stand) {
        this.stand = stand;
        radios = stand.radios;
    }

    /** The talker is the first, and uses the last of the sockets. */
    private List<Radios.Leg> gather(Ears ears) {
        List<Radios.Leg> legs = new ArrayList<>();
        stand.sip.each(
                1,
                once -> radios.join(
                        "v0", "crowd", Radios.CHAT, Radios.sdp(ears.port(LISTENERS), stand.probe.port()), legs::add));
        stand.sip.each(
                LISTENERS,
                i -> radios.join("u" + i, "crowd", Radios.CHAT, Radios.sdp(ears.port(i), radios.sink), legs::add));
        return legs;
    }

    void group() throws IOException, InterruptedException {
        try (Ears ears = new Ears(LISTENERS + 1)) {
            List<Radios.Leg> legs = gather(ears);
            InetSocketAddress relay = legs.get(0).answer().media("audio");
            double ours = stand.cost("voice", () -> {
                stand.probe.press(legs.get(0));
                pump(ears, TALKER_RATE, i -> Udp.send(ears.sockets.get(LISTENERS), Ears.voice(i, 1, 0), relay));
                long delivered = ears.expect(PACKETS * LISTENERS);
                stand.probe.release(legs.get(0));
                return delivered;
            });
            radios.leave(legs);
            stand.report.compare(
                    "Voice to 100 listeners, each packet delivered",
                    ours,
                    "a bare `sendmmsg` loop",
                    bareLoop("fan", ears),
                    1.5);
            stand.report.compare("The same", ours, "a bare loop with a socket for each", bareLoop("each", ears));
        }
    }

    private double bareLoop(String kind, Ears ears) throws IOException, InterruptedException {
        Path bare = stand.programs.bare();
        return Cpu.median(() -> {
            Process loop = stand.programs.start(Stream.concat(
                            Stream.of(bare, kind, TALKER_RATE, PACKETS),
                            IntStream.range(0, LISTENERS).mapToObj(ears::port))
                    .toArray());
            pump(ears, TALKER_RATE, i -> {});
            return Double.parseDouble(stand.programs.finish(loop, bare).strip()) / ears.expect(PACKETS * LISTENERS);
        });
    }

    private static void pump(Ears ears, int perSecond, IntConsumer send) {
        long start = System.nanoTime();
        for (int i = 0; i < perSecond * Signalling.SECONDS; i++) {
            Udp.sleepUntil(start + i * 1_000_000_000L / perSecond);
            send.accept(i);
            if (i % (perSecond / 50) == 0) {
                ears.sweep();
            }
        }
    }

    /** Each of the 200 radios talks at its real pace, to the address that it was given. */
    private static Cpu.Work duplex(Ears ears, InetSocketAddress[] relays) {
        return () -> {
            pump(
                    ears,
                    50 * relays.length,
                    i -> Udp.send(
                            ears.sockets.get(i % relays.length),
                            Ears.voice(i / relays.length, 1 + i % relays.length, 0),
                            relays[i % relays.length]));
            return ears.expect(50L * relays.length * Signalling.SECONDS);
        };
    }

    void pairs() throws IOException, InterruptedException {
        try (Ears ears = new Ears(2 * PAIRS)) {
            InetSocketAddress[] relays = new InetSocketAddress[2 * PAIRS];
            List<Radios.Leg> legs = new ArrayList<>();
            Function<Sip, String> usual = stand.sip.answers;
            stand.sip.answers = invite -> {
                int callee = Integer.parseInt(invite.after("\r\nTo: <sip:u", '@'));
                relays[callee] = invite.media("audio");
                return Radios.sdp(ears.port(callee), 0);
            };
            stand.sip.each(
                    PAIRS,
                    i -> radios.join(
                            "u" + i,
                            "u" + (PAIRS + i),
                            "<session-type>private</session-type>",
                            Radios.sdp(ears.port(i), 0),
                            leg -> {
                                relays[i] = leg.answer().media("audio");
                                legs.add(leg);
                            }));
            stand.sip.answers = usual;
            double ours = stand.cost("pairs", duplex(ears, relays));
            radios.leave(legs);

            int control = FreePorts.next();
            Process rtpengine = stand.programs.rtpengine(control);
            for (int i = 0; i < PAIRS; i++) {
                relays[PAIRS + i] = negotiate(control, i, "5:offer", ears.port(i));
                relays[i] = negotiate(control, i, "6:answer6:to-tag1:b", ears.port(PAIRS + i));
            }
            stand.report.compare(
                    "Private call voice, each packet",
                    ours,
                    "rtpengine",
                    Stand.peerCost(duplex(ears, relays), rtpengine),
                    1);
            stand.programs.stop(rtpengine);
        }
    }

    /** By rtpengine's own control protocol, which is bencoded. */
    private InetSocketAddress negotiate(int control, int call, String command, int port) throws IOException {
        String sdp = Radios.sdp(port, 0);
        byte[] request = (stand.sip.token() + " d7:command" + command + "7:call-id4:" + (1000 + call)
                        + "8:from-tag1:a3:sdp" + sdp.length() + ':' + sdp + 'e')
                .getBytes(US_ASCII);
        try (DatagramSocket socket = new DatagramSocket(Udp.at(0))) {
            socket.setSoTimeout(5000);
            socket.send(new DatagramPacket(request, request.length, Udp.at(control)));
            DatagramPacket answer = new DatagramPacket(new byte[4096], 4096);
            socket.receive(answer);
            return new Sip(new String(answer.getData(), 0, answer.getLength(), US_ASCII), Udp.at(control))
                    .media("audio");
        }
    }

    /** While one talks at the real pace to 100 listeners, visitors come and wait for their first packet. */
    void delays() throws IOException {
        Histogram mouthToEar = new Histogram(3);
        Histogram lateEntry = new Histogram(3);
        try (Ears ears = new Ears(LISTENERS + 1);
                Ears visitors = new Ears(1)) {
            List<Radios.Leg> legs = gather(ears);
            stand.probe.press(legs.get(0));
            CompletableFuture<Boolean> talking = CompletableFuture.supplyAsync(
                    () -> talk(ears, legs.get(0).answer().media("audio"), mouthToEar),
                    task -> new Thread(task).start());
            ByteBuffer packet = ByteBuffer.allocate(2048);
            long start = System.nanoTime();
            for (int i = 0; i < 100; i++) {
                // The period is no multiple of a frame's, so visitors come at every point of one.
                long due = start + i * 103_000_000L;
                Udp.sleepUntil(due);
                visitors.sweep();
                List<Radios.Leg> visit = new ArrayList<>();
                radios.join("v" + (1 + i), "crowd", Radios.CHAT, Radios.sdp(visitors.port(0), radios.sink), visit::add);
                stand.sip.until(
                        "a late entrant hears", () -> !visit.isEmpty() && Udp.receive(visitors.sockets.get(0), packet));
                lateEntry.recordValue(System.nanoTime() - due);
                radios.leave(visit);
            }
            talking.join();
            radios.leave(legs);
        }
        stand.report.latency("Mouth to ear, at the last of 100 listeners", mouthToEar, 300);
        stand.report.latency("Late entry: INVITE to the first voice", lateEntry, 350);
    }

    private static boolean talk(Ears ears, InetSocketAddress relay, Histogram delays) {
        DatagramPacket heard = new DatagramPacket(new byte[2048], 2048);
        try {
            DatagramSocket last =
                    ((DatagramChannel) ears.sockets.get(LISTENERS - 1).configureBlocking(true)).socket();
            last.setSoTimeout(5000);
            long start = System.nanoTime();
            for (int i = 0; i < 600; i++) {
                Udp.sleepUntil(start + i * FRAME);
                Udp.send(ears.sockets.get(LISTENERS), Ears.voice(i, 1, start + i * FRAME), relay);
                last.receive(heard);
                delays.recordValue(System.nanoTime() - Ears.timeIn(ByteBuffer.wrap(heard.getData())));
            }
            return true;
        } catch (IOException lost) {
            throw new UncheckedIOException("a voice packet was lost", lost);
        }
    }
}
