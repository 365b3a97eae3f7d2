package org.mcptt.runtime.form;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Bytes being written: big-endian numbers, and counts in groups of seven bits. */
final class Sink {
    private ByteBuffer bytes = ByteBuffer.allocate(512);

    ByteBuffer room(int more) {
        if (bytes.remaining() < more) {
            bytes = ByteBuffer.allocate(Math.max(2 * bytes.capacity(), bytes.position() + more))
                    .put(bytes.flip());
        }
        return bytes;
    }

    void count(int value) {
        int rest = value;
        for (; rest >= 0x80; rest >>>= 7) {
            room(1).put((byte) (rest | 0x80));
        }
        room(1).put((byte) rest);
    }

    /** Nothing that is counted takes less than a byte, so a count beyond the input is false. */
    static int countIn(ByteBuffer in) {
        int value = 0;
        int shift = 0;
        byte next;
        do {
            next = in.get();
            value |= (next & 0x7F) << shift;
            shift += 7;
        } while (next < 0);
        if (value < 0 || value > in.remaining()) {
            throw new BufferUnderflowException();
        }
        return value;
    }

    void block(byte[] content) {
        count(content.length);
        room(content.length).put(content);
    }

    static byte[] blockIn(ByteBuffer in) {
        byte[] content = new byte[countIn(in)];
        in.get(content);
        return content;
    }

    void text(String text) {
        block(text.getBytes(UTF_8));
    }

    static String textIn(ByteBuffer in) {
        return new String(blockIn(in), UTF_8);
    }

    byte[] toBytes() {
        return Arrays.copyOf(bytes.array(), bytes.position());
    }
}
