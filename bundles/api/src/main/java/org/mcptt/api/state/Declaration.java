package org.mcptt.api.state;

import java.time.Instant;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.McpttId;

/**
 * One user's emergency, imminent peril or emergency alert. Members are told of it, and of its cancellation.
 *
 * @param since in whole milliseconds. It tells a new declaration from the same user's earlier one
 */
public record Declaration(Kind kind, McpttId user, Instant since) {
    /** What has been declared. */
    public enum Kind {
        EMERGENCY,
        IMMINENT_PERIL,
        ALERT;

        public static Kind of(Urgency urgency) {
            return switch (urgency) {
                case EMERGENCY -> EMERGENCY;
                case IMMINENT_PERIL -> IMMINENT_PERIL;
                case NORMAL -> throw new IllegalArgumentException("an ordinary call declares nothing");
            };
        }

        /** The urgency that it gives a call. */
        public Urgency urgency() {
            return switch (this) {
                case EMERGENCY -> Urgency.EMERGENCY;
                case IMMINENT_PERIL -> Urgency.IMMINENT_PERIL;
                case ALERT -> Urgency.NORMAL;
            };
        }

        /** The element of the information body that tells of it. */
        public McpttInfo.Field indication() {
            return switch (this) {
                case EMERGENCY -> McpttInfo.Field.EMERGENCY;
                case IMMINENT_PERIL -> McpttInfo.Field.IMMINENT_PERIL;
                case ALERT -> McpttInfo.Field.ALERT;
            };
        }
    }

    /** What all of one user's declarations of one kind have in common. Only the latest of them counts. */
    public record Subject(Kind kind, McpttId user) {}

    public Subject subject() {
        return new Subject(kind, user);
    }

    public boolean isAlert() {
        return kind == Kind.ALERT;
    }
}
