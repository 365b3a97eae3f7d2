package org.mcptt.api.state;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;

/**
 * A group's in-progress emergency or imminent peril state, and its alerts. They outlive its calls.
 *
 * @param users those who have declared the state, the first of them first
 * @param expires when TNG2 runs out
 * @param past absent if it would be empty
 */
public record EmergencyState(
        Urgency urgency,
        Set<McpttId> users,
        Optional<Instant> expires,
        Map<McpttId, Alert> alerts,
        Optional<History> past) {
    public static final EmergencyState NONE = new EmergencyState(Urgency.NORMAL, Set.of(), Optional.empty(), Map.of());

    public EmergencyState(Urgency urgency, Set<McpttId> users, Optional<Instant> expires, Map<McpttId, Alert> alerts) {
        this(urgency, users, expires, alerts, Optional.empty());
    }

    /**
     * One user's emergency alert.
     *
     * @param announced false after a restart, since the members may never have been told
     */
    public record Alert(Instant raised, Optional<LocationInfo.Report> location, boolean announced) {}

    /**
     * The end of a declaration, and whose doing it was.
     *
     * @param patch the temporary group that it was made in. It says nothing of the groups of any other patch
     */
    public record Cancellation(Declaration of, McpttId by, Instant at, Optional<GroupId> patch) {}

    /**
     * When the state was declared, and what has been cancelled without every member knowing yet.
     *
     * @param began when the group left its normal state
     * @param declared when each of the state's users last declared it
     * @param absent clients that were told of something and have lost their affiliation since
     */
    public record History(
            Optional<Instant> began,
            Map<McpttId, Instant> declared,
            Map<Declaration.Subject, Cancellation> cancelled,
            Set<Endpoint> absent) {
        public static final History NONE = new History(Optional.empty(), Map.of(), Map.of(), Set.of());

        public History withCancelled(Map<Declaration.Subject, Cancellation> changed) {
            return new History(began, declared, changed, absent);
        }

        public History withAbsent(Set<Endpoint> changed) {
            return new History(began, declared, cancelled, changed);
        }
    }

    public History history() {
        return past.orElse(History.NONE);
    }

    public Urgency urgencyOf(McpttId user) {
        return users.contains(user) ? urgency : Urgency.NORMAL;
    }

    /** Those of the state, the first of them first. One that was stored without its time dates from the epoch. */
    public Set<Declaration> declarations() {
        return Immutable.setOf(users.stream()
                .map(user -> new Declaration(
                        Declaration.Kind.of(urgency), user, history().declared().getOrDefault(user, Instant.EPOCH)))
                .toList());
    }

    /** The declarations of the state, and then the alerts. */
    public Set<Declaration> standing() {
        return Immutable.setOf(Stream.concat(
                        declarations().stream(),
                        alerts.entrySet().stream()
                                .map(alert -> new Declaration(
                                        Declaration.Kind.ALERT,
                                        alert.getKey(),
                                        alert.getValue().raised())))
                .toList());
    }

    public EmergencyState withAlerts(Map<McpttId, Alert> changed) {
        return new EmergencyState(urgency, users, expires, changed, past);
    }

    public EmergencyState withHistory(History changed) {
        return new EmergencyState(
                urgency, users, expires, alerts, Optional.of(changed).filter(kept -> !kept.equals(History.NONE)));
    }
}
