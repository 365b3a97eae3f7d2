package org.mcptt.client;

import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;

/** The kind of group call to start. */
public enum CallKind {
    ORDINARY,
    BROADCAST,
    IMMINENT_PERIL,
    EMERGENCY;

    McpttInfo mark(McpttInfo info) {
        return switch (this) {
            case ORDINARY -> info;
            case BROADCAST -> info.with(McpttInfo.Field.BROADCAST, true);
            case IMMINENT_PERIL -> info.indicating(Urgency.IMMINENT_PERIL);
            case EMERGENCY -> info.indicating(Urgency.EMERGENCY);
        };
    }
}
