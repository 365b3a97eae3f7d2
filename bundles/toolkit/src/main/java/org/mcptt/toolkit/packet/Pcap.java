package org.mcptt.toolkit.packet;

import java.io.ByteArrayOutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Makes the parts of a pcap file, with IP and UDP or TCP headers made up around packets' real addresses and bytes. */
public final class Pcap {
    private static final int RAW_IP = 101;
    private static final int MAX_SEGMENT = 60_000;

    private final Map<List<InetSocketAddress>, Integer> streamPositions = new HashMap<>();

    public static byte[] fileHeader() {
        return ByteBuffer.allocate(24)
                .putInt(0xA1B2C3D4)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(65_535)
                .putInt(RAW_IP)
                .array();
    }

    public byte[] records(Instant time, boolean stream, InetSocketAddress from, InetSocketAddress to, byte[] bytes) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int start = 0; start < bytes.length; start += MAX_SEGMENT) {
            int length = Math.min(MAX_SEGMENT, bytes.length - start);
            byte[] transport =
                    (stream ? tcp(from, to, length) : ports(8, from, to).putShort((short) (8 + length))).array();
            byte[] network = ip(
                    stream ? 6 : 17,
                    from.getAddress().getAddress(),
                    to.getAddress().getAddress(),
                    transport.length + length);
            int size = network.length + transport.length + length;
            out.writeBytes(ByteBuffer.allocate(16 + size)
                    .putInt((int) time.getEpochSecond())
                    .putInt(time.getNano() / 1000)
                    .putInt(size)
                    .putInt(size)
                    .put(network)
                    .put(transport)
                    .put(bytes, start, length)
                    .array());
        }
        return out.toByteArray();
    }

    private static ByteBuffer ports(int size, InetSocketAddress from, InetSocketAddress to) {
        return ByteBuffer.allocate(size).putShort((short) from.getPort()).putShort((short) to.getPort());
    }

    private ByteBuffer tcp(InetSocketAddress from, InetSocketAddress to, int length) {
        int sequence = streamPositions.merge(List.of(from, to), length, Integer::sum) - length;
        return ports(20, from, to)
                .putInt(1 + sequence)
                .putInt(1 + streamPositions.getOrDefault(List.of(to, from), 0))
                .putShort((short) 0x5018)
                .putShort((short) 0xFFFF);
    }

    private static byte[] ip(int protocol, byte[] from, byte[] to, int payload) {
        if (from.length == 16 || to.length == 16) {
            return ByteBuffer.allocate(40)
                    .putInt(6 << 28)
                    .putShort((short) payload)
                    .put((byte) protocol)
                    .put((byte) 64)
                    .put(24 - from.length, from)
                    .put(40 - to.length, to)
                    .array();
        }
        ByteBuffer header = ByteBuffer.allocate(20)
                .putShort((short) 0x4500)
                .putShort((short) (20 + payload))
                .putInt(0x4000)
                .put((byte) 64)
                .put((byte) protocol)
                .putShort((short) 0)
                .put(from)
                .put(to);
        int sum = IntStream.range(0, 10)
                .map(word -> Short.toUnsignedInt(header.getShort(2 * word)))
                .sum();
        sum = (sum & 0xFFFF) + (sum >> 16);
        return header.putShort(10, (short) ~(sum + (sum >> 16))).array();
    }
}
