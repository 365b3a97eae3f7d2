package org.mcptt.api.cluster;

import org.mcptt.api.succession.TransportSuccession;
import org.osgi.annotation.versioning.ConsumerType;

/** A SIP listener that may have to answer an INVITE through another server's transport. */
@ConsumerType
public interface ReturnPaths {
    boolean wantsReturnPaths();

    /** Comes just before the request, on the same thread. */
    void expect(TransportSuccession.OpenRequest invite);
}
