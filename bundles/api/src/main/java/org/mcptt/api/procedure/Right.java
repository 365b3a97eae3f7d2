package org.mcptt.api.procedure;

import java.util.Optional;
import java.util.function.BiFunction;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Context;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Decision;

/**
 * A permission that a bundle declares.
 *
 * @param name by which a policy knows it, such as {@code short-data.send}
 * @param rule what decides if no {@link RightsPolicy} does
 */
public record Right(String name, BiFunction<Claim, Context, Decision> rule) {
    /** Who wants to do it, and in which group or to whom. */
    public record Claim(McpttId user, Optional<Group> group, Optional<McpttId> otherUser) {
        public static Claim of(McpttId user) {
            return new Claim(user, Optional.empty(), Optional.empty());
        }

        public static Claim in(McpttId user, Group group) {
            return new Claim(user, Optional.of(group), Optional.empty());
        }

        public static Claim towards(McpttId user, McpttId other) {
            return new Claim(user, Optional.empty(), Optional.of(other));
        }
    }
}
