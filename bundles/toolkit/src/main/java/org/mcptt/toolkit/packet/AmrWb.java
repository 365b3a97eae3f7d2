package org.mcptt.toolkit.packet;

import java.nio.ByteBuffer;

/** The two payload formats of AMR-WB (RFC 4867 clauses 4.3 and 4.4). Nothing here allocates. */
public final class AmrWb {
    public static final int SAMPLES_PER_FRAME = 320;

    /** As a frame type, a frame with no speech. As a mode request, none. */
    public static final int NOTHING = 15;

    /** The bits in a frame of each type (TS 26.201 table 2); -1 for the reserved types. */
    private static final int[] FRAME_BITS = {132, 177, 253, 285, 317, 365, 397, 461, 477, 40, -1, -1, -1, -1, 0, 0};

    private static final int MODE_REQUEST_BITS = 4;
    private static final int ENTRY_BITS = 6;
    private static final int FOLLOWED = 0x20;

    private AmrWb() {}

    /** The bits of speech in a frame of a type, or -1 if the type is reserved. */
    public static int frameBits(int frameType) {
        return FRAME_BITS[frameType];
    }

    /**
     * Writes a payload in the other format at the position of {@code out}, and moves that on.
     *
     * @return false, with the position unmoved, if the payload is not whole or does not fit
     */
    public static boolean repack(ByteBuffer in, int start, int end, boolean fromOctetAligned, ByteBuffer out) {
        int frames = frameCount(in, start, end, fromOctetAligned);
        return frames > 0 && copyFrames(in, start, fromOctetAligned, 0, frames, out, !fromOctetAligned);
    }

    /** How many frames a payload has, or zero if it is not whole. */
    public static int frameCount(ByteBuffer in, int start, int end, boolean aligned) {
        int at = entryAt(start, 0, aligned);
        int frames = 0;
        int speech = 0;
        for (int entry = FOLLOWED; (entry & FOLLOWED) != 0; at += padded(ENTRY_BITS, aligned)) {
            if (at + padded(ENTRY_BITS, aligned) > end * 8) {
                return 0;
            }
            entry = read(in, at, ENTRY_BITS);
            int bits = FRAME_BITS[(entry >> 1) & 0x0F];
            if (bits < 0) {
                return 0;
            }
            frames++;
            speech += padded(bits, aligned);
        }
        return (at + speech + 7) / 8 == end ? frames : 0;
    }

    /** The frame types in a whole payload, each as a bit. */
    public static int frameTypes(ByteBuffer in, int start, int frames, boolean aligned) {
        int types = 0;
        for (int i = 0; i < frames; i++) {
            types |= 1 << typeOf(in, start, i, aligned);
        }
        return types;
    }

    /** The codec mode request leads the payload in both formats (clause 4.3.1). */
    public static int modeRequest(ByteBuffer payload, int start) {
        return (payload.get(start) >> 4) & 0x0F;
    }

    public static void setModeRequest(ByteBuffer payload, int start, int mode) {
        payload.put(start, (byte) ((payload.get(start) & 0x0F) | mode << 4));
    }

    /** Writes some frames of a whole payload as a payload of their own, in either format. False if they do not fit. */
    public static boolean copyFrames(
            ByteBuffer in, int start, boolean fromAligned, int first, int count, ByteBuffer out, boolean toAligned) {
        int frames = 1;
        while (read(in, entryAt(start, frames - 1, fromAligned), 1) != 0) {
            frames++;
        }
        int from = entryAt(start, frames, fromAligned);
        int bits = entryAt(0, count, toAligned);
        for (int i = 0; i < first + count; i++) {
            int speech = FRAME_BITS[typeOf(in, start, i, fromAligned)];
            from += i < first ? padded(speech, fromAligned) : 0;
            bits += i < first ? 0 : padded(speech, toAligned);
        }
        int size = (bits + 7) / 8;
        if (size > out.remaining()) {
            return false;
        }
        for (int i = 0; i < size; i++) {
            out.put(out.position() + i, (byte) 0);
        }
        int to = copy(in, start * 8, MODE_REQUEST_BITS, out, out.position() * 8, toAligned);
        for (int i = first; i < first + count; i++) {
            // The last entry says that none follows.
            int skipped = i == first + count - 1 ? 1 : 0;
            copy(in, entryAt(start, i, fromAligned) + skipped, ENTRY_BITS - skipped, out, to + skipped, false);
            to += padded(ENTRY_BITS, toAligned);
        }
        for (int i = first; i < first + count; i++) {
            int speech = FRAME_BITS[typeOf(in, start, i, fromAligned)];
            to = copy(in, from, speech, out, to, toAligned);
            from += padded(speech, fromAligned);
        }
        out.position(out.position() + size);
        return true;
    }

    private static int entryAt(int start, int index, boolean aligned) {
        return start * 8 + padded(MODE_REQUEST_BITS, aligned) + index * padded(ENTRY_BITS, aligned);
    }

    private static int typeOf(ByteBuffer in, int start, int index, boolean aligned) {
        return read(in, entryAt(start, index, aligned) + 1, 4);
    }

    private static int padded(int bits, boolean aligned) {
        return aligned ? (bits + 7) & ~7 : bits;
    }

    /** Copies bits into zeroed space, and returns where the next ones go. */
    private static int copy(ByteBuffer in, int from, int bits, ByteBuffer out, int to, boolean aligned) {
        for (int done = 0; done < bits; done += 8) {
            int count = Math.min(8, bits - done);
            int at = to + done;
            int window = read(in, from + done, count) << (16 - count - (at & 7));
            out.put(at >> 3, (byte) (out.get(at >> 3) | (window >> 8)));
            if ((at & 7) + count > 8) {
                out.put((at >> 3) + 1, (byte) window);
            }
        }
        return to + padded(bits, aligned);
    }

    /** Reads up to eight bits. */
    private static int read(ByteBuffer in, int at, int count) {
        int window = Byte.toUnsignedInt(in.get(at >> 3)) << 8;
        if ((at & 7) + count > 8) {
            window |= Byte.toUnsignedInt(in.get((at >> 3) + 1));
        }
        return (window >> (16 - count - (at & 7))) & ((1 << count) - 1);
    }
}
