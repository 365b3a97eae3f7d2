package org.mcptt.floor;

/** The values of the Reject Cause field (TS 24.380 clauses 8.2.6.2 and 8.2.10.2). */
final class Causes {
    static final int DENY_ANOTHER_HAS_PERMISSION = 1;
    static final int DENY_ONLY_ONE_PARTICIPANT = 3;
    static final int DENY_RECEIVE_ONLY = 5;
    static final int DENY_QUEUE_FULL = 7;

    static final int REVOKE_ONLY_ONE_CLIENT = 1;
    static final int REVOKE_BURST_TOO_LONG = 2;
    static final int REVOKE_NO_PERMISSION = 3;
    static final int REVOKE_PRE_EMPTED = 4;
    static final int REVOKE_OTHER = 255;

    private Causes() {}
}
