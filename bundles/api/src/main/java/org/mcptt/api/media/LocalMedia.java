package org.mcptt.api.media;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.Optional;

/**
 * Our end of a leg's media. RTCP is one above the voice port.
 *
 * @param floorSsrc the SSRC that the peer is to put in its floor messages
 * @param otherAddress where the same ports can be had in the other address family, if the relay has one
 */
public record LocalMedia(String address, int voicePort, int floorPort, long floorSsrc, Optional<String> otherAddress) {
    public LocalMedia(String address, int voicePort, int floorPort, long floorSsrc) {
        this(address, voicePort, floorPort, floorSsrc, Optional.empty());
    }

    /**
     * The same ports in a peer's address family, if they can be had there. The relay follows once the leg is connected.
     */
    public Optional<LocalMedia> facing(InetAddress peer) {
        if (peer.isAnyLocalAddress() || peer instanceof Inet6Address == address.contains(":")) {
            return Optional.of(this);
        }
        return otherAddress.map(other -> new LocalMedia(other, voicePort, floorPort, floorSsrc, Optional.of(address)));
    }
}
