package org.mcptt.api.load;

import java.time.Duration;
import org.osgi.annotation.versioning.ConsumerType;

/** A SIP listener that says when it is overloaded, so that a transport can refuse new work before parsing it. */
@ConsumerType
public interface Pressure {
    /**
     * Asked once for each request that is new work and does not look urgent.
     *
     * @param waited for how long the transport itself has been behind
     */
    boolean refusesNewWork(Duration waited);
}
