package org.mcptt.media;

import io.netty.channel.EventLoop;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.media.VoiceTerms;
import org.mcptt.toolkit.packet.AmrWb;
import org.mcptt.toolkit.packet.Rtp;
import org.mcptt.toolkit.socket.UdpSocket;

/**
 * The legs of one call, and the fan-out of its voice. One event loop owns the call, so the voice path takes no lock. It
 * uses that loop's buffers, so it allocates nothing.
 */
final class MediaCall {
    /** A voice packet is at most twelve frames; this leaves room for extensions and protection. */
    static final int MAX_PACKET = 2048;

    /** Buffers for the packet being relayed: in the talker's payload format, in the other format, and split up. */
    record Buffers(ByteBuffer same, ByteBuffer repacked, ByteBuffer piece) {
        static Buffers allocate() {
            return new Buffers(
                    ByteBuffer.allocateDirect(MAX_PACKET),
                    ByteBuffer.allocateDirect(MAX_PACKET),
                    ByteBuffer.allocateDirect(MAX_PACKET));
        }
    }

    final String token;
    final EventLoop loop;
    final ModeRequests modes;

    /** The relay updates this count as it creates and removes calls. The call's event loop does not. */
    int openLegs;

    private final Buffers buffers;
    private final Counters counters;
    private final List<MediaLeg> legs = new ArrayList<>();
    private @Nullable MediaLeg talker;
    private boolean duplex;

    MediaCall(String token, EventLoop loop, Buffers buffers, Counters counters) {
        this.token = token;
        this.loop = loop;
        this.buffers = buffers;
        this.counters = counters;
        modes = new ModeRequests(this, legs, counters);
    }

    void add(MediaLeg leg) {
        legs.add(leg);
    }

    void remove(MediaLeg leg) {
        legs.remove(leg);
        if (leg.equals(talker)) {
            talker = null;
        }
        modes.review();
    }

    boolean mayTalk(MediaLeg leg) {
        return duplex || leg.equals(talker);
    }

    void relayEveryone() {
        duplex = true;
    }

    void setTalker(@Nullable MediaLeg next) {
        if (talker != null) {
            talker.stoppedTalking();
        }
        talker = next;
        if (next != null) {
            next.startedTalking();
            modes.remind(next);
        }
    }

    void relayVoice(MediaLeg from, boolean aligned, boolean opaque, ByteBuffer packet) {
        ByteBuffer same = copyOf(packet);
        int start = Rtp.payloadStart(same);
        int frames = opaque ? 0 : AmrWb.frameCount(same, start, Rtp.payloadEnd(same), aligned);
        int used = modes.isRestricted() ? AmrWb.frameTypes(same, start, frames, aligned) & VoiceTerms.ALL_MODES : 0;
        ByteBuffer other = null;
        boolean repackTried = false;
        boolean disobeyed = false;
        int sent = 0;
        for (int i = 0; i < legs.size(); i++) {
            MediaLeg leg = legs.get(i);
            MediaLeg.Peer listener = leg.peer();
            if (leg.equals(from) || listener == null || !listener.listening()) {
                continue;
            }
            disobeyed |= used != 0 && (used & ~ModeRequests.takenBy(leg)) != 0;
            if (opaque) {
                sent += sendVoice(leg, same);
            } else if (frames > listener.maxFrames()) {
                sent += sendInPieces(leg, listener, packet, aligned, frames);
            } else if (listener.format().octetAligned() == aligned) {
                sent += sendAs(leg, listener, same, packet, 0);
            } else {
                other = repackTried ? other : repack(same, aligned, frames);
                repackTried = true;
                sent += other == null ? 0 : sendAs(leg, listener, other, packet, 0);
            }
        }
        counters.relayed.add(sent);
        if (disobeyed) {
            modes.disobeyed(from);
        }
    }

    /** Sends a copy of the talker's packet with the listener's own payload type, sequence numbers and mode request. */
    private int sendAs(MediaLeg leg, MediaLeg.Peer listener, ByteBuffer out, ByteBuffer original, int framesBefore) {
        Rtp.setPayloadType(out, listener.format().payloadType());
        out.putShort(2, (short) (original.getShort(2) + leg.sequenceShift));
        out.putInt(4, original.getInt(4) + framesBefore * AmrWb.SAMPLES_PER_FRAME);
        if (modes.isRestricted()) {
            int start = Rtp.payloadStart(original);
            int talkers = AmrWb.modeRequest(original, start);
            AmrWb.setModeRequest(out, start, leg.modeAsked == AmrWb.NOTHING ? talkers : leg.modeAsked);
        }
        return sendVoice(leg, out);
    }

    /** RFC 4867 clause 8.1: no packet may hold more speech than the listener's {@code maxptime}. */
    private int sendInPieces(MediaLeg leg, MediaLeg.Peer listener, ByteBuffer packet, boolean aligned, int frames) {
        int sent = 0;
        for (int first = 0; first < frames; first += listener.maxFrames()) {
            ByteBuffer out = headerOf(packet, buffers.piece());
            if (first > 0) {
                leg.sequenceShift++;
                out.put(1, (byte) 0);
            }
            int count = Math.min(listener.maxFrames(), frames - first);
            if (AmrWb.copyFrames(
                    packet,
                    out.position(),
                    aligned,
                    first,
                    count,
                    out,
                    listener.format().octetAligned())) {
                sent += sendAs(leg, listener, out.flip(), packet, first);
            }
        }
        return sent;
    }

    /** The header is kept, so listeners see the talker's own SSRC, sequence and timing. Padding is left out. */
    private static ByteBuffer headerOf(ByteBuffer packet, ByteBuffer out) {
        int start = Rtp.payloadStart(packet);
        return out.clear()
                .put(0, packet, 0, start)
                .put(0, (byte) (packet.get(0) & ~0x20))
                .position(start);
    }

    private @Nullable ByteBuffer repack(ByteBuffer packet, boolean aligned, int frames) {
        ByteBuffer out = headerOf(packet, buffers.repacked());
        if (frames > 0 && AmrWb.copyFrames(packet, out.position(), aligned, 0, frames, out, !aligned)) {
            return out.flip();
        }
        counters.malformed.increment();
        return null;
    }

    /** Returns how many packets were sent through a socket. */
    int sendVoice(MediaLeg leg, ByteBuffer packet) {
        Sources.Streams to = leg.end.streamsFor(leg);
        return to == null ? 0 : send(leg, true, packet, to.voice());
    }

    /**
     * Relays the talker's RTCP to the listeners. A listener's RTCP is dropped, or it would go to every other listener.
     */
    void relayControl(MediaLeg from, ByteBuffer packet) {
        if (!mayTalk(from)) {
            return;
        }
        ByteBuffer out = copyOf(packet);
        for (int i = 0; i < legs.size(); i++) {
            MediaLeg leg = legs.get(i);
            MediaLeg.Peer listener = leg.peer();
            Sources.Streams to = leg.end.streamsFor(leg);
            if (!leg.equals(from) && listener != null && to != null && listener.listening()) {
                send(leg, false, out, to.control());
            }
        }
    }

    private ByteBuffer copyOf(ByteBuffer packet) {
        return buffers.same().clear().put(0, packet, 0, packet.limit()).limit(packet.limit());
    }

    private int send(MediaLeg leg, boolean voicePort, ByteBuffer packet, Latch to) {
        MediaLeg twin = leg.twin;
        if (twin != null) {
            // The other call may share this loop's buffers, which are in use.
            twin.deliverLater(packet, voicePort);
            return 0;
        }
        UdpSocket socket = voicePort ? leg.end.ports().voice() : leg.end.ports().control();
        if (socket.send(packet.position(0), to.address())) {
            return 1;
        }
        counters.unsent.increment();
        return 0;
    }
}
