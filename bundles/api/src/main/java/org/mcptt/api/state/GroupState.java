package org.mcptt.api.state;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.McpttId;

/**
 * What the controlling function knows of a group.
 *
 * @param affiliated for each affiliated user, the clients at which the user is affiliated
 * @param confirmations absent while there is nothing to confirm, and after a restart
 */
public record GroupState(
        Map<McpttId, Set<ClientId>> affiliated,
        EmergencyState emergency,
        Optional<GroupCall> call,
        Optional<Confirmations> confirmations)
        implements KeyState {
    public static final GroupState EMPTY = new GroupState(Map.of(), EmergencyState.NONE, Optional.empty());

    public GroupState(Map<McpttId, Set<ClientId>> affiliated, EmergencyState emergency, Optional<GroupCall> call) {
        this(affiliated, emergency, call, Optional.empty());
    }

    @Override
    public boolean isEmpty() {
        return equals(EMPTY);
    }
}
