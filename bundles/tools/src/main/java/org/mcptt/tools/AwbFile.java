package org.mcptt.tools;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.mcptt.client.SpeechFrame;
import org.mcptt.toolkit.files.TextFiles;
import org.mcptt.toolkit.packet.AmrWb;

/** Speech in the AMR-WB storage format (RFC 4867 clause 5). */
final class AwbFile implements AutoCloseable {
    private static final byte[] MAGIC = "#!AMR-WB\n".getBytes(US_ASCII);

    private final OutputStream out;

    /** Starts a recording. It never overwrites a file. */
    AwbFile(Path file) throws IOException {
        out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
        out.write(MAGIC);
    }

    static List<SpeechFrame> read(Path file) {
        ByteBuffer in = ByteBuffer.wrap(TextFiles.bytes(file, file.toString()));
        if (in.limit() < MAGIC.length || !in.slice(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC))) {
            throw new IllegalArgumentException(file + " is not a single-channel AMR-WB file");
        }
        List<SpeechFrame> frames = new ArrayList<>();
        in.position(MAGIC.length);
        while (in.hasRemaining()) {
            int type = (in.get() >> 3) & 0x0F;
            if (AmrWb.frameBits(type) < 0 || in.remaining() < SpeechFrame.bytesIn(type)) {
                throw new IllegalArgumentException(
                        file + ": frame " + (frames.size() + 1) + " is damaged or cut short");
            }
            byte[] bits = new byte[SpeechFrame.bytesIn(type)];
            in.get(bits);
            frames.add(new SpeechFrame(type, bits));
        }
        return frames;
    }

    void write(SpeechFrame frame) throws IOException {
        out.write(ByteBuffer.allocate(1 + frame.bits().length)
                .put((byte) ((frame.type() << 3) | 0x04))
                .put(frame.bits())
                .array());
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
