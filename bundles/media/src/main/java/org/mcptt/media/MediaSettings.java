package org.mcptt.media;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.net.Networks;
import org.mcptt.toolkit.settings.Listener;

/**
 * The {@code media.*} keys.
 *
 * @param reserved the server's other sockets, which an SDP may not aim the relay at
 * @param clustered whether two functions exchange voice through ports even when they share this relay
 */
record MediaSettings(
        List<Side> sides,
        int firstPort,
        int lastPort,
        Networks reachable,
        List<InetSocketAddress> reserved,
        int voiceDscp,
        int floorDscp,
        boolean clustered,
        boolean trustsFirstPacket) {
    /** RTP on an even port, RTCP, floor control, and one spare to keep the next block even. */
    static final int PORTS_PER_LEG = 4;

    /** An address to bind, and the one that SDP gives for it. */
    record Side(InetAddress bound, InetAddress advertised) {}

    static MediaSettings from(Config config) {
        List<InetAddress> bound = config.get("media.address", "127.0.0.1", MediaSettings::onePerFamily);
        List<InetAddress> advertised =
                config.optional("media.advertised", MediaSettings::onePerFamily).orElse(bound);
        List<Side> sides = bound.stream()
                .map(address -> new Side(address, ofFamily(advertised, address).orElse(address)))
                .toList();
        if (sides.stream().anyMatch(side -> side.advertised().isAnyLocalAddress())) {
            throw new IllegalArgumentException(
                    Config.PID + ".cfg: media.address is every interface, so media.advertised must be set");
        }
        List<Integer> ports = config.get("media.ports", "20000-29999", MediaSettings::range);
        return new MediaSettings(
                sides,
                ports.get(0),
                ports.get(1),
                config.get("media.networks", "0.0.0.0/0,::/0", Networks::parse),
                Listener.all(config).stream().map(Listener::address).toList(),
                config.number("media.dscp.voice", 46, 0, 63),
                config.number("media.dscp.floor", 40, 0, 63),
                config.optional("cluster.members", text -> text).isPresent(),
                config.flag("media.trust-first-packet", true));
    }

    private static List<InetAddress> onePerFamily(String text) {
        List<InetAddress> addresses =
                Syntax.split(text, ',').stream().map(Addresses::required).toList();
        if (addresses.isEmpty()
                || addresses.stream().map(InetAddress::getClass).distinct().count() < addresses.size()) {
            throw new IllegalArgumentException("give one IPv4 address, one IPv6 address, or one of each");
        }
        return addresses;
    }

    private static List<Integer> range(String text) {
        String[] ends = text.split("\\s*-\\s*", -1);
        if (ends.length != 2) {
            throw new IllegalArgumentException('"' + text + "\" is not a range such as 20000-29999");
        }
        int first = (Config.within(ends[0], 1024, 65_535) + 1) & ~1;
        int last = Config.within(ends[1], 1024, 65_535);
        if (last - first + 1 < PORTS_PER_LEG) {
            throw new IllegalArgumentException(
                    "the range must hold at least " + PORTS_PER_LEG + " ports from an even one");
        }
        return List.of(first, last);
    }

    private static Optional<InetAddress> ofFamily(List<InetAddress> addresses, InetAddress like) {
        return addresses.stream()
                .filter(address -> address.getClass() == like.getClass())
                .findFirst();
    }

    /** The local address in the peer's address family, or the first one if the peer is not known yet. */
    Optional<Side> sideFor(Optional<InetAddress> peer) {
        return sides.stream()
                .filter(side -> peer.map(
                                address -> address.getClass() == side.bound().getClass())
                        .orElse(true))
                .findFirst();
    }

    int blocks() {
        return (lastPort - firstPort + 1) / PORTS_PER_LEG;
    }
}
