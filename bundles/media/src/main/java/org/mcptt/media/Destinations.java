package org.mcptt.media;

import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.net.Addresses;

/** Decides where the relay may send, so that an SDP cannot direct it at the server itself or at other networks. */
final class Destinations {
    private final MediaSettings settings;
    private final Set<InetAddress> own = new HashSet<>();

    Destinations(MediaSettings settings) {
        this.settings = settings;
        try {
            NetworkInterface.networkInterfaces()
                    .flatMap(NetworkInterface::inetAddresses)
                    .forEach(own::add);
        } catch (SocketException unlisted) {
            throw new UncheckedIOException("this host's addresses cannot be listed", unlisted);
        }
        for (MediaSettings.Side side : settings.sides()) {
            if (!side.bound().isAnyLocalAddress() && !side.bound().isLoopbackAddress() && !own.contains(side.bound())) {
                throw new IllegalArgumentException(Config.PID + ".cfg: media.address: " + Addresses.digits(side.bound())
                        + " is not an address of this host");
            }
            own.add(side.advertised());
        }
    }

    /** The unspecified address is the old way to say "on hold", and nothing is sent to it. */
    boolean allow(RemoteMedia peer) {
        List<InetSocketAddress> targets = Stream.concat(Stream.of(peer.voice(), peer.control()), peer.floor().stream())
                .filter(target -> !target.getAddress().isAnyLocalAddress())
                .toList();
        return targets.stream()
                .allMatch(target -> target.getAddress().getClass()
                                == targets.get(0).getAddress().getClass()
                        && allow(target));
    }

    boolean allow(InetSocketAddress target) {
        InetAddress address = target.getAddress();
        MediaSettings.Side side = settings.sideFor(Optional.of(address)).orElse(null);
        if (side == null
                || address.isMulticastAddress()
                || address.isAnyLocalAddress()
                || target.getPort() == 0
                || !settings.reachable().contains(address)) {
            return false;
        }
        // Loopback is this host, whatever a remote radio's SDP says. It is a peer only when the relay is on loopback
        // too.
        if (address.isLoopbackAddress() && !side.advertised().isLoopbackAddress()) {
            return false;
        }
        return !isOwnPort(target, side);
    }

    private boolean isOwnPort(InetSocketAddress target, MediaSettings.Side side) {
        boolean inRange = target.getPort() >= settings.firstPort() && target.getPort() <= settings.lastPort();
        return (inRange
                        && !settings.clustered()
                        && (reaches(target.getAddress(), side.bound())
                                || target.getAddress().equals(side.advertised())))
                || settings.reserved().stream()
                        .anyMatch(socket -> socket.getPort() == target.getPort()
                                && reaches(target.getAddress(), socket.getAddress()));
    }

    private boolean reaches(InetAddress target, InetAddress bound) {
        return target.equals(bound)
                || (bound.isAnyLocalAddress() && (target.isLoopbackAddress() || own.contains(target)));
    }
}
