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
 * Holds each talker of a call to the speech modes that its listeners take, by codec mode requests (RFC 4867 clause 4.3.1).
 * A request rides on the voice that a leg hears, and also goes alone in a packet without speech. It runs on the call's loop.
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

    /** Whether any listener takes fewer than all modes. */
    boolean isRestricted() {
        return restricted;
    }

    /** The modes that a leg takes, which are all of them if it hears nothing. */
    static int takenBy(MediaLeg leg) {
        MediaLeg.Peer peer = leg.peer();
        if (peer == null || !peer.listening() || peer.opaque()) {
            return VoiceTerms.ALL_MODES;
        }
        int upToWanted = peer.modes() & ((2 << leg.modeWanted) - 1);
        return upToWanted == 0 ? peer.modes() : upToWanted;
    }

    /** Works out what to ask of each leg, and tells those for which that has changed. */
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

    /** The highest of a leg's own modes that the fewest others refuse. Nothing is asked of one that cannot go wrong. */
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

    /** Whether a packet has no speech, and so is only a leg's own request. */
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

    /** A talker has used a mode that a listener does not take. The voice still goes on, since it may well be understood. */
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
        // One table entry: the last, of type NO_DATA, and good.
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
