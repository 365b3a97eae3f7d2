package org.mcptt.runtime;

/** Tells a letter from its repetitions. A sender's numbers rise, and its letters to one cell keep their order. */
record Stamp(String sender, long number) {}
