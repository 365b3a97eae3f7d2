package org.mcptt.api.cluster;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;

/**
 * The settings of a cluster.
 *
 * @param own which of the members this server is
 * @param name what the members must agree on to find each other
 * @param silence how long a member may be silent before the others go on without it
 */
public record Membership(List<InetSocketAddress> members, InetSocketAddress own, String name, Duration silence) {
    public int majority() {
        return members.size() / 2 + 1;
    }

    /** As many as may fail while a majority is left. */
    public int backups() {
        return members.size() - majority();
    }
}
