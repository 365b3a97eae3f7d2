package org.mcptt.api.operations;

import java.util.Optional;
import org.mcptt.api.id.McpttId;

/** What an operator may have a function do. */
public sealed interface Order {
    /** Ends the call for everyone in it. */
    record EndCall() implements Order {}

    /** Takes the floor from the talker. */
    record RevokeFloor() implements Order {}

    /** Cancels one user's alert, or else the emergency or imminent peril state and every alert. */
    record CancelEmergency(Optional<McpttId> alertOf) implements Order {}
}
