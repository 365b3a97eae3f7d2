package org.mcptt.media;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.media.VoiceTerms;
import org.mcptt.toolkit.packet.AmrWb;
import org.mcptt.toolkit.packet.Rtp;

/**
 * Uses codec mode requests (RFC 4867 clause 4.3.1) to keep each talker to the speech modes that the listeners accept. A
 * request is put in the voice packets sent to a leg, and is also sent in a packet without speech. This class runs on
 * the call's event loop.
 */
final class ModeRequests {
    private static final int MODES = 9;
    private static final long REMINDER_TIME = TimeUnit.MILLISECONDS.toNanos(200);

    private final MediaCall call;
    private final List<MediaLeg> legs;
    private final Counters counters;
    private boolean restricted;
    private long remindedAt = System.nanoTime() - REMINDER_TIME;
    private short sequence;

    ModeRequests(MediaCall call, List<MediaLeg> legs, Counters counters) {
        this.call = call;
        this.legs = legs;
        this.counters = counters;
    }

    /** Whether any listener accepts only some of the modes. */
    boolean isRestricted() {
        return restricted;
    }

    /** The modes that a leg accepts. A leg that is sent no voice counts as accepting all of them. */
    static int takenBy(MediaLeg leg) {
        MediaLeg.Peer peer = leg.peer();
        if (peer == null || !peer.listening() || peer.opaque()) {
            return VoiceTerms.ALL_MODES;
        }
        int upToWanted = peer.modes() & ((2 << leg.modeWanted) - 1);
        return upToWanted == 0 ? peer.modes() : upToWanted;
    }

    /** Works out which mode to request from each leg, and sends a request to each leg whose mode has changed. */
    void review() {
        boolean before = restricted;
        restricted = legs.stream().anyMatch(leg -> takenBy(leg) != VoiceTerms.ALL_MODES);
        if (!restricted && !before) {
            return;
        }
        int[] refusers = new int[MODES];
        legs.forEach(leg -> IntStream.range(0, MODES).forEach(mode -> refusers[mode] += refusal(leg, mode)));
        for (MediaLeg leg : legs) {
            int mode = bestFor(leg, refusers);
            if (mode != leg.modeAsked) {
                leg.modeAsked = mode;
                tell(leg);
            }
        }
    }

    private static int refusal(MediaLeg leg, int mode) {
        return ~takenBy(leg) >> mode & 1;
    }

    /**
     * Chooses the leg's mode that the fewest other legs refuse, and the highest in a tie. No mode is requested if the
     * others accept all of the leg's modes.
     */
    private static int bestFor(MediaLeg leg, int[] refusers) {
        MediaLeg.Peer peer = leg.peer();
        int own = peer == null || peer.opaque() ? 0 : peer.modes();
        int best = AmrWb.NOTHING;
        int fewest = Integer.MAX_VALUE;
        int most = 0;
        for (int mode = 0; mode < MODES; mode++) {
            if ((own >> mode & 1) == 1) {
                int others = refusers[mode] - refusal(leg, mode);
                best = others <= fewest ? mode : best;
                fewest = Math.min(fewest, others);
                most = Math.max(most, others);
            }
        }
        return most == 0 ? AmrWb.NOTHING : best;
    }

    /** Returns whether the packet has no speech and only carries the leg's mode request, which is then recorded. */
    boolean takesRequest(MediaLeg leg, ByteBuffer packet, VoiceFormat format) {
        int start = Rtp.payloadStart(packet);
        if (Rtp.payloadEnd(packet) - start != 2
                || AmrWb.frameCount(packet, start, start + 2, format.octetAligned()) != 1) {
            return false;
        }
        int wanted = AmrWb.modeRequest(packet, start);
        if (wanted != leg.modeWanted && (wanted < MODES || wanted == AmrWb.NOTHING)) {
            leg.modeWanted = wanted;
            review();
        }
        return true;
    }

    /**
     * Handles a talker's use of a mode that a listener does not accept. The voice is still relayed, since the listener
     * can probably decode it.
     */
    void disobeyed(MediaLeg talker) {
        counters.outsideModes.increment();
        long now = System.nanoTime();
        if (now - remindedAt >= REMINDER_TIME) {
            remindedAt = now;
            remind(talker);
        }
    }

    void remind(MediaLeg leg) {
        if (leg.modeAsked != AmrWb.NOTHING) {
            tell(leg);
        }
    }

    private void tell(MediaLeg leg) {
        MediaLeg.Peer peer = leg.peer();
        if (peer == null || !peer.listening()) {
            return;
        }
        // One table-of-contents entry, marked as the last, with frame type NO_DATA and the quality bit set.
        int entry = peer.format().octetAligned() ? 0x007C : 0x07C0;
        long samples = TimeUnit.NANOSECONDS.toMillis(System.nanoTime()) * 16;
        call.sendVoice(
                leg,
                ByteBuffer.allocate(Rtp.HEADER_BYTES + 2)
                        .put((byte) 0x80)
                        .put((byte) peer.format().payloadType())
                        .putShort(sequence++)
                        .putInt((int) samples)
                        .putInt((int) leg.end.plainSsrc)
                        .putShort((short) (leg.modeAsked << 12 | entry))
                        .flip());
    }
}
