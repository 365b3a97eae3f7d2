package org.mcptt.api.succession;

import java.net.InetSocketAddress;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/** A SIP transport whose open requests outlive it. The runtime carries them to the next, which sends the responses. */
@ConsumerType
public interface TransportSuccession {
    /** Stops taking requests, and gives up those that may yet be answered. */
    List<OpenRequest> leave();

    void inherit(List<OpenRequest> requests);

    /**
     * A received request.
     *
     * @param transport "UDP", "TCP" or "TLS"
     * @param peer where its responses go
     * @param head its first line and the header fields of its transaction
     */
    record OpenRequest(
            String transaction, String transport, InetSocketAddress local, InetSocketAddress peer, String head) {}
}
