package org.mcptt.toolkit.sdp;

import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.media.VoiceTerms;

/** Writes session descriptions and their sections. {@link OfferAnswer} decides which of them a leg is sent. */
public final class Descriptions {
    private static final List<String> SPEECH_BANDWIDTH = List.of("AS:49");
    private static final Set<String> DIRECTIONS = Set.of("sendrecv", "sendonly", "recvonly", "inactive");

    private Descriptions() {}

    /** An offer of one format. */
    public static Sdp offer(LocalMedia local, VoiceFormat format, FloorTerms terms) {
        return offer(local, List.of(new AmrWbFormat(format, VoiceTerms.ALL_MODES)), false, terms);
    }

    static Sdp offer(LocalMedia local, List<AmrWbFormat> formats, boolean untouched, FloorTerms terms) {
        String profile = formats.get(0).format().secure() ? "RTP/SAVP" : "RTP/AVP";
        return describe(local, List.of(audio(local, formats, profile, untouched), floor(local, terms)));
    }

    /** The floor SSRC is a secret between the two ends and otherwise random, so it serves as the session ID too. */
    static Sdp describe(LocalMedia local, List<Sdp.Media> sections) {
        return new Sdp(
                new Sdp.Origin("-", Long.toString(local.floorSsrc()), "1", local.address()), List.of(), sections);
    }

    /** A packet that the relay cannot split must suit every listener, and so has one frame. */
    static Sdp.Media audio(LocalMedia local, List<AmrWbFormat> formats, String profile, boolean untouched) {
        List<String> attributes = Stream.concat(
                        formats.stream().flatMap(AmrWbFormat::attributes),
                        Stream.of("ptime:20", untouched ? "maxptime:20" : "maxptime:240", "sendrecv"))
                .toList();
        return new Sdp.Media(
                "audio",
                local.voicePort(),
                profile,
                formats.stream().map(AmrWbFormat::type).toList(),
                local.address(),
                "speech",
                SPEECH_BANDWIDTH,
                attributes);
    }

    static Sdp.Media floor(LocalMedia local, FloorTerms terms) {
        return new Sdp.Media(
                "application",
                local.floorPort(),
                "udp",
                List.of("MCPTT"),
                local.address(),
                "",
                List.of(),
                attributesFor(terms));
    }

    static Sdp.Media refused(Sdp.Media section, String address) {
        return new Sdp.Media(
                section.type(),
                0,
                section.protocol(),
                section.formats().isEmpty() ? List.of("0") : section.formats(),
                address,
                "",
                List.of(),
                List.of());
    }

    static Sdp.Media withDirection(Sdp.Media section, String direction) {
        return section.withAttributes(Stream.concat(
                        section.attributes().stream().filter(line -> !DIRECTIONS.contains(line)), Stream.of(direction))
                .toList());
    }

    /** An offer for a call without floor control. */
    public static Sdp withoutFloor(Sdp offer) {
        return new Sdp(
                offer.origin(),
                offer.attributes(),
                offer.media().stream()
                        .filter(section -> !Speech.isFloorControl(section))
                        .toList());
    }

    /** An answer that turns floor control down. */
    public static Sdp refusingFloor(Sdp answer) {
        return answer.mapping(
                section -> Speech.isFloorControl(section) ? refused(section, section.address()) : section);
    }

    public static Sdp withTerms(Speech description, FloorTerms terms) {
        return description
                .sdp()
                .mapping(section ->
                        Speech.isFloorControl(section) ? section.withAttributes(attributesFor(terms)) : section);
    }

    /**
     * An earlier offer or answer as a new offer. It says what we want and not what the peer last did, so it ends any hold
     * (RFC 6337 clause 5.3), and it has none of the floor parameters that speak of one moment.
     */
    public static Sdp asOffer(Sdp earlier) {
        return earlier.mapping(section -> {
            if (Speech.isFloorControl(section)) {
                FloorTerms terms = FloorTerms.of(section);
                Stream<String> others = section.attributes().stream().filter(line -> !line.startsWith("fmtp:"));
                return section.withAttributes(Stream.concat(
                                attributesFor(
                                        new FloorTerms(terms.queueing(), terms.priority(), false, false, terms.ssrc()))
                                        .stream(),
                                others)
                        .toList());
            }
            boolean held = section.attributes().stream()
                    .anyMatch(line -> DIRECTIONS.contains(line) && !line.equals("sendrecv"));
            return held ? withDirection(section, "sendrecv") : section;
        });
    }

    /**
     * RFC 3264 clause 8: a later description keeps the origin, and raises its version only if something has changed.
     */
    public static Sdp following(Sdp earlier, Sdp later) {
        if (later.media().equals(earlier.media()) && later.attributes().equals(earlier.attributes())) {
            return earlier;
        }
        Sdp.Origin origin = earlier.origin();
        String version = origin.version().matches("\\d+")
                ? new BigInteger(origin.version()).add(BigInteger.ONE).toString()
                : "1";
        return new Sdp(
                new Sdp.Origin(origin.user(), origin.session(), version, origin.address()),
                later.attributes(),
                later.media());
    }

    private static List<String> attributesFor(FloorTerms terms) {
        return terms.equals(FloorTerms.NONE) ? List.of() : List.of("fmtp:MCPTT " + terms);
    }

    /** An answer of one speech format, under the payload type that another description has for its own first. */
    public static Sdp numberedLike(Sdp other, Sdp answer) {
        return Speech.in(other)
                .flatMap(theirs -> Speech.in(answer).map(ours -> {
                    int type = theirs.peer().format().payloadType();
                    String own = "^(rtpmap|fmtp):" + ours.peer().format().payloadType() + ' ';
                    return answer.mapping(section -> section.equals(ours.audio())
                            ? section.withFormats(List.of(Integer.toString(type)))
                                    .withAttributes(section.attributes().stream()
                                            .map(line -> line.replaceFirst(own, "$1:" + type + ' '))
                                            .toList())
                            : section);
                }))
                .orElse(answer);
    }
}
