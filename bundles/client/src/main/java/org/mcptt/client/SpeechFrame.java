package org.mcptt.client;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mcptt.toolkit.packet.AmrWb;

/** One AMR-WB frame: 20 ms of speech. */
public final class SpeechFrame {
    private final int type;
    private final byte[] bits;

    /**
     * Makes a frame.
     *
     * @param type the frame type of TS 26.201: 0 to 8 for speech, 9 for comfort noise, 14 or 15 for none
     * @param bits as in an .awb file, most significant first; what pads the last byte is ignored
     */
    public SpeechFrame(int type, byte[] bits) {
        if (type < 0 || type > 15 || AmrWb.frameBits(type) < 0 || bits.length != bytesIn(type)) {
            throw new IllegalArgumentException(bits.length + " bytes are not an AMR-WB frame of type " + type);
        }
        this.type = type;
        this.bits = bits.clone();
        if (bits.length > 0) {
            this.bits[bits.length - 1] &= (byte) (0xFF << (bits.length * 8 - AmrWb.frameBits(type)));
        }
    }

    public static int bytesIn(int type) {
        return (AmrWb.frameBits(type) + 7) / 8;
    }

    public int type() {
        return type;
    }

    public byte[] bits() {
        return bits.clone();
    }

    /** The frame as an octet-aligned payload with no codec mode request (RFC 4867 clause 4.4). */
    ByteBuffer toPayload() {
        return ByteBuffer.allocate(2 + bits.length)
                .put((byte) 0xF0)
                .put((byte) ((type << 3) | 0x04))
                .put(bits)
                .flip();
    }

    /** The frames of an octet-aligned payload that is known to be complete. */
    static List<SpeechFrame> allIn(ByteBuffer payload) {
        int count = 1;
        while ((payload.get(count) & 0x80) != 0) {
            count++;
        }
        List<SpeechFrame> frames = new ArrayList<>();
        payload.position(1 + count);
        for (int i = 1; i <= count; i++) {
            int type = (payload.get(i) >> 3) & 0x0F;
            byte[] bits = new byte[bytesIn(type)];
            payload.get(bits);
            frames.add(new SpeechFrame(type, bits));
        }
        return frames;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SpeechFrame frame && type == frame.type && Arrays.equals(bits, frame.bits);
    }

    @Override
    public int hashCode() {
        return 31 * type + Arrays.hashCode(bits);
    }

    @Override
    public String toString() {
        return type + ":" + HexFormat.of().formatHex(bits);
    }
}
