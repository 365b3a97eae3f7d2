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
     * @param key by which its repetitions are known
     * @param vias the Via lines of its responses
     */
    record OpenRequest(String transaction, String key, String vias, Way way) {}

    /**
     * Where responses go.
     *
     * @param transport "UDP", "TCP" or "TLS"
     * @param name what the peer must prove to be, over TLS
     */
    record Way(String transport, InetSocketAddress local, InetSocketAddress peer, String name) {}
}
