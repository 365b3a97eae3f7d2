package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An AMR-WB payload, packed bit by bit from RFC 4867 clauses 4.3 and 4.4, with nothing of the relay in it. */
record AmrPayload(int modeRequest, List<Frame> frames) {
    static final int NO_REQUEST = 15;
    private static final int[] FRAME_BITS = {132, 177, 253, 285, 317, 365, 397, 461, 477, 40, 0, 0, 0, 0, 0, 0};

    /** The bits are a text of zeros and ones. */
    record Frame(int mode, String bits) {
        static Frame of(int mode, Random random) {
            return new Frame(
                    mode,
                    random.ints(FRAME_BITS[mode], 0, 2)
                            .mapToObj(Integer::toString)
                            .collect(Collectors.joining()));
        }
    }

    private static String binary(int value, int width) {
        return Integer.toBinaryString(1 << width | value).substring(1);
    }

    private static void padIf(boolean wanted, StringBuilder bits) {
        bits.append("0".repeat(wanted ? -bits.length() & 7 : 0));
    }

    byte[] packed(boolean octetAligned) {
        StringBuilder bits = new StringBuilder(binary(modeRequest, 4));
        padIf(octetAligned, bits);
        for (int i = 0; i < frames.size(); i++) {
            bits.append(i < frames.size() - 1 ? '1' : '0')
                    .append(binary(frames.get(i).mode(), 4))
                    .append('1');
            padIf(octetAligned, bits);
        }
        frames.forEach(frame -> padIf(octetAligned, bits.append(frame.bits())));
        padIf(true, bits);
        byte[] bytes = new byte[bits.length() / 8];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) Integer.parseInt(bits.substring(8 * i, 8 * i + 8), 2);
        }
        return bytes;
    }

    static AmrPayload unpacked(byte[] bytes, boolean octetAligned) {
        String bits = IntStream.range(0, bytes.length)
                .mapToObj(i -> binary(bytes[i] & 0xFF, 8))
                .collect(Collectors.joining());
        int at = octetAligned ? 8 : 4;
        List<Integer> modes = new ArrayList<>();
        for (boolean more = true; more; at += octetAligned ? 8 : 6) {
            more = bits.charAt(at) == '1';
            modes.add(Integer.parseInt(bits.substring(at + 1, at + 5), 2));
        }
        List<Frame> frames = new ArrayList<>();
        for (int mode : modes) {
            frames.add(new Frame(mode, bits.substring(at, at + FRAME_BITS[mode])));
            at += FRAME_BITS[mode] + (octetAligned ? -FRAME_BITS[mode] & 7 : 0);
        }
        assertThat(bits.length() - at).as("the bits after the last frame").isLessThan(8);
        return new AmrPayload(Integer.parseInt(bits.substring(0, 4), 2), frames);
    }
}
