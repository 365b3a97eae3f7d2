package org.mcptt.client;

import java.util.Optional;
import java.util.UUID;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;

/**
 * A short data message that a radio has received (TS 24.282 clause 9.2.1).
 *
 * @param text its text payloads, joined by line breaks
 * @param status the ID of an enhanced status, if it is one
 */
public record ShortMessage(
        UUID id,
        UUID conversation,
        McpttId sender,
        Optional<GroupId> group,
        String text,
        Optional<String> status,
        Asked asked) {
    /** The notifications that a sender asks for. */
    public enum Asked {
        NOTHING,
        DELIVERY,
        READ,
        BOTH
    }

    /** What a recipient reports. */
    public enum Disposition {
        UNDELIVERED,
        DELIVERED,
        READ,
        DELIVERED_AND_READ,
        PREVENTED
    }

    /** A recipient's report on a message that this radio sent. */
    public record Report(UUID message, McpttId from, Disposition disposition) {}
}
