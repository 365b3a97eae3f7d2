package org.mcptt.api.state;

import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;

/** One client of one user. */
public record Endpoint(McpttId user, ClientId client) {
    /** The client that a participating function's request is from. */
    public static Endpoint calling(McpttInfo info) {
        return new Endpoint(
                info.callingUser(),
                info.client().orElseGet(() -> new ClientId(info.callingUser().uri())));
    }

    public static Endpoint of(CallLeg leg) {
        return new Endpoint(leg.user(), leg.client());
    }

    /** A group's function, as another group of the same patch addresses it. */
    public static Endpoint standingFor(GroupId group) {
        return new Endpoint(new McpttId(group.uri()), new ClientId(group.uri()));
    }

    /** It is also true of a user whose participating function named no client. */
    public boolean standsForGroup() {
        return client.value().equals(user.uri());
    }
}
