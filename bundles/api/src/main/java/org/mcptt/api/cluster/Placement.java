package org.mcptt.api.cluster;

import org.mcptt.api.function.Settings;
import org.osgi.annotation.versioning.ProviderType;

/** Settings that say whether the functions of this server may be running on different machines. */
@ProviderType
public interface Placement {
    boolean isClustered();

    /** Whether two functions of this server can share a port, or be joined in memory. */
    static boolean hasOneRelay(Settings settings) {
        return !(settings instanceof Placement placement && placement.isClustered());
    }
}
