package org.mcptt.media;

import java.net.InetSocketAddress;

/** Where one stream of a leg comes from and goes to. It starts at the SDP's address, and {@link Sources} moves it. */
final class Latch {
    private final InetSocketAddress declared;
    private volatile InetSocketAddress current;
    private boolean heard;

    Latch(InetSocketAddress declared) {
        this.declared = declared;
        this.current = declared;
    }

    /** This latch if the SDP gives the same address or none, so that a refresh or a hold forgets nothing. */
    Latch keptFor(InetSocketAddress address) {
        return address.equals(declared) || address.getAddress().isAnyLocalAddress() ? this : new Latch(address);
    }

    /** Takes a packet from the present address. One from the SDP's own makes that the present one again. */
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
