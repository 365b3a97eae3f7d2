package org.mcptt.media;

import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.LegId;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.toolkit.mcptt.Tokens;
import org.mcptt.toolkit.packet.CallControlCodec;
import org.mcptt.toolkit.packet.FloorCodec;
import org.mcptt.toolkit.packet.Rtp;

/**
 * The sockets towards one radio. They pass the radio's packets to the call leg that is using them. A leg of an
 * on-demand call has its own sockets, while those of a pre-established session serve one leg after another.
 */
final class RadioEnd {
    private static final long RATE_WINDOW = TimeUnit.SECONDS.toNanos(1);
    private static final int MAX_MESSAGES_PER_SECOND = 50;
    /** Forty times the packet rate of speech. Dropping the excess ends a forwarding loop between two relays. */
    private static final int MAX_PACKETS_PER_SECOND = 2000;

    private static final int MAX_HELD_MESSAGES = 8;

    private static final int MAX_BINDS = 10;

    final LegId id;
    final EventLoop loop;
    final Sources sources;

    /** The SSRC to use towards a radio that asked for none. It differs from {@link Sources#secretSsrc}. */
    final long plainSsrc = Tokens.ssrc();

    private final NettyRelay relay;
    private final Counters counters;
    private final Deque<byte[]> held = new ArrayDeque<>(1);
    private volatile Ports ports;

    /**
     * Formats by payload type. An agreed type is kept, since it may not be given another meaning (RFC 3264 clause
     * 8.3.2).
     */
    private volatile @Nullable VoiceFormat[] arriving = new VoiceFormat[0];

    private boolean reading;
    private boolean closed;
    private volatile @Nullable MediaLeg user;
    private Optional<LegId> loan = Optional.empty();
    /** A leg that is waiting for the pre-established session to be assigned to its call, with its queued messages. */
    private record Successor(MediaLeg leg, Optional<LegId> loan, Deque<byte[]> held) {}

    private @Nullable Successor successor;
    private boolean holding;
    private long windowEnd = System.nanoTime();
    private int messagesInWindow;
    private long packetsSince = System.nanoTime();
    private int packets;

    RadioEnd(LegId id, Ports ports, EventLoop loop, NettyRelay relay) {
        this.id = id;
        this.ports = ports;
        this.loop = loop;
        this.relay = relay;
        this.counters = relay.counters;
        sources = new Sources(relay::mayLearn, relay::trustsFirstPacket, System::nanoTime);
    }

    Ports ports() {
        return ports;
    }

    void connect(RemoteMedia media) {
        sources.describe(media);
        @Nullable VoiceFormat[] formats = Arrays.copyOf(arriving, 128);
        media.terms().arriving().forEach(format -> formats[format.payloadType()] = format);
        arriving = formats;
        InetAddress peer = media.voice().getAddress();
        if (!peer.isAnyLocalAddress() && !ports.faces(peer)) {
            ports.close();
            reading = false;
            bindFor(peer, 1);
        } else {
            begin();
        }
    }

    /**
     * Retries, since the same port in the other address family may belong to the old socket, which is free only once
     * the event loop has released it.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // It is never cancelled.
    private void bindFor(InetAddress peer, int attempt) {
        Optional<Ports> bound = closed || ports.faces(peer) ? Optional.empty() : relay.bindAgain(ports, peer);
        if (bound.isPresent()) {
            ports = bound.get();
            begin();
        } else if (!closed && attempt < MAX_BINDS) {
            loop.schedule(() -> bindFor(peer, attempt + 1), 10, TimeUnit.MILLISECONDS);
        }
    }

    /** Reading starts only here, so packets that arrived before the radio's SDP was handled wait in the socket. */
    private void begin() {
        if (!reading) {
            reading = true;
            ports.floor().read(loop, MediaCall.MAX_PACKET, this::onFloor);
            ports.voice().read(loop, MediaCall.MAX_PACKET, this::onVoice);
            ports.control().read(loop, MediaCall.MAX_PACKET, this::onControl);
        }
        sendHeld();
    }

    Ports close() {
        closed = true;
        return ports;
    }

    @Nullable
    VoiceFormat formatOf(int payloadType) {
        @Nullable VoiceFormat[] formats = arriving;
        return payloadType < formats.length ? formats[payloadType] : null;
    }

    /** Where a leg's packets go, or null once the sockets serve another leg. */
    Sources.@Nullable Streams streamsFor(MediaLeg leg) {
        return leg.equals(user) ? sources.streams() : null;
    }

    synchronized void lend(Optional<LegId> next, boolean holdFloor) {
        if (!next.equals(loan)) {
            loan = next;
            user = null;
            held.clear();
            Successor waiting = successor;
            if (waiting != null && waiting.loan().equals(next)) {
                successor = null;
                user = waiting.leg();
                held.addAll(waiting.held());
            }
        }
        holding = holdFloor;
        sendHeld();
    }

    private synchronized void sendHeld() {
        while (!holding && hasFloorAddress() && !held.isEmpty()) {
            transmit(held.remove());
        }
    }

    private boolean hasFloorAddress() {
        Sources.Streams known = sources.streams();
        return known != null
                && known.floor() != null
                && known.floor().isUsable()
                && ports.faces(known.floor().address().getAddress());
    }

    /**
     * Lets a leg use the sockets if the session is assigned to its call. Otherwise the leg waits for that assignment,
     * and its floor messages are queued.
     */
    synchronized void serve(MediaLeg leg, Optional<LegId> under) {
        if (under.equals(loan)) {
            user = leg;
        } else {
            successor = new Successor(leg, under, new ArrayDeque<>(1));
        }
    }

    synchronized void leave(MediaLeg leg) {
        if (leg.equals(user)) {
            user = null;
        } else if (successor != null && successor.leg().equals(leg)) {
            successor = null;
        }
    }

    private void onVoice(ByteBuffer packet, InetSocketAddress source) {
        if (sources.takesVoice(source, Rtp.ssrc(packet))) {
            handOver(packet, true);
        } else {
            counters.fromStrangers.increment();
        }
    }

    private void onControl(ByteBuffer packet, InetSocketAddress source) {
        if (sources.takesControl(source, Rtp.ssrc(packet))) {
            handOver(packet, false);
        } else {
            counters.fromStrangers.increment();
        }
    }

    private void handOver(ByteBuffer packet, boolean voicePort) {
        MediaLeg leg = user;
        if (leg == null) {
            counters.keepAlives.increment();
        } else if (isFlooding()) {
            counters.overRate.increment();
        } else {
            leg.deliver(packet, voicePort);
        }
    }

    /** Reads the clock only when the packet count reaches the limit, to keep the usual path cheap. */
    private boolean isFlooding() {
        if (packets < MAX_PACKETS_PER_SECOND) {
            packets++;
            return false;
        }
        long now = System.nanoTime();
        if (now - packetsSince < RATE_WINDOW) {
            return true;
        }
        packetsSince = now;
        packets = 1;
        return false;
    }

    private void onFloor(ByteBuffer packet, InetSocketAddress source) {
        List<FloorMessage> floor = FloorCodec.decode(packet);
        List<CallControlCodec.Packet> control = CallControlCodec.decode(packet);
        Optional<Long> ssrc = Stream.concat(
                        floor.stream().map(FloorMessage::ssrc), control.stream().map(CallControlCodec.Packet::ssrc))
                .findFirst();
        MediaLeg leg = user;
        if (!sources.takesFloor(
                source,
                ssrc.or(() -> Optional.of(Rtp.ssrc(packet))
                        .filter(report -> Rtp.isRtcp(packet) && report == sources.secretSsrc)))) {
            counters.fromStrangers.increment();
        } else if (ssrc.isEmpty()) {
            counters.keepAlives.increment();
        } else {
            if (messagesInWindow <= MAX_MESSAGES_PER_SECOND) {
                byte[] bytes = new byte[packet.limit()];
                packet.get(0, bytes);
                relay.trace(false, source, ports.floor().address(), bytes);
            }
            control.stream().filter(each -> withinRate()).forEach(each -> relay.reportCallControl(id, each.message()));
            if (leg != null) {
                floor.stream()
                        .filter(each -> withinRate())
                        .forEach(each -> relay.reportFloorMessage(
                                leg.id, each.withSsrc(sources.shownFor(each.ssrc(), plainSsrc))));
            }
        }
    }

    private boolean withinRate() {
        long now = System.nanoTime();
        if (now - windowEnd >= 0) {
            windowEnd = now + RATE_WINDOW;
            messagesInWindow = 0;
        }
        if (++messagesInWindow > MAX_MESSAGES_PER_SECOND) {
            counters.overRate.increment();
            return false;
        }
        return true;
    }

    /** Floor messages wait until the radio knows of the call (TS 24.380 clause 6.4.2) and its address is known. */
    synchronized void send(MediaLeg from, FloorMessage message) {
        byte[] packet = FloorCodec.encode(message.withSsrc(outgoingSsrc()));
        if (from.equals(user)) {
            followBursts(message.type());
            hold(held, packet);
            sendHeld();
        } else if (successor != null && from.equals(successor.leg())) {
            hold(successor.held(), packet);
        }
    }

    private void followBursts(FloorMessage.Type sent) {
        if (sent == FloorMessage.Type.GRANTED || sent == FloorMessage.Type.IDLE || sent == FloorMessage.Type.TAKEN) {
            sources.setTalking(sent == FloorMessage.Type.GRANTED);
        }
    }

    /** Drops the oldest message when the queue is full, since the latest ones matter most. */
    private static void hold(Deque<byte[]> waiting, byte[] packet) {
        if (waiting.add(packet) && waiting.size() > MAX_HELD_MESSAGES) {
            waiting.remove();
        }
    }

    void send(CallControlMessage message) {
        transmit(CallControlCodec.encode(message, outgoingSsrc()));
    }

    private long outgoingSsrc() {
        return Optional.ofNullable(sources.streams())
                .flatMap(Sources.Streams::floorSsrc)
                .orElse(plainSsrc);
    }

    private void transmit(byte[] packet) {
        Sources.Streams known = sources.streams();
        Latch latch = known == null ? null : known.floor();
        if (latch == null || !latch.isUsable()) {
            return;
        }
        if (!ports.floor().send(ByteBuffer.wrap(packet), latch.address())) {
            counters.unsent.increment();
        }
        relay.trace(true, ports.floor().address(), latch.address(), packet);
    }
}
