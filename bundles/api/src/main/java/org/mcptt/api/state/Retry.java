package org.mcptt.api.state;

import java.time.Instant;

/**
 * How attempts to reach one client have failed so far.
 *
 * @param status of the last failure
 * @param due when the next attempt may be made
 */
public record Retry(int failures, int status, Instant due) {
    public static final Retry NONE = new Retry(0, 0, Instant.EPOCH);
}
