package org.mcptt.runtime.mailbox;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;

/** The runtime's only source of time and threads, so that tests can supply virtual ones. */
public interface Scheduler extends Executor {
    Instant now();

    /** Runs a short task later, and returns the way to call it off. */
    Runnable schedule(Duration after, Runnable task);

    /** Runs a task, and all that it leads to, before others that wait. */
    default void executeUrgently(Runnable task) {
        execute(task);
    }

    /** How long the oldest task has been waiting. */
    default Duration delay() {
        return Duration.ZERO;
    }
}
