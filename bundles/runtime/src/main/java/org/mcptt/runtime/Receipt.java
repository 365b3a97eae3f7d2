package org.mcptt.runtime;

import java.util.concurrent.CompletableFuture;

/** What a cell owes for a letter in a cluster: true once its effects are backed up, or false if it must come again. */
record Receipt(Stamp stamp, CompletableFuture<Boolean> taken) {}
