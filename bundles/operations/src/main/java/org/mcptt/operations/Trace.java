package org.mcptt.operations;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The latest packets, up to a number of bytes. */
final class Trace {
    /** About what a packet's objects take beside its bytes. */
    private static final int OVERHEAD = 160;

    private final Deque<Packet> packets = new ArrayDeque<>();
    private long capacity;
    private long held;
    private long seen;

    synchronized void holdUpTo(long bytes) {
        capacity = bytes;
        trim();
    }

    synchronized void add(Packet packet) {
        packet.number = ++seen;
        packets.add(packet);
        held += packet.bytes.length + OVERHEAD;
        trim();
    }

    private void trim() {
        while (held > capacity) {
            held -= packets.remove().bytes.length + OVERHEAD;
        }
    }

    synchronized List<Packet> packets() {
        return new ArrayList<>(packets);
    }
}
