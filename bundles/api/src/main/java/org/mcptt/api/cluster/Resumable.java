package org.mcptt.api.cluster;

import org.mcptt.api.function.Step;
import org.mcptt.api.state.KeyState;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A function whose media can follow a key to another member of a cluster. The calls of any other function end there.
 */
@ConsumerType
public interface Resumable<S extends KeyState> {
    /**
     * Takes new ports for all that had some, and offers them by re-INVITE. Dialogs, subscriptions and timers have come
     * along. The runtime repeats a re-INVITE that is refused, and ends its leg if that does not help.
     *
     * @param orderly false if the last member failed, so that the floor in the state may be out of date
     */
    S resume(String key, S state, boolean orderly, Step step);
}
