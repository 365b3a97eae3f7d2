package org.mcptt.media;

import java.net.InetAddress;
import java.util.BitSet;
import java.util.Optional;

/** Allocates blocks of ports in rotation, so that a late packet of an ended call does not reach a new call. */
final class PortPool {
    /** Ports that other programs hold are skipped, but one allocation gives up after this many failures. */
    private static final int MAX_FAILED_BINDS = 64;

    private final BitSet taken = new BitSet();
    private int next;

    synchronized Optional<Ports> take(InetAddress address, MediaSettings settings) {
        int failures = 0;
        for (int i = 0; i < settings.blocks() && failures < MAX_FAILED_BINDS; i++) {
            next = (next + 1) % settings.blocks();
            int port = settings.firstPort() + next * MediaSettings.PORTS_PER_LEG;
            if (!taken.get(port)) {
                Optional<Ports> ports = Ports.bind(address, port, settings);
                if (ports.isPresent()) {
                    taken.set(port);
                    return ports;
                }
                failures++;
            }
        }
        return Optional.empty();
    }

    synchronized void giveBack(Ports ports) {
        ports.close();
        taken.clear(ports.voice().address().getPort());
    }

    synchronized int blocksTaken() {
        return taken.cardinality();
    }
}
