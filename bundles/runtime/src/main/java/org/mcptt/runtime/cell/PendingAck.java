package org.mcptt.runtime.cell;

import java.util.concurrent.CompletableFuture;

/**
 * The acknowledgement that a cell owes for a message in a cluster. It is true once the message's effects are backed up,
 * and false if the message must be sent again.
 */
public record PendingAck(SequenceNumber sequence, CompletableFuture<Boolean> taken) {}
