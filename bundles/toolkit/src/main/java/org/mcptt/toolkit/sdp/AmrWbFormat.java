package org.mcptt.toolkit.sdp;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.media.VoiceTerms;

/**
 * One payload type of a media section that is AMR-WB in a form that the relay carries (RFC 4867 clause 8.1).
 *
 * @param modes its {@code mode-set}, as {@link VoiceTerms#modes} has it
 */
record AmrWbFormat(VoiceFormat format, int modes) {
    private static final Pattern PROFILE = Pattern.compile("(?i)RTP/S?AVPF?");
    private static final Pattern CODEC = Pattern.compile("(?i)AMR-WB/16000(/1)?");
    private static final Pattern PARAMETER =
            Pattern.compile("([A-Za-z][\\w-]*+)(?:\\s*+=\\s*+\"?+(\\d[\\d,\\s]*+|[^;\\s]*+))?");

    /** Those with one channel and without CRCs, sorting or interleaving, in the section's order. */
    static List<AmrWbFormat> allIn(Sdp.Media section) {
        if (!section.type().equalsIgnoreCase("audio")
                || section.port() == 0
                || !PROFILE.matcher(section.protocol()).matches()) {
            return List.of();
        }
        return section.formats().stream()
                .distinct()
                .flatMap(type -> read(section, type).stream())
                .toList();
    }

    private static Optional<AmrWbFormat> read(Sdp.Media section, String type) {
        if (section.attribute("rtpmap:" + type + ' ')
                .filter(name -> CODEC.matcher(name).matches())
                .isEmpty()) {
            return Optional.empty();
        }
        Map<String, String> options = new HashMap<>();
        PARAMETER
                .matcher(section.attribute("fmtp:" + type + ' ').orElse(""))
                .results()
                .forEach(found -> options.putIfAbsent(
                        found.group(1).toLowerCase(Locale.ROOT),
                        requireNonNullElse(found.group(2), "1").replaceAll("[,\\s]+$", "")));
        Predicate<String> set = name -> !options.getOrDefault(name, "0").equals("0");
        if (options.containsKey("interleaving") || set.test("crc") || set.test("robust-sorting")) {
            return Optional.empty();
        }
        boolean secure = section.protocol().toUpperCase(Locale.ROOT).contains("SAVP");
        int modes = options.getOrDefault("mode-set", "")
                .chars()
                .filter(digit -> digit >= '0' && digit <= '8')
                .map(digit -> 1 << (digit - '0'))
                .reduce(0, (some, more) -> some | more);
        return Speech.number(type, 127)
                .map(number -> new AmrWbFormat(
                        new VoiceFormat(number.intValue(), set.test("octet-align"), secure),
                        modes == 0 ? VoiceTerms.ALL_MODES : modes));
    }

    String type() {
        return Integer.toString(format.payloadType());
    }

    Stream<String> attributes() {
        String modeSet = modes == VoiceTerms.ALL_MODES
                ? ""
                : IntStream.rangeClosed(0, 8)
                        .filter(mode -> (modes & 1 << mode) != 0)
                        .mapToObj(Integer::toString)
                        .collect(Collectors.joining(",", ";mode-set=", ""));
        return Stream.of(
                "rtpmap:" + type() + " AMR-WB/16000/1",
                "fmtp:" + type() + " octet-align=" + (format.octetAligned() ? 1 : 0) + modeSet);
    }
}
