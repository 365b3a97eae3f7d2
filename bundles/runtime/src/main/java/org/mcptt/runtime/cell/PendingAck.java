package org.mcptt.runtime.cell;

import java.util.concurrent.CompletableFuture;

/** What a cell owes for a inbound in a cluster: true once its effects are backed up, or false if it must come again. */
public record PendingAck(SequenceNumber stamp, CompletableFuture<Boolean> taken) {}
