package org.mcptt.api.procedure;

import java.util.List;
import org.mcptt.api.id.McpttId;

/**
 * A running call, as a {@link CallType} sees it.
 *
 * @param parties the user of each leg, whether it has answered or is still being invited
 * @param expectsOthers whether more may yet come: members who are invited again to an emergency, or the groups of a patch
 * @param inactive whether nobody has talked for the call's hang time
 */
public record CallStatus(
        McpttId initiator, List<McpttId> parties, boolean urgent, boolean expectsOthers, boolean inactive) {}
