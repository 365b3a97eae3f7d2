package org.mcptt.operations.trace;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The latest packets, up to a number of bytes. They are stored in a few large blocks, to spare the garbage collector.
 */
public final class TraceBuffer {
    private static final int BLOCK_BYTES = 256 << 10;

    /** Packets, and the number of the first. */
    private record Block(ByteBuffer packets, long first) {}

    private final Deque<Block> blocks = new ArrayDeque<>();
    private long capacity;
    private long held;
    private long seen;

    public synchronized void setCapacity(long bytes) {
        capacity = bytes;
        trim();
    }

    public synchronized void add(Packet packet) {
        int size = packet.bytes.length + Packet.OVERHEAD;
        if (size > capacity) {
            return;
        }
        seen++;
        if (blocks.isEmpty() || blocks.getLast().packets().remaining() < size) {
            blocks.add(new Block(ByteBuffer.allocate(Math.max(BLOCK_BYTES, size)), seen));
            held += blocks.getLast().packets().capacity();
            trim();
        }
        packet.writeTo(blocks.getLast().packets());
    }

    private void trim() {
        while (held > capacity) {
            held -= blocks.remove().packets().capacity();
        }
    }

    /** A block only grows, so what it had can be read while more is added. */
    private synchronized List<Block> snapshot() {
        return blocks.stream()
                .map(block -> new Block(block.packets().duplicate().flip(), block.first()))
                .toList();
    }

    public List<Packet> packets() {
        List<Packet> packets = new ArrayList<>();
        for (Block block : snapshot()) {
            for (long number = block.first(); block.packets().hasRemaining(); number++) {
                Packet packet = Packet.readFrom(block.packets());
                packet.number = number;
                packets.add(packet);
            }
        }
        return packets;
    }
}
