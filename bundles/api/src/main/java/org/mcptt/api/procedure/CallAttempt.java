package org.mcptt.api.procedure;

import java.util.Optional;
import java.util.Set;
import org.mcptt.api.directory.Group;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.Immutable;

/**
 * A user's request to start or join a call, as a {@link CallType} sees it.
 *
 * @param group the group's document; absent for a private call
 * @param affiliated the users who are affiliated to the group; for a private call, the called user
 * @param urgent whether the request or the group's state makes the call an emergency or imminent peril call
 */
public record CallAttempt(
        McpttId caller, SipRequest invite, Optional<Group> group, Set<McpttId> affiliated, boolean urgent) {
    /** The users who could be invited. */
    public Set<McpttId> candidates() {
        return Immutable.without(affiliated, caller);
    }
}
