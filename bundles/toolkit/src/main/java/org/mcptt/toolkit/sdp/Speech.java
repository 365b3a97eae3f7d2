package org.mcptt.toolkit.sdp;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.media.VoiceTerms;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.net.Addresses;

/**
 * What a peer's session description says of MCPTT speech and floor control.
 *
 * @param audio the section that carries AMR-WB
 * @param floorSection the section for floor control, if there is one
 * @param sends whether the peer may send voice
 */
public record Speech(
        Sdp sdp, Sdp.Media audio, Optional<Sdp.Media> floorSection, RemoteMedia peer, FloorTerms terms, boolean sends) {

    private static final Pattern NUMBER = Pattern.compile("\\d{1,10}(?=[\\s.]|\\z)");
    private static final int FRAME_MILLIS = 20;

    /** Empty unless it has AMR-WB in a form that the relay handles. SRTP comes first only if a key comes with it. */
    public static Optional<Speech> in(Sdp sdp) {
        Optional<Speech> first = alternatives(sdp).findFirst();
        return first.filter(speech -> !speech.peer().format().secure() || KeyManagement.isIn(sdp))
                .or(() -> alternatives(sdp)
                        .filter(speech -> !speech.peer().format().secure())
                        .findFirst())
                .or(() -> first);
    }

    public static Optional<Speech> in(SipMessage message) {
        return message.body().find(Sdp.class).flatMap(Speech::in);
    }

    private static Stream<Speech> alternatives(Sdp sdp) {
        return sdp.media().stream()
                .flatMap(section -> addressOf(section).stream().flatMap(address -> {
                    List<AmrWbFormat> formats = AmrWbFormat.allIn(section);
                    return formats.stream().map(chosen -> read(sdp, section, chosen, formats, address));
                }));
    }

    /** The first of the description's formats that will do, in a description that has no other before it. */
    public Optional<Speech> choosing(Predicate<VoiceFormat> acceptable) {
        if (acceptable.test(peer.format())) {
            return Optional.of(this);
        }
        return alternatives(sdp)
                .filter(speech -> acceptable.test(speech.peer().format()))
                .findFirst()
                .flatMap(Speech::putFirst);
    }

    private Optional<Speech> putFirst() {
        List<String> reordered = Stream.concat(
                        Stream.of(Integer.toString(peer.format().payloadType())), audio.formats().stream())
                .distinct()
                .toList();
        return in(sdp.mapping(section -> {
            if (section.equals(audio)) {
                return audio.withFormats(reordered);
            }
            return section.type().equalsIgnoreCase("audio") ? section.at(section.address(), 0) : section;
        }));
    }

    /** The peer's address. It is the unspecified one if the peer is on hold in the old way (RFC 3264 clause 8.4). */
    public InetAddress address() {
        return peer.voice().getAddress();
    }

    private static Speech read(
            Sdp sdp, Sdp.Media audio, AmrWbFormat chosen, List<AmrWbFormat> formats, InetAddress address) {
        Optional<Sdp.Media> floor =
                sdp.media().stream().filter(Speech::isFloorControl).findFirst();
        FloorTerms terms = floor.map(FloorTerms::of).orElse(FloorTerms.NONE);
        boolean inactive = audio.attributes().contains("inactive");
        boolean listening = !inactive && !audio.attributes().contains("sendonly") && !address.isAnyLocalAddress();
        int maxFrames = audio.attribute("maxptime:")
                .or(() -> sessionLevel(sdp, audio).attribute("maxptime:"))
                .flatMap(value -> number(value, 60_000))
                .map(millis -> Math.max(1, millis.intValue() / FRAME_MILLIS))
                .orElse(VoiceTerms.ANY_FRAMES);
        RemoteMedia peer = new RemoteMedia(
                new InetSocketAddress(address, audio.port()),
                controlOf(audio, address),
                floor.map(section -> new InetSocketAddress(addressOf(section).orElseThrow(), section.port())),
                chosen.format(),
                listening,
                terms.ssrc(),
                new VoiceTerms(formats.stream().map(AmrWbFormat::format).toList(), chosen.modes(), maxFrames),
                audio.attribute("ssrc:").flatMap(value -> number(value, Syntax.MAX_SECONDS)));
        return new Speech(
                sdp, audio, floor, peer, terms, !inactive && !audio.attributes().contains("recvonly"));
    }

    private static Sdp.Media sessionLevel(Sdp sdp, Sdp.Media audio) {
        return audio.withAttributes(sdp.attributes());
    }

    /** RFC 3605. An address that could not be used is left out, since RTCP is not worth a call. */
    private static InetSocketAddress controlOf(Sdp.Media audio, InetAddress voice) {
        Optional<String> given = audio.attribute("rtcp:");
        int port = given.flatMap(value -> number(value, 65_535))
                .filter(number -> number > 0)
                .orElse(Math.min(65_535L, audio.port() + 1L))
                .intValue();
        return new InetSocketAddress(
                given.flatMap(value -> Addresses.literal(value.substring(value.lastIndexOf(' ') + 1)))
                        .filter(other -> other.getClass() == voice.getClass()
                                && !other.isAnyLocalAddress()
                                && !voice.isAnyLocalAddress())
                        .orElse(voice),
                port);
    }

    /** RFC 6157 clause 4.1: for IPv6, a name under .invalid is the unspecified address. */
    private static Optional<InetAddress> addressOf(Sdp.Media section) {
        return Addresses.literal(section.address().endsWith(".invalid") ? "::" : section.address());
    }

    public static boolean isFloorControl(Sdp.Media media) {
        return media.type().equalsIgnoreCase("application")
                && media.port() != 0
                && media.protocol().equalsIgnoreCase("udp")
                && media.formats().stream().anyMatch("MCPTT"::equalsIgnoreCase)
                && addressOf(media).isPresent();
    }

    /** The whole number that a text starts with, if it is within the limit. */
    static Optional<Long> number(String text, long limit) {
        Matcher digits = NUMBER.matcher(text);
        return digits.lookingAt()
                ? Optional.of(Long.parseLong(digits.group())).filter(value -> value <= limit)
                : Optional.empty();
    }
}
