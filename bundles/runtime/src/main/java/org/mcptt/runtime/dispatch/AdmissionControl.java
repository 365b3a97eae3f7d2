package org.mcptt.runtime.dispatch;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import org.mcptt.runtime.mailbox.Scheduler;

/**
 * Decides by queue delay when new ordinary work is refused. A burst, a pause or a slow first request is waited out. A
 * queue that stays long means overload, and from then on only as much is let in as keeps the delay near its target.
 */
public final class AdmissionControl {
    private static final Duration PATIENCE = Duration.ofMillis(250);
    private static final int LEAST_REQUESTS = 64;
    private static final Duration MEMORY = Duration.ofSeconds(1);
    /** A quarter of the time after which a radio gives a request up (RFC 3261 timer F). */
    private static final Duration LONGEST_SIGN_IN_QUEUE = Duration.ofSeconds(8);

    private static final Duration COMPLAINT_TIME = Duration.ofSeconds(10);

    private final Scheduler scheduler;
    private final Supplier<Duration> target;
    private Instant lateSince = Instant.EPOCH;
    private Instant lastRefusal = Instant.EPOCH;
    private int lateRequests;
    private long refusals;

    public AdmissionControl(Scheduler scheduler, Supplier<Duration> target) {
        this.scheduler = scheduler;
        this.target = target;
    }

    synchronized boolean refuses(Duration waitedElsewhere) {
        if (waitedElsewhere.plus(scheduler.delay()).compareTo(target.get()) <= 0) {
            lateRequests = 0;
            return false;
        }
        Instant now = scheduler.now();
        lateSince = lateRequests == 0 ? now : lateSince;
        lateRequests = Math.min(LEAST_REQUESTS, lateRequests + 1);
        boolean refused = now.isBefore(lastRefusal.plus(MEMORY))
                || (lateRequests == LEAST_REQUESTS && !now.isBefore(lateSince.plus(PATIENCE)));
        if (refused) {
            lastRefusal = now;
            refusals++;
        }
        return refused;
    }

    /** A radio whose sign-in or affiliation is refused hears no call, so these wait for as long as an answer is still of use. */
    synchronized boolean refusesSignIn() {
        boolean refused = scheduler.delay().compareTo(LONGEST_SIGN_IN_QUEUE) > 0;
        if (refused) {
            lastRefusal = scheduler.now();
            refusals++;
        }
        return refused;
    }

    public synchronized long refusals() {
        return refusals;
    }

    public synchronized Optional<String> complaint() {
        return Optional.of("the server is overloaded, and refuses some new requests")
                .filter(text -> scheduler.now().isBefore(lastRefusal.plus(COMPLAINT_TIME)));
    }
}
