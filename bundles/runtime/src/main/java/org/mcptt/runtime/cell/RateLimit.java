package org.mcptt.runtime.cell;

import java.time.Duration;
import java.time.Instant;

/** One user's request rate. Urgent requests are counted apart, so that a radio's other traffic never shuts them out. */
public final class RateLimit {
    private static final Duration BURST = Duration.ofSeconds(5);

    /** When the requests so far would have been spent, at the permitted rate. */
    private Instant ordinary = Instant.EPOCH;

    private Instant urgent = Instant.EPOCH;

    /** Counts a request. False if it is over the rate, and is not counted. */
    public boolean tryAcquire(boolean isUrgent, Instant now, int perSecond) {
        Instant spent = isUrgent ? urgent : ordinary;
        Instant next = (spent.isAfter(now) ? spent : now).plusNanos(1_000_000_000L / perSecond);
        if (next.isAfter(now.plus(BURST))) {
            return false;
        }
        if (isUrgent) {
            urgent = next;
        } else {
            ordinary = next;
        }
        return true;
    }
}
