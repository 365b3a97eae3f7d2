package org.mcptt.toolkit.sdp;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.MediaPlane;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.media.VoiceTerms;
import org.mcptt.api.state.CallLeg;

/**
 * The offers and answers of one leg (RFC 3264), whichever kind of call it is in. It holds what each side last said, reads
 * the peer's next description in the light of that, and writes ours. Whose turn it is to offer is the dialog's business.
 *
 * @param ours absent until we have offered or answered
 * @param theirs absent until the peer has
 */
public record OfferAnswer(LocalMedia ports, Optional<Sdp> ours, Optional<Sdp> theirs) {
    /**
     * Marks speech that the peer has closed with port 0. The section is kept, inactive, for when it is opened again.
     */
    private static final String CLOSED = "x-closed";

    public static OfferAnswer at(LocalMedia ports) {
        return new OfferAnswer(ports, Optional.empty(), Optional.empty());
    }

    public static OfferAnswer of(CallLeg leg) {
        return new OfferAnswer(leg.media(), leg.ours(), leg.theirs());
    }

    /**
     * What stands in for the offer of a peer that has made none (RFC 3261 clause 13.2.1): anything, and no address yet.
     */
    public static Sdp unmadeOffer() {
        return Descriptions.offer(
                new LocalMedia("0.0.0.0", 9, 9, 0),
                CallVoice.plain(new VoiceFormat(96, false, false)).offered(),
                false,
                new FloorTerms(true, Optional.of(255), false, false, Optional.empty()));
    }

    /** The first offer. The peer's address family is not known yet, so it has every one that the relay has. */
    public Sdp offer(CallVoice call, FloorTerms terms) {
        return AlternativeAddress.offering(Descriptions.offer(ports, call.offered(), call.untouched(), terms), ports);
    }

    /** A later offer (clause 8): the same sections at the present ports, with speech open and not on hold. */
    public Sdp offerAgain() {
        Sdp earlier = ours.orElseThrow();
        Optional<Speech> closed =
                theirs.flatMap(Speech::in).filter(speech -> Speech.in(earlier).isEmpty());
        List<Sdp.Media> sections = new ArrayList<>(
                earlier.media().stream().map(this::atPresentPorts).toList());
        closed.ifPresent(speech -> sections.set(
                Math.min(sections.size() - 1, speech.sdp().media().indexOf(speech.audio())),
                Descriptions.audio(
                        ports,
                        List.of(chosenIn(speech)),
                        speech.audio().protocol(),
                        speech.peer().format().secure())));
        return Descriptions.following(
                earlier, Descriptions.asOffer(new Sdp(earlier.origin(), earlier.attributes(), sections)));
    }

    private Sdp.Media atPresentPorts(Sdp.Media section) {
        if (section.port() == 0) {
            return Descriptions.refused(section, ports.address());
        }
        if (!Speech.isFloorControl(section)) {
            return AlternativeAddress.without(section).at(ports.address(), ports.voicePort());
        }
        FloorTerms terms = FloorTerms.of(section);
        return Descriptions.floor(
                ports,
                new FloorTerms(terms.queueing(), terms.priority(), false, false, Optional.of(ports.floorSsrc())));
    }

    /** The peer's next offer or answer. Nothing if it has no speech that the relay can carry to where it says. */
    public Optional<Speech> read(Sdp description, MediaPlane relay) {
        return Speech.in(description)
                .or(() -> Speech.in(withOurMappings(description)))
                .or(() -> closing(description))
                .filter(speech -> relay.mayReach(speech.peer())
                        && ports.facing(speech.address()).isPresent());
    }

    /** Some answers name a payload type of the offer and do not say again what it is. */
    private Sdp withOurMappings(Sdp answer) {
        List<AmrWbFormat> offered = ourFormats();
        return answer.mapping(section -> section.withAttributes(Stream.concat(
                        section.attributes().stream(),
                        offered.stream()
                                .filter(format -> section.formats().contains(format.type()))
                                .flatMap(AmrWbFormat::attributes))
                .toList()));
    }

    private List<AmrWbFormat> ourFormats() {
        return ours.stream()
                .flatMap(sdp -> sdp.media().stream())
                .flatMap(section -> AmrWbFormat.allIn(section).stream())
                .toList();
    }

    /** Clause 8.2. */
    private Optional<Speech> closing(Sdp description) {
        return theirs.flatMap(Speech::in).flatMap(earlier -> {
            int place = earlier.sdp().media().indexOf(earlier.audio());
            List<Sdp.Media> sections = new ArrayList<>(description.media());
            if (place >= sections.size() || sections.get(place).port() != 0) {
                return Optional.empty();
            }
            Sdp.Media kept = Descriptions.withDirection(earlier.audio(), "inactive");
            sections.set(
                    place,
                    kept.withAttributes(Stream.concat(kept.attributes().stream(), Stream.of(CLOSED))
                            .distinct()
                            .toList()));
            return Speech.in(new Sdp(description.origin(), description.attributes(), sections));
        });
    }

    public static boolean isClosed(Speech speech) {
        return speech.audio().attributes().contains(CLOSED);
    }

    /** The peer's description is in force, and our ports are in its address family. */
    public OfferAnswer taking(Speech description) {
        return new OfferAnswer(ports.facing(description.address()).orElse(ports), ours, Optional.of(description.sdp()));
    }

    public OfferAnswer having(Sdp sent) {
        return new OfferAnswer(
                ports,
                Optional.of(ours.map(earlier -> Descriptions.following(earlier, sent))
                        .orElse(sent)),
                theirs);
    }

    /** Whether the peer has answered in another address family than it was offered, and so has to be offered again. */
    public boolean owesAddress() {
        return ours.filter(sent -> sent.media().stream()
                        .anyMatch(section -> !section.address().equals(ports.address())))
                .isPresent();
    }

    /**
     * Clause 6: answers every section of the offer in its place, and refuses those that are not speech or floor
     * control.
     */
    public Sdp answer(Speech offer, CallVoice call, FloorTerms terms) {
        LocalMedia local = taking(offer).ports();
        List<Sdp.Media> sections = new ArrayList<>(offer.sdp().media().stream()
                .map(offered -> Descriptions.refused(offered, local.address()))
                .toList());
        // A peer that has given no address may not have chosen yet, so the answer leaves it the choice of format and
        // family.
        boolean open = offer.address().isAnyLocalAddress() && ours.isEmpty();
        List<AmrWbFormat> formats = (open && !call.untouched()
                        ? AmrWbFormat.allIn(offer.audio())
                        : List.of(chosenIn(offer)))
                .stream()
                        // RFC 4867 clause 8.3.1: an offered mode set is returned as it is.
                        .map(format -> format.modes() == VoiceTerms.ALL_MODES
                                ? new AmrWbFormat(format.format(), call.modes())
                                : format)
                        .toList();
        if (!isClosed(offer)) {
            sections.set(
                    offer.sdp().media().indexOf(offer.audio()),
                    Descriptions.withDirection(
                            Descriptions.audio(local, formats, offer.audio().protocol(), call.untouched()),
                            directionFor(offer)));
        }
        offer.floorSection()
                .ifPresent(floor -> sections.set(offer.sdp().media().indexOf(floor), Descriptions.floor(local, terms)));
        for (int i = 0; i < sections.size(); i++) {
            sections.set(i, namedLike(offer.sdp().media().get(i), sections.get(i)));
        }
        Sdp answer = Descriptions.describe(local, sections);
        return open ? AlternativeAddress.offering(answer, local) : answer;
    }

    /** RFC 5888 clause 9.1. */
    private static Sdp.Media namedLike(Sdp.Media offered, Sdp.Media answered) {
        return offered.attribute("mid:")
                .map(name ->
                        answered.withAttributes(Stream.concat(answered.attributes().stream(), Stream.of("mid:" + name))
                                .distinct()
                                .toList()))
                .orElse(answered);
    }

    private static AmrWbFormat chosenIn(Speech speech) {
        return new AmrWbFormat(speech.peer().format(), speech.peer().terms().modes());
    }

    /** Clause 6.1. */
    private static String directionFor(Speech offer) {
        if (offer.peer().listening()) {
            return offer.sends() ? "sendrecv" : "sendonly";
        }
        return offer.sends() ? "recvonly" : "inactive";
    }

    /**
     * What the relay is to do for the leg. Each side sends under the payload type that the other gave (clause 5.1). Many
     * peers send under their own, so those are taken too where they clash with none of ours.
     */
    public RemoteMedia agreed() {
        RemoteMedia peer = theirs.flatMap(Speech::in).orElseThrow().peer();
        List<VoiceFormat> listed = peer.terms().arriving();
        Map<Integer, VoiceFormat> arriving = new LinkedHashMap<>();
        listed.forEach(format -> arriving.put(format.payloadType(), format));
        int modes = peer.terms().modes();
        for (AmrWbFormat own : ourFormats()) {
            VoiceFormat format = own.format();
            if (listed.stream().anyMatch(other -> other.octetAligned() == format.octetAligned())) {
                arriving.put(format.payloadType(), format);
            }
            if (format.equals(peer.format()) && modes == VoiceTerms.ALL_MODES) {
                modes = own.modes();
            }
        }
        return peer.with(new VoiceTerms(
                List.copyOf(arriving.values()), modes, peer.terms().maxFrames()));
    }

    /** Whether an answer has an open stream of AMR-WB, or of a payload type that it leaves to the offer to explain. */
    public static boolean mayAcceptSpeech(Sdp answer) {
        return Speech.in(answer).isPresent()
                || answer.media().stream()
                        .filter(section -> section.type().equalsIgnoreCase("audio") && section.port() != 0)
                        .anyMatch(section -> section.formats().stream()
                                .anyMatch(type -> Speech.number(type, 127)
                                                .filter(number -> number >= 96)
                                                .isPresent()
                                        && section.attribute("rtpmap:" + type + ' ')
                                                .isEmpty()));
    }
}
