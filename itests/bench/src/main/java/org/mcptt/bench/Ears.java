package org.mcptt.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.List;
import java.util.stream.Stream;

/** Sockets that count the voice they get. They are swept, and not waited on, so that no sender pays for waking them. */
final class Ears implements AutoCloseable {
    private static final int PACKET_BYTES = 46;

    final List<DatagramChannel> sockets;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(2048);
    private long heard;

    Ears(int count) {
        sockets = Stream.generate(() -> Udp.open(0)).limit(count).toList();
    }

    int port(int index) {
        return Udp.portOf(sockets.get(index));
    }

    /** One octet-aligned frame at 12.65 kbit/s, whose bits begin with a time. */
    static ByteBuffer voice(int sequence, int ssrc, long time) {
        return ByteBuffer.allocate(PACKET_BYTES)
                .putShort((short) 0x8060)
                .putShort((short) sequence)
                .putInt(sequence * 320)
                .putInt(ssrc)
                .putShort((short) 0xF014)
                .putLong(time)
                .clear();
    }

    static long timeIn(ByteBuffer voice) {
        return voice.getLong(14);
    }

    void sweep() {
        for (DatagramChannel socket : sockets) {
            while (Udp.receive(socket, buffer)) {
                if (buffer.limit() == PACKET_BYTES
                        && buffer.getShort(0) == (short) 0x8060
                        && buffer.getShort(12) == (short) 0xF014) {
                    heard++;
                }
            }
        }
    }

    /** Waits for exactly so many, and starts counting again. */
    long expect(long packets) {
        for (int i = 0; i < 200 && heard < packets; i++) {
            Udp.sleepUntil(System.nanoTime() + 5_000_000);
            sweep();
        }
        Report.require(heard == packets, heard + " voice packets of " + packets + " arrived");
        heard = 0;
        return packets;
    }

    @Override
    public void close() throws IOException {
        for (DatagramChannel socket : sockets) {
            socket.close();
        }
    }
}
