package org.mcptt.toolkit.net;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.ServerSocketChannel;
import java.util.Optional;
import org.mcptt.api.sip.Syntax;

/** For a listener that waits for its port. */
public final class ListenPorts {
    private ListenPorts() {}

    /** Binds the address for a moment, and gives the cause if that fails. */
    public static Optional<String> tryBinding(InetSocketAddress address, boolean udp) {
        try (NetworkChannel probe = udp ? DatagramChannel.open() : ServerSocketChannel.open()) {
            probe.bind(address);
            return Optional.empty();
        } catch (IOException taken) {
            return Optional.of(String.valueOf(taken.getMessage()));
        }
    }

    /** Standard error is all that a service manager shows, and health may be out of reach without its port. */
    @SuppressWarnings("SystemOut")
    public static void announce(String news) {
        System.err.println("mcptt: " + Syntax.printable(news));
    }
}
