package org.mcptt.runtime.cell;

/** Tells a inbound from its repetitions. A sender's numbers rise, and its letters to one cell keep their order. */
public record SequenceNumber(String sender, long number) {}
