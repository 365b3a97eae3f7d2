package org.mcptt.runtime.context;

import java.util.Optional;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.config.LiveSettings;
import org.mcptt.runtime.config.SessionSealer;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.service.Services;
import org.mcptt.runtime.state.Key;

/** All that a procedure may read, from which the context of each event is made. */
public record Environment(
        Scheduler scheduler, LiveSettings settings, Services services, SessionSealer sealer, States states) {
    /** The states of other keys. */
    public interface States {
        /** It throws {@link NotYetException} while it asks another member of the cluster. */
        Optional<KeyState> stateAnywhere(Key key);

        /** The identity of the key that has an alias. */
        Optional<String> withAlias(Key alias);
    }
}
