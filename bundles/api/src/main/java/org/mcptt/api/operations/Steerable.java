package org.mcptt.api.operations;

import org.mcptt.api.function.Step;
import org.mcptt.api.state.KeyState;
import org.osgi.annotation.versioning.ConsumerType;

/** A function that takes orders, under the same rules as it takes events. */
@ConsumerType
public interface Steerable<S extends KeyState> {
    /** It throws {@link IllegalArgumentException} if there is nothing to act on. */
    S obey(String key, S state, Order order, Step step);
}
