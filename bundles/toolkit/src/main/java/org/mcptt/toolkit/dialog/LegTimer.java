package org.mcptt.toolkit.dialog;

/** The timers that one leg can have. */
public enum LegTimer {
    /** Repeats a 2xx until its ACK comes. */
    REPEAT_ANSWER,
    /** Repeats a reliable provisional response until its PRACK comes. */
    REPEAT_PROVISIONAL,
    /** Refreshes the session (RFC 4028). */
    REFRESH,
    /** Ends a session or subscription that was not refreshed. */
    LAPSE,
    /** Sends an offer again after glare. */
    GLARE,
    /** Stops waiting for a peer that does not finish what it began. */
    GIVE_UP,
    /** Gives up an invitation when its caller said to (RFC 3261 clause 13.3.1). */
    EXPIRES
}
