package org.mcptt.media;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.id.LegId;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.toolkit.packet.AmrWb;
import org.mcptt.toolkit.packet.Rtp;
import org.mcptt.toolkit.socket.EventLoops;

/**
 * One leg of a call, which decides which of a radio's voice packets are relayed. Every method but {@link #silence} runs
 * on the call's event loop.
 */
final class MediaLeg {
    private static final long NEVER = Long.MIN_VALUE;
    private static final long REPORT_INTERVAL = TimeUnit.SECONDS.toNanos(1);

    /** For this long after the floor is released, voice that was already in flight is not reported as unpermitted. */
    private static final long STRAGGLER_TIME = TimeUnit.MILLISECONDS.toNanos(500);

    /** The voice parameters in the peer's latest SDP. */
    record Peer(VoiceFormat format, boolean listening, boolean opaque, int modes, int maxFrames) {}

    final LegId id;
    final RadioEnd end;
    final MediaCall call;

    /** The leg of another function on this relay, if the two exchange packets in memory instead of through sockets. */
    volatile @Nullable MediaLeg twin;

    /** The codec mode that this leg is asked to use. {@code modeWanted} is the highest that it has asked to receive. */
    int modeAsked = AmrWb.NOTHING;

    int modeWanted = AmrWb.NOTHING;

    /** The offset added to RTP sequence numbers for this leg. It grows when a packet is split into several. */
    int sequenceShift;

    private final NettyRelay relay;
    private final Counters counters;
    private final boolean borrowed;
    private @Nullable Peer peer;
    private volatile long lastRelayed = NEVER;
    private long quietUntil = System.nanoTime();

    MediaLeg(LegId id, RadioEnd end, MediaCall call, boolean borrowed, NettyRelay relay) {
        this.borrowed = borrowed;
        this.id = id;
        this.end = end;
        this.call = call;
        this.relay = relay;
        this.counters = relay.counters;
    }

    /** False if its sockets are a pre-established session's. */
    boolean ownsItsEnd() {
        return !borrowed;
    }

    @Nullable
    Peer peer() {
        return peer;
    }

    void connect(RemoteMedia media, boolean opaque) {
        peer = new Peer(
                media.format(),
                media.listening(),
                opaque,
                media.terms().modes(),
                media.terms().maxFrames());
        if (ownsItsEnd()) {
            end.connect(media);
        }
        call.modes.review();
    }

    void startedTalking() {
        lastRelayed = NEVER;
    }

    void stoppedTalking() {
        quietUntil = System.nanoTime() + STRAGGLER_TIME;
    }

    Optional<Duration> silence() {
        long last = lastRelayed;
        return last == NEVER ? Optional.empty() : Optional.of(Duration.ofNanos(System.nanoTime() - last));
    }

    /** Accepts a packet from any event loop. The packet is copied if that loop is not the call's own. */
    void deliver(ByteBuffer packet, boolean voicePort) {
        if (call.loop.inEventLoop()) {
            receive(packet, voicePort);
        } else {
            deliverLater(packet, voicePort);
        }
    }

    void deliverLater(ByteBuffer packet, boolean voicePort) {
        ByteBuffer copy = ByteBuffer.allocate(packet.limit()).put(0, packet, 0, packet.limit());
        EventLoops.run(call.loop, () -> receive(copy, voicePort));
    }

    private void receive(ByteBuffer packet, boolean voicePort) {
        Peer known = peer;
        if (Rtp.isRtcp(packet)) {
            call.relayControl(this, packet);
            return;
        }
        VoiceFormat format = known == null || !voicePort ? null : formatOfSpeech(packet, known);
        boolean silence =
                known != null && format != null && !known.opaque() && call.modes.takesRequest(this, packet, format);
        if (known != null && format != null && call.mayTalk(this)) {
            boolean first = lastRelayed == NEVER;
            lastRelayed = System.nanoTime();
            call.relayVoice(this, format.octetAligned(), known.opaque(), packet);
            if (first) {
                relay.reportVoice(id);
            }
        } else if (format == null || silence) {
            counters.keepAlives.increment();
        } else {
            counters.withoutFloor.increment();
            reportIntrusion();
        }
    }

    /**
     * Returns null for a keep-alive: a packet that is empty, is not RTP, or has no payload or an unknown payload type
     * (RFC 6263).
     */
    private @Nullable VoiceFormat formatOfSpeech(ByteBuffer packet, Peer known) {
        if (!Rtp.isRtp(packet)) {
            return null;
        }
        if (known.opaque()) {
            return packet.limit() > Rtp.HEADER_BYTES ? known.format() : null;
        }
        return Rtp.payloadStart(packet) < Rtp.payloadEnd(packet) ? end.formatOf(Rtp.payloadType(packet)) : null;
    }

    private void reportIntrusion() {
        long now = System.nanoTime();
        if (now - quietUntil >= 0) {
            quietUntil = now + REPORT_INTERVAL;
            relay.reportVoice(id);
        }
    }
}
