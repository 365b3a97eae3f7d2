package org.mcptt.api.state;

import java.util.Set;

/** All that is known of one user, group or private call. */
public sealed interface KeyState permits UserState, GroupState, PrivateCallState, ConstituentState, EncodedSlice {
    /** Whether there is nothing left to remember. */
    boolean isEmpty();

    /** The other names under which requests can find this key. */
    default Set<String> aliases() {
        return Set.of();
    }
}
