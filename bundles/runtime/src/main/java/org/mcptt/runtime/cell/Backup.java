package org.mcptt.runtime.cell;

import java.util.concurrent.CompletableFuture;

/** Keeps a copy of one cell on other members of a cluster. It is used from the cell's mailbox. */
public interface Backup {
    /** False for a message that has been here before, and is only acknowledged again. */
    boolean accept(PendingAck ack);

    /** Sends a message once the state that led to it has been backed up. */
    void hold(Output output);

    /** The cell has run its queued events, so its copy may be out of date. */
    void afterEvents();

    /** Takes no more events. The result completes once the copy is whole and the cell has gone. */
    void leave(CompletableFuture<Boolean> gone);

    boolean isLeaving();

    /** Whether this member has lost the cell's shard. */
    boolean isOver();

    boolean isEmpty();

    void evicted();
}
