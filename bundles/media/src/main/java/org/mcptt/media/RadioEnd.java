package org.mcptt.media;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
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
import org.mcptt.toolkit.mcptt.Tokens;
import org.mcptt.toolkit.packet.CallControlCodec;
import org.mcptt.toolkit.packet.FloorCodec;

/**
 * The sockets towards one radio. It decides whose packets are the radio's own, and hands those to the call leg that
 * uses it. A leg of an on-demand call has one to itself; that of a pre-established session serves one leg after another.
 */
final class RadioEnd {
    private static final long RATE_WINDOW = TimeUnit.SECONDS.toNanos(1);
    private static final int MAX_MESSAGES_PER_SECOND = 50;
    /** Forty times what speech needs. It ends a loop between two relays, whose packets nobody replaces. */
    private static final int MAX_PACKETS_PER_SECOND = 2000;

    private static final int MAX_HELD_MESSAGES = 8;

    /** The addresses of the last SDP, as they have been learnt since. */
    record Streams(Latch voice, Latch control, @Nullable Latch floor, Optional<Long> floorSsrc) {}

    final LegId id;
    final Ports ports;
    final EventLoop loop;
    final long secretSsrc = Tokens.ssrc();

    /** For a radio that asked for no SSRC, one that is not the secret. */
    private final long plainSsrc = Tokens.ssrc();

    private final NettyRelay relay;
    private final Counters counters;
    private final Deque<byte[]> held = new ArrayDeque<>(1);
    private volatile @Nullable Streams streams;
    private volatile @Nullable MediaLeg user;
    private Optional<LegId> loan = Optional.empty();
    /** A leg that has borrowed the sockets under a loan that has not begun. */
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
    }

    /** Reading starts here, so what a quick radio sent before its SDP was handled is waiting in the socket. */
    void connect(RemoteMedia media) {
        Streams old = streams;
        streams = new Streams(
                latch(old == null ? null : old.voice(), media.voice()),
                latch(old == null ? null : old.control(), media.control()),
                media.floor()
                        .map(address -> latch(old == null ? null : old.floor(), address))
                        .orElse(null),
                media.floorSsrc());
        if (old == null) {
            ports.floor().read(loop, MediaCall.MAX_PACKET, this::onFloor);
            ports.voice().read(loop, MediaCall.MAX_PACKET, this::onVoice);
            ports.control().read(loop, MediaCall.MAX_PACKET, this::onControl);
        }
    }

    private static Latch latch(@Nullable Latch old, InetSocketAddress address) {
        return old == null ? new Latch(address) : old.keptFor(address);
    }

    /** Where a leg's packets go, or nothing once the sockets serve another. */
    @Nullable
    Streams streamsFor(MediaLeg leg) {
        return leg.equals(user) ? streams : null;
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
        while (!holding && !held.isEmpty()) {
            transmit(held.remove());
        }
    }

    /** A call gets nothing unless its loan is the present one. If that comes later, its floor messages have waited. */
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
        Streams known = requireNonNull(streams);
        if (known.voice().knows(source) || learnt(known, known.voice(), source)) {
            handOver(packet, true);
        } else {
            counters.fromStrangers.increment();
        }
    }

    private void onControl(ByteBuffer packet, InetSocketAddress source) {
        Streams known = requireNonNull(streams);
        if (known.control().knows(source) || learnt(known, known.control(), source)) {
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

    /** The clock is read only at the limit. */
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

    /** Voice and RTCP carry no secret. They move only after floor control has shown a NAT, and only to that NAT's host. */
    private boolean learnt(Streams known, Latch latch, InetSocketAddress source) {
        Latch floor = known.floor();
        return floor != null
                && floor.hasMoved()
                && floor.address().getAddress().equals(source.getAddress())
                && relay.mayLearn(source)
                && latch.learn(source);
    }

    private void onFloor(ByteBuffer packet, InetSocketAddress source) {
        List<FloorMessage> floor = FloorCodec.decode(packet);
        List<CallControlCodec.Packet> control = CallControlCodec.decode(packet);
        Optional<Long> ssrc = Stream.concat(
                        floor.stream().map(FloorMessage::ssrc), control.stream().map(CallControlCodec.Packet::ssrc))
                .findFirst();
        MediaLeg leg = user;
        if (!isFromRadio(ssrc, source)) {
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
                floor.stream().filter(each -> withinRate()).forEach(each -> relay.reportFloorMessage(leg.id, each));
            }
        }
    }

    /**
     * The SSRC in our SDP is a secret between us and the radio, so a message that has it is the radio's. A radio
     * that did not negotiate SSRCs is believed only from the host in its own SDP.
     */
    private boolean isFromRadio(Optional<Long> ssrc, InetSocketAddress source) {
        Streams known = requireNonNull(streams);
        Latch latch = known.floor();
        if (latch == null || latch.knows(source)) {
            return latch != null;
        }
        boolean older = known.floorSsrc().isEmpty() && source.getAddress().equals(latch.declaredHost());
        return ssrc.filter(given -> older || given == secretSsrc).isPresent()
                && relay.mayLearn(source)
                && latch.learn(source);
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

    /** TS 24.380 clause 6.4.2: floor messages wait until the radio knows of the call. */
    synchronized void send(MediaLeg from, FloorMessage message) {
        byte[] packet = FloorCodec.encode(message.withSsrc(outgoingSsrc()));
        if (from.equals(user) && !holding) {
            transmit(packet);
        } else if (from.equals(user)) {
            hold(held, packet);
        } else if (successor != null && from.equals(successor.leg())) {
            hold(successor.held(), packet);
        }
    }

    /** The latest count most. */
    private static void hold(Deque<byte[]> waiting, byte[] packet) {
        if (waiting.add(packet) && waiting.size() > MAX_HELD_MESSAGES) {
            waiting.remove();
        }
    }

    void send(CallControlMessage message) {
        transmit(CallControlCodec.encode(message, outgoingSsrc()));
    }

    private long outgoingSsrc() {
        return Optional.ofNullable(streams).flatMap(Streams::floorSsrc).orElse(plainSsrc);
    }

    private void transmit(byte[] packet) {
        Streams known = streams;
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
