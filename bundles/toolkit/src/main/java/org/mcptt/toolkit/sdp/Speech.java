package org.mcptt.toolkit.sdp;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.sip.Parameters;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.net.Addresses;

/**
 * What a peer's session description says of MCPTT speech and floor control.
 *
 * @param audio the section that carries AMR-WB
 * @param floorSection the section for floor control, if there is one
 * @param sends whether the peer may send voice
 * @param voiceSsrc from {@code a=ssrc}
 */
public record Speech(
        Sdp sdp,
        Sdp.Media audio,
        Optional<Sdp.Media> floorSection,
        RemoteMedia peer,
        FloorTerms terms,
        boolean sends,
        Optional<Long> voiceSsrc) {

    private static final Pattern NUMBER = Pattern.compile("\\d{1,10}(?=\\s|\\z)");
    private static final Pattern PROFILE = Pattern.compile("RTP/S?AVPF?");
    private static final Pattern CODEC = Pattern.compile("(?i)AMR-WB/16000(/1)?");

    /** Empty unless it has AMR-WB in a form that the relay handles, at an address given in digits. */
    public static Optional<Speech> in(Sdp sdp) {
        for (Sdp.Media media : sdp.media()) {
            Optional<VoiceFormat> format = amrWb(media);
            Optional<InetAddress> address = Addresses.literal(media.address());
            if (format.isPresent() && address.isPresent()) {
                return Optional.of(read(sdp, media, format.get(), address.get()));
            }
        }
        return Optional.empty();
    }

    public static Optional<Speech> in(SipMessage message) {
        return message.body().find(Sdp.class).flatMap(Speech::in);
    }

    /** The same description with one of its payload types put first, if it has one of that format. */
    public Optional<Speech> withFormat(VoiceFormat wanted) {
        String type = Integer.toString(wanted.payloadType());
        if (peer.format().equals(wanted) || !audio.formats().contains(type)) {
            return Optional.of(this).filter(same -> peer.format().equals(wanted));
        }
        Sdp.Media reordered = new Sdp.Media(
                audio.type(),
                audio.port(),
                audio.protocol(),
                Stream.concat(Stream.of(type), audio.formats().stream())
                        .distinct()
                        .toList(),
                audio.address(),
                audio.title(),
                audio.bandwidths(),
                audio.attributes());
        return in(new Sdp(
                        sdp.origin(),
                        sdp.attributes(),
                        sdp.media().stream()
                                .map(each -> each.equals(audio) ? reordered : each)
                                .toList()))
                .filter(speech -> speech.peer().format().equals(wanted));
    }

    private static Speech read(Sdp sdp, Sdp.Media audio, VoiceFormat format, InetAddress address) {
        Optional<Sdp.Media> floor =
                sdp.media().stream().filter(Speech::isFloorControl).findFirst();
        FloorTerms terms = floor.map(FloorTerms::of).orElse(FloorTerms.NONE);
        int controlPort = audio.attribute("rtcp:")
                .flatMap(value -> number(value, 65_535))
                .orElse(Math.min(65_535L, audio.port() + 1L))
                .intValue();
        boolean inactive = audio.attributes().contains("inactive");
        boolean listening = !inactive && !audio.attributes().contains("sendonly") && !address.isAnyLocalAddress();
        RemoteMedia peer = new RemoteMedia(
                new InetSocketAddress(address, audio.port()),
                new InetSocketAddress(address, controlPort),
                floor.map(section -> new InetSocketAddress(
                        Addresses.literal(section.address()).orElseThrow(), section.port())),
                format,
                listening,
                terms.ssrc());
        return new Speech(
                sdp,
                audio,
                floor,
                peer,
                terms,
                !inactive && !audio.attributes().contains("recvonly"),
                audio.attribute("ssrc:").flatMap(value -> number(value, Syntax.MAX_SECONDS)));
    }

    public static boolean isFloorControl(Sdp.Media media) {
        return media.type().equalsIgnoreCase("application")
                && media.port() != 0
                && media.protocol().equalsIgnoreCase("udp")
                && media.formats().stream().anyMatch("MCPTT"::equalsIgnoreCase)
                && Addresses.literal(media.address()).isPresent();
    }

    /** The first payload type that is single-channel AMR-WB without CRCs, sorting or interleaving. */
    private static Optional<VoiceFormat> amrWb(Sdp.Media media) {
        String profile = media.protocol().toUpperCase(Locale.ROOT);
        if (!media.type().equalsIgnoreCase("audio")
                || media.port() == 0
                || !PROFILE.matcher(profile).matches()) {
            return Optional.empty();
        }
        for (String type : media.formats()) {
            Parameters options =
                    Parameters.parse(media.attribute("fmtp:" + type + ' ').orElse(""));
            boolean plain = !options.has("interleaving") && !isSet(options, "crc") && !isSet(options, "robust-sorting");
            boolean codec = media.attribute("rtpmap:" + type + ' ')
                    .filter(name -> CODEC.matcher(name).matches())
                    .isPresent();
            Optional<Long> number = number(type, 127);
            if (codec && plain && number.isPresent()) {
                return Optional.of(new VoiceFormat(
                        number.get().intValue(), isSet(options, "octet-align"), profile.contains("SAVP")));
            }
        }
        return Optional.empty();
    }

    private static boolean isSet(Parameters options, String name) {
        return options.get(name).filter(value -> !value.equals("0")).isPresent();
    }

    /** The number that a text starts with, if it is within the limit. */
    static Optional<Long> number(String text, long limit) {
        Matcher digits = NUMBER.matcher(text);
        return digits.lookingAt()
                ? Optional.of(Long.parseLong(digits.group())).filter(value -> value <= limit)
                : Optional.empty();
    }
}
