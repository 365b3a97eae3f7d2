package org.mcptt.toolkit.sdp;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.sip.Syntax;

/** Offers a leg's ports in both address families (RFC 6947), and turns an offer to the family that a radio has. */
public final class AlternativeAddress {
    private static final String ATTRIBUTE = "altc:";

    private AlternativeAddress() {}

    static Sdp offering(Sdp sdp, LocalMedia ports) {
        return ports.otherAddress()
                .map(other -> sdp.mapping(section -> listing(section, other)))
                .orElse(sdp);
    }

    private static Sdp.Media listing(Sdp.Media section, String other) {
        return section.port() == 0
                ? section
                : section.withAttributes(Stream.concat(
                                without(section).attributes().stream(),
                                Stream.of(line(1, section.address(), section.port()), line(2, other, section.port())))
                        .toList());
    }

    private static String line(int preference, String address, int port) {
        return ATTRIBUTE + preference + (address.contains(":") ? " IP6 " : " IP4 ") + address + ' ' + port;
    }

    static Sdp.Media without(Sdp.Media section) {
        return section.withAttributes(section.attributes().stream()
                .filter(line -> !line.startsWith(ATTRIBUTE))
                .toList());
    }

    /**
     * The offer in the family of an address that the radio is known to have, if it has that family as its alternative.
     */
    public static Sdp preferring(Sdp offer, InetAddress radio) {
        if (offer.media().isEmpty() || offer.media().get(0).address().contains(":") == radio instanceof Inet6Address) {
            return offer;
        }
        String first = offer.media().get(0).address();
        return inOtherFamily(offer)
                .map(turned -> turned.mapping(section -> listing(section, first)))
                .orElse(offer);
    }

    /** The offer at its alternative address, with no alternative left. */
    public static Optional<Sdp> inOtherFamily(Sdp offer) {
        return offer.media().stream()
                .findFirst()
                .flatMap(first -> first.attributes().stream()
                        .filter(line -> line.startsWith(ATTRIBUTE))
                        .map(line -> Syntax.split(line, ' '))
                        .filter(words -> words.size() == 4
                                && words.get(3).equals(Integer.toString(first.port()))
                                && !words.get(2).equals(first.address()))
                        .map(words -> words.get(2))
                        .findFirst())
                .map(other -> {
                    Sdp.Origin origin = offer.origin();
                    return new Sdp(
                                    new Sdp.Origin(origin.user(), origin.session(), origin.version(), other),
                                    offer.attributes(),
                                    offer.media())
                            .mapping(section -> without(section).at(other, section.port()));
                });
    }
}
