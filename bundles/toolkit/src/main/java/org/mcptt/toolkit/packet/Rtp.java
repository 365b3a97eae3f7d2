package org.mcptt.toolkit.packet;

import java.nio.ByteBuffer;

/** Reads the header of an RTP packet (RFC 3550 clause 5.1) in place. The packet runs from 0 to the buffer's limit. */
public final class Rtp {
    public static final int HEADER_BYTES = 12;

    private Rtp() {}

    public static boolean isRtp(ByteBuffer packet) {
        return packet.limit() >= HEADER_BYTES && (packet.get(0) & 0xC0) == 0x80 && !isRtcp(packet);
    }

    /** RFC 5761 clause 4. */
    public static boolean isRtcp(ByteBuffer packet) {
        return packet.limit() >= 8 && (packet.get(0) & 0xC0) == 0x80 && (packet.get(1) & 0xE0) == 0xC0;
    }

    public static int payloadType(ByteBuffer packet) {
        return packet.get(1) & 0x7F;
    }

    /** The sender of an RTP or RTCP packet, or -1 if it is neither. */
    public static long ssrc(ByteBuffer packet) {
        if (isRtcp(packet)) {
            return Integer.toUnsignedLong(packet.getInt(4));
        }
        return isRtp(packet) ? Integer.toUnsignedLong(packet.getInt(8)) : -1;
    }

    public static void setPayloadType(ByteBuffer packet, int type) {
        packet.put(1, (byte) ((packet.get(1) & 0x80) | type));
    }

    /**
     * Where the payload starts, past the contributing sources and the extension. It may be beyond a broken packet's
     * end.
     */
    public static int payloadStart(ByteBuffer packet) {
        int start = HEADER_BYTES + 4 * (packet.get(0) & 0x0F);
        if ((packet.get(0) & 0x10) == 0) {
            return start;
        }
        return start + 4 + (start + 4 > packet.limit() ? 0 : 4 * Short.toUnsignedInt(packet.getShort(start + 2)));
    }

    /** Where the payload ends, before the padding. */
    public static int payloadEnd(ByteBuffer packet) {
        return packet.limit() - ((packet.get(0) & 0x20) == 0 ? 0 : Byte.toUnsignedInt(packet.get(packet.limit() - 1)));
    }
}
