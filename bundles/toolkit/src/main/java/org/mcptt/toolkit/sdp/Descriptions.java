package org.mcptt.toolkit.sdp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.sip.Parameters;

/** Writes our session descriptions (RFC 3264). */
public final class Descriptions {
    private static final List<String> SPEECH_BANDWIDTH = List.of("AS:49");

    private Descriptions() {}

    public static Sdp offer(LocalMedia local, VoiceFormat format, FloorTerms terms) {
        Sdp.Media audio = audio(local, format, format.secure() ? "RTP/SAVP" : "RTP/AVP", "", "sendrecv");
        return new Sdp(origin(local), List.of(), List.of(audio, floor(local, terms)));
    }

    /** Answers every section of an offer in its place, and refuses those that are not speech or floor control. */
    public static Sdp answer(Speech offer, LocalMedia local, FloorTerms terms) {
        List<Sdp.Media> sections = new ArrayList<>();
        boolean speech = false;
        boolean floor = false;
        for (Sdp.Media offered : offer.sdp().media()) {
            if (!speech && offered.equals(offer.audio())) {
                speech = true;
                sections.add(audio(local, offer.peer().format(), offered.protocol(), modeSet(offer), direction(offer)));
            } else if (!floor && offer.floorSection().filter(offered::equals).isPresent()) {
                floor = true;
                sections.add(floor(local, terms));
            } else {
                sections.add(refused(offered, local.address()));
            }
        }
        return new Sdp(origin(local), List.of(), sections);
    }

    private static Sdp.Media refused(Sdp.Media section, String address) {
        return new Sdp.Media(
                section.type(), 0, section.protocol(), section.formats(), address, "", List.of(), List.of());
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
        return changingFloor(answer, section -> refused(section, section.address()));
    }

    public static Sdp withTerms(Speech description, FloorTerms terms) {
        return changingFloor(description.sdp(), section -> section.withAttributes(attributesFor(terms)));
    }

    private static Sdp changingFloor(Sdp sdp, UnaryOperator<Sdp.Media> change) {
        return new Sdp(
                sdp.origin(),
                sdp.attributes(),
                sdp.media().stream()
                        .map(section -> Speech.isFloorControl(section) ? change.apply(section) : section)
                        .toList());
    }

    /** An offer of the same media at other ports, less what only an answer may say. */
    public static Sdp moved(Sdp earlier, LocalMedia ports) {
        return following(
                earlier,
                new Sdp(
                        earlier.origin(),
                        earlier.attributes(),
                        earlier.media().stream()
                                .map(section -> moved(section, ports))
                                .toList()));
    }

    private static Sdp.Media moved(Sdp.Media section, LocalMedia ports) {
        if (section.port() == 0) {
            return refused(section, ports.address());
        }
        if (Speech.isFloorControl(section)) {
            FloorTerms terms = FloorTerms.of(section);
            return floor(
                    ports,
                    new FloorTerms(terms.queueing(), terms.priority(), false, false, Optional.of(ports.floorSsrc())));
        }
        return new Sdp.Media(
                section.type(),
                ports.voicePort(),
                section.protocol(),
                section.formats(),
                ports.address(),
                section.title(),
                section.bandwidths(),
                section.attributes());
    }

    /** Clause 8: a later description keeps the origin, and raises its version only if something has changed. */
    public static Sdp following(Sdp earlier, Sdp later) {
        if (later.media().equals(earlier.media()) && later.attributes().equals(earlier.attributes())) {
            return earlier;
        }
        Sdp.Origin origin = earlier.origin();
        String version = Long.toString(Long.parseLong(origin.version()) + 1);
        return new Sdp(
                new Sdp.Origin(origin.user(), origin.session(), version, origin.address()),
                later.attributes(),
                later.media());
    }

    /** The floor SSRC is a secret between the two ends and otherwise random, so it serves as the session ID too. */
    private static Sdp.Origin origin(LocalMedia local) {
        return new Sdp.Origin("-", Long.toString(local.floorSsrc()), "1", local.address());
    }

    /** RFC 4867 clause 8.3.1: an offered mode-set is returned as it is. */
    private static String modeSet(Speech offer) {
        return offer.audio()
                .attribute("fmtp:" + offer.peer().format().payloadType() + ' ')
                .flatMap(options -> Parameters.parse(options).get("mode-set"))
                .filter(modes -> modes.matches("[0-8, ]+"))
                .map(modes -> ";mode-set=" + modes)
                .orElse("");
    }

    private static String direction(Speech offer) {
        if (offer.peer().listening()) {
            return offer.sends() ? "sendrecv" : "sendonly";
        }
        return offer.sends() ? "recvonly" : "inactive";
    }

    private static Sdp.Media audio(
            LocalMedia local, VoiceFormat format, String profile, String options, String direction) {
        String type = Integer.toString(format.payloadType());
        List<String> attributes = List.of(
                "rtpmap:" + type + " AMR-WB/16000/1",
                "fmtp:" + type + " octet-align=" + (format.octetAligned() ? 1 : 0) + options,
                "ptime:20",
                "maxptime:240",
                direction);
        return new Sdp.Media(
                "audio",
                local.voicePort(),
                profile,
                List.of(type),
                local.address(),
                "speech",
                SPEECH_BANDWIDTH,
                attributes);
    }

    private static Sdp.Media floor(LocalMedia local, FloorTerms terms) {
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

    private static List<String> attributesFor(FloorTerms terms) {
        return terms.equals(FloorTerms.NONE) ? List.of() : List.of("fmtp:MCPTT " + terms);
    }
}
