package org.mcptt.api.operations;

import java.net.InetSocketAddress;
import org.mcptt.api.transport.WireTap;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Sees the server's SIP and floor packets, with access tokens blanked out. Register it as a service. It must not block.
 */
@ConsumerType
@FunctionalInterface
public interface Tracer {
    Tracer NONE = (kind, sent, from, to, bytes) -> {};

    void saw(WireTap.Kind kind, boolean sent, InetSocketAddress from, InetSocketAddress to, byte[] bytes);
}
