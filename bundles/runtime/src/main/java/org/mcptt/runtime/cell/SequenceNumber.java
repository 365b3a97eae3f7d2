package org.mcptt.runtime.cell;

/** Tells a message from its repetitions. A sender's numbers rise, and its messages to one cell keep their order. */
public record SequenceNumber(String sender, long number) {}
