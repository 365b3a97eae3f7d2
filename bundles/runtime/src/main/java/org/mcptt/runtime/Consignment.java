package org.mcptt.runtime;

import java.util.function.BooleanSupplier;

/**
 * The terms on which a letter travels in a cluster.
 *
 * @param lane letters of one lane to one shard keep their order
 * @param wanted it is sent again for as long as this holds
 * @param done runs once it has been dealt with, and that has been backed up
 */
record Consignment(Object lane, Stamp stamp, BooleanSupplier wanted, Runnable done) {}
