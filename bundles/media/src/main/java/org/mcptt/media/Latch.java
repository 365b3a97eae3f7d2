package org.mcptt.media;

import java.net.InetSocketAddress;

/** The remote address of one stream of a leg. It starts as the SDP's address, and {@link Sources} may change it. */
final class Latch {
    private final InetSocketAddress declared;
    private volatile InetSocketAddress current;
    private boolean heard;

    Latch(InetSocketAddress declared) {
        this.declared = declared;
        this.current = declared;
    }

    /**
     * Returns this latch if a new SDP has the same address or none, so that a refresh or hold keeps the learnt address.
     */
    Latch keptFor(InetSocketAddress address) {
        return address.equals(declared) || address.getAddress().isAnyLocalAddress() ? this : new Latch(address);
    }

    /**
     * Accepts a packet from the current address or the SDP's address. The packet's source becomes the current address.
     */
    boolean takes(InetSocketAddress source) {
        boolean known = source.equals(current) || source.equals(declared);
        if (known) {
            moveTo(source);
        }
        return known;
    }

    void moveTo(InetSocketAddress source) {
        if (!source.equals(current)) {
            current = source;
        }
        heard = true;
    }

    InetSocketAddress address() {
        return current;
    }

    boolean isOnHostOf(InetSocketAddress other) {
        return current.getAddress().equals(other.getAddress());
    }

    boolean wasHeard() {
        return heard;
    }

    boolean hasMoved() {
        return !current.equals(declared);
    }

    /** False for the unspecified address of a peer on hold. */
    boolean isUsable() {
        return !current.getAddress().isAnyLocalAddress();
    }
}
