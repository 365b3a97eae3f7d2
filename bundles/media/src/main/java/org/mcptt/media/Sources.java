package org.mcptt.media;

import static java.util.Objects.requireNonNull;

import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.toolkit.mcptt.Tokens;
import org.mcptt.toolkit.net.Addresses;

/**
 * Decides which packets are a radio's own, and follows the radio when a NAT gives one of its ports a new mapping. The
 * rule is stated in docs/media.md. It runs on the event loop of the radio's sockets.
 */
final class Sources {
    private static final long UNKNOWN = -1;

    /** A stream may move to a new address only after its current address has been silent for this long. */
    private static final long QUIET_TIME = TimeUnit.MILLISECONDS.toNanos(200);

    /** On a leg without floor control, how many packets in a row a source with an unknown SSRC must send. */
    private static final int PROBATION = 5;

    /** How many packets in a row such a source must send to replace an earlier stream that has stopped. */
    private static final int LONG_PROBATION = 50;

    /** A packet that was sent before its stream moved may still arrive for this long. */
    private static final long STRAGGLER_TIME = TimeUnit.SECONDS.toNanos(1);

    /** The address of each stream: the one in the latest SDP, or the one learnt from packets since then. */
    record Streams(Latch voice, Latch control, @Nullable Latch floor, Optional<Long> floorSsrc) {}

    /** The {@code mc_floor_ssrc} in the server's SDP. No other radio is told it, so it identifies this radio. */
    final long secretSsrc = Tokens.ssrc();

    private final Predicate<InetSocketAddress> reachable;
    private final BooleanSupplier trustsFirstPacket;
    private final LongSupplier clock;
    private volatile @Nullable Streams streams;

    /** Incremented when a talk burst starts and when it ends, so it is odd during a burst. */
    private volatile int burst;

    private long floorSsrc = UNKNOWN;
    private long voiceSsrc = UNKNOWN;
    private long voiceHeardAt;
    private int voiceHeardIn;
    private long voiceMovedAt;
    private boolean floorMovedSinceVoice;

    /** Where the voice was before it last moved, and its SSRC there. */
    private @Nullable InetSocketAddress former;

    private long formerSsrc;

    /** A source that sends voice but has not yet been accepted as the radio. */
    private @Nullable InetSocketAddress candidate;

    private int candidateIn;
    private int candidatePackets;

    Sources(Predicate<InetSocketAddress> reachable, BooleanSupplier trustsFirstPacket, LongSupplier clock) {
        this.trustsFirstPacket = trustsFirstPacket;
        this.reachable = reachable;
        this.clock = clock;
    }

    @Nullable
    Streams streams() {
        return streams;
    }

    void describe(RemoteMedia media) {
        Streams old = streams;
        Latch voice = latch(old == null ? null : old.voice(), media.voice());
        if (!voice.wasHeard()) {
            voiceSsrc = media.voiceSsrc().orElse(voiceSsrc);
            former = null;
        }
        streams = new Streams(
                voice,
                latch(old == null ? null : old.control(), media.control()),
                media.floor()
                        .map(address -> latch(old == null ? null : old.floor(), address))
                        .orElse(null),
                media.floorSsrc());
    }

    private static Latch latch(@Nullable Latch old, InetSocketAddress address) {
        return old == null ? new Latch(address) : old.keptFor(address);
    }

    /** May be called from any thread. */
    synchronized void setTalking(boolean talking) {
        burst += talking == isTalking(burst) ? 0 : 1;
    }

    private static boolean isTalking(int count) {
        return (count & 1) == 1;
    }

    /** The SSRC that other radios may be shown for a floor message. The secret SSRC is replaced, so it never leaks. */
    long shownFor(long ssrc, long harmless) {
        if (ssrc != secretSsrc) {
            return ssrc;
        }
        return voiceSsrc == UNKNOWN ? harmless : voiceSsrc;
    }

    /** The SSRC is absent for a packet that is not RTCP. */
    boolean takesFloor(InetSocketAddress source, Optional<Long> ssrc) {
        Streams known = requireNonNull(streams);
        Latch floor = known.floor();
        if (floor == null) {
            return false;
        }
        if (!floor.takes(source)) {
            if (ssrc.isEmpty() || !provesFloor(known, floor, source, ssrc.get()) || !moves(floor, source)) {
                return false;
            }
            floorMovedSinceVoice = true;
        }
        floorSsrc = ssrc.orElse(floorSsrc);
        return true;
    }

    /** Listeners see a talker's SSRC, so any SSRC but the secret one is accepted only from the radio's own host. */
    private boolean provesFloor(Streams known, Latch floor, InetSocketAddress source, long ssrc) {
        if (ssrc == secretSsrc && ssrc != voiceSsrc) {
            return true;
        }
        // Voice from the SDP's own address shows that no NAT changes the radio's ports.
        boolean firstOfAnOlderRadio = floorSsrc == UNKNOWN
                && known.floorSsrc().isEmpty()
                && !floor.wasHeard()
                && !known.voice().wasHeard();
        return (floor.isOnHostOf(source) && (ssrc == floorSsrc || ssrc == secretSsrc))
                || (firstOfAnOlderRadio && mayBeFirst(floor, source));
    }

    /**
     * Whether an unidentified source may be trusted as the radio: it is on the SDP's host, or it has a public address
     * while the SDP has a private one.
     */
    private boolean mayBeFirst(Latch latch, InetSocketAddress source) {
        return trustsFirstPacket.getAsBoolean()
                && (latch.isOnHostOf(source)
                        || (Addresses.isPrivate(latch.address().getAddress())
                                && !Addresses.isPrivate(source.getAddress())));
    }

    /** The SSRC is negative for a packet that is neither RTP nor RTCP. */
    boolean takesVoice(InetSocketAddress source, long ssrc) {
        Streams known = requireNonNull(streams);
        if (source.equals(former) && ssrc == voiceSsrc && clock.getAsLong() - voiceMovedAt < STRAGGLER_TIME) {
            return true;
        }
        if (!known.voice().takes(source) && !followsVoice(known, source, ssrc)) {
            return false;
        }
        voiceSsrc = ssrc < 0 ? voiceSsrc : ssrc;
        voiceHeardAt = clock.getAsLong();
        voiceHeardIn = burst;
        floorMovedSinceVoice = false;
        candidate = null;
        return true;
    }

    private boolean followsVoice(Streams known, InetSocketAddress source, long ssrc) {
        Latch voice = known.voice();
        if (source.equals(former) && ssrc == formerSsrc) {
            former = null;
            return moves(voice, source);
        }
        InetSocketAddress before = voice.address();
        boolean quiet = !voice.wasHeard() || clock.getAsLong() - voiceHeardAt >= QUIET_TIME;
        boolean proved = known.floor() == null
                ? provesVoiceAlone(voice, source, ssrc, quiet)
                : provesVoice(voice, known.floor(), source, ssrc, quiet);
        if (!proved || !moves(voice, source)) {
            return false;
        }
        former = before;
        formerSsrc = voiceSsrc;
        voiceMovedAt = clock.getAsLong();
        return true;
    }

    private boolean provesVoice(Latch voice, Latch floor, InetSocketAddress source, long ssrc, boolean quiet) {
        boolean sameSsrc = ssrc >= 0 && ssrc == voiceSsrc;
        if (!floor.isOnHostOf(source)) {
            return (voice.isOnHostOf(source) && sameSsrc) ? quiet : isFromSamePool(floor, source, ssrc);
        }
        boolean natShown =
                floor.hasMoved() && (!voice.wasHeard() || !voice.isOnHostOf(source) || (floorMovedSinceVoice && quiet));
        return natShown || (sameSsrc ? quiet : ssrc >= 0 && hasSpokenForASilentRadio(source));
    }

    /** A NAT with a pool of addresses may give each stream a different address. */
    private boolean isFromSamePool(Latch floor, InetSocketAddress source, long ssrc) {
        return floor.hasMoved()
                && ssrc >= 0
                && (ssrc == voiceSsrc || voiceSsrc == UNKNOWN)
                && hasSpokenForASilentRadio(source);
    }

    /**
     * Whether the source has sent in this talk burst and an earlier one, while the radio's known address has been
     * silent since the earlier one began.
     */
    private boolean hasSpokenForASilentRadio(InetSocketAddress source) {
        int now = burst;
        if (!isTalking(now) || voiceHeardIn == now || (candidate != null && candidateIn == now)) {
            return false;
        }
        boolean again = source.equals(candidate);
        candidate = source;
        candidateIn = now;
        return again;
    }

    /** Without floor control a leg only listens, or is in a private call, so no third party has seen its SSRC. */
    private boolean provesVoiceAlone(Latch voice, InetSocketAddress source, long ssrc, boolean quiet) {
        if (ssrc < 0 || ssrc == voiceSsrc) {
            return ssrc >= 0 && quiet;
        }
        if (!quiet || !mayBeFirst(voice, source)) {
            return false;
        }
        candidatePackets = source.equals(candidate) ? candidatePackets + 1 : 1;
        candidate = source;
        return candidatePackets >= (voiceSsrc == UNKNOWN ? PROBATION : LONG_PROBATION);
    }

    boolean takesControl(InetSocketAddress source, long ssrc) {
        Streams known = requireNonNull(streams);
        Latch control = known.control();
        boolean natShown = known.voice().hasMoved() && (!control.wasHeard() || !control.isOnHostOf(source));
        return control.takes(source)
                || (ssrc >= 0
                        && known.voice().isOnHostOf(source)
                        && (ssrc == voiceSsrc || natShown)
                        && moves(control, source));
    }

    private boolean moves(Latch latch, InetSocketAddress source) {
        boolean allowed = latch.isUsable() && reachable.test(source);
        if (allowed) {
            latch.moveTo(source);
        }
        return allowed;
    }
}
