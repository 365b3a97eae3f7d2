package org.mcptt.toolkit.dialog;

import java.time.Instant;

/**
 * One transaction, and the way that its messages take.
 *
 * @param local true if the other side is a function on this server
 * @param kind what a received request was classified as
 * @param received when it arrived
 */
public record Hop(String transaction, boolean local, String kind, Instant received) {
    public static final String UNCLASSIFIED = "unclassified";

    public Hop(String transaction, boolean local) {
        this(transaction, local, UNCLASSIFIED, Instant.EPOCH);
    }

    public Hop as(String classified) {
        return new Hop(transaction, local, classified, received);
    }
}
