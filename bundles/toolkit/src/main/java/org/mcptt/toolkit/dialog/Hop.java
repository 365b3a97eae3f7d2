package org.mcptt.toolkit.dialog;

import java.time.Instant;
import java.util.Optional;
import org.mcptt.api.succession.TransportSuccession;

/**
 * One transaction, and the way that its messages take.
 *
 * @param local true if the other side is a function on this server
 * @param kind what a received request was classified as
 * @param received when it arrived
 * @param gate in a cluster, whose transport has the transaction
 */
public record Hop(String transaction, boolean local, String kind, Instant received, Optional<Gate> gate) {
    public static final String UNCLASSIFIED = "unclassified";

    /** A member, and for an INVITE that it received, how another can answer in its place. */
    public record Gate(String member, Optional<TransportSuccession.OpenRequest> returnPath) {}

    public Hop(String transaction, boolean local) {
        this(transaction, local, UNCLASSIFIED, Instant.EPOCH, Optional.empty());
    }

    public Hop as(String classified) {
        return new Hop(transaction, local, classified, received, gate);
    }

    public Hop named(String name) {
        return new Hop(name, local, kind, received, gate);
    }

    public Hop through(Optional<Gate> other) {
        return new Hop(transaction, local, kind, received, other);
    }
}
