package org.mcptt.system;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The habits of one make of radio, all of them legal by RFC 3264, 4566 and 4867.
 *
 * @param formats for each AMR-WB format that it has, whether that is octet-aligned
 * @param maxFrames the most that it takes in a packet, or 0 for any number
 * @param renumbers whether its answer gives a format its own payload type
 * @param style bits that choose among spellings which mean the same
 */
record Make(
        List<Boolean> formats,
        int firstType,
        Set<Integer> modes,
        int frames,
        int maxFrames,
        boolean renumbers,
        boolean ipv6,
        boolean offersLate,
        int style) {
    static Make of(Random random, int commonMode, boolean mayHaveIpv6) {
        Set<Integer> modes = new TreeSet<>(List.of(commonMode));
        boolean all = random.nextBoolean();
        IntStream.range(0, 9).filter(mode -> all || random.nextBoolean()).forEach(modes::add);
        return new Make(
                List.of(List.of(true), List.of(false), List.of(true, false), List.of(false, true))
                        .get(random.nextInt(4)),
                96 + random.nextInt(28),
                modes,
                1 + random.nextInt(4),
                random.nextInt(4),
                random.nextBoolean(),
                mayHaveIpv6 && random.nextInt(4) == 0,
                random.nextInt(6) == 0,
                random.nextInt(1 << 10));
    }

    boolean has(int habit) {
        return (style >> habit & 1) == 1;
    }

    String address() {
        return ipv6 ? "::1" : "127.0.0.1";
    }

    /** The payload types that it offers, and whether each is octet-aligned. */
    Map<Integer, Boolean> offered() {
        Map<Integer, Boolean> types = new LinkedHashMap<>();
        formats.forEach(aligned -> types.put(firstType + types.size(), aligned));
        return types;
    }

    /** The formats of the audio line and their attributes. An offer may have codecs that the server lacks. */
    String codecs(Map<Integer, Boolean> types, boolean offer) {
        StringBuilder lines = new StringBuilder();
        types.forEach((type, aligned) -> {
            List<String> parameters = new ArrayList<>();
            if (aligned || has(0)) {
                parameters.add((has(1) ? "Octet-Align=" : "octet-align=") + (aligned ? 1 : 0));
            }
            if (modes.size() < 9) {
                parameters.add("mode-set=" + modes.stream().map(String::valueOf).collect(Collectors.joining(",")));
            }
            if (has(2)) {
                parameters.add(0, "mode-change-capability=2");
                parameters.add("max-red=0");
            }
            lines.append("a=rtpmap:%d %s/16000%s\n".formatted(type, has(1) ? "amr-wb" : "AMR-WB", has(3) ? "/1" : ""));
            lines.append(
                    parameters.isEmpty()
                            ? ""
                            : "a=fmtp:" + type + ' ' + String.join(has(4) ? "; " : ";", parameters) + '\n');
        });
        String numbers = types.keySet().stream().map(String::valueOf).collect(Collectors.joining(" "));
        String own = lines + "a=ptime:" + 20 * framesWithin(maxFrames) + '\n'
                + (maxFrames == 0 ? "" : "a=maxptime:" + 20 * maxFrames + '\n');
        return offer && has(5)
                ? "0 126 " + numbers + " 127\na=rtpmap:126 AMR/8000\na=rtpmap:127 telephone-event/16000\n" + own
                : numbers + '\n' + own;
    }

    int framesWithin(int most) {
        return most == 0 ? frames : Math.min(frames, most);
    }
}
