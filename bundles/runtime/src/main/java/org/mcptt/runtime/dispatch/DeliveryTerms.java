package org.mcptt.runtime.dispatch;

import java.util.function.BooleanSupplier;
import org.mcptt.runtime.cell.SequenceNumber;

/**
 * How a message is delivered in a cluster.
 *
 * @param lane messages of one lane to one shard keep their order
 * @param wanted it is sent again for as long as this holds
 * @param done runs once it has been dealt with, and that has been backed up
 */
public record DeliveryTerms(Object lane, SequenceNumber sequence, BooleanSupplier wanted, Runnable done) {}
