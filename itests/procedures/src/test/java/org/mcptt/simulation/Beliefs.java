package org.mcptt.simulation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What a radio shows its user: each group's urgency and alerts, as the messages that it has had add up. */
final class Beliefs {
    private final Map<String, Level> levels = new HashMap<>();
    private final Map<String, Set<String>> alerts = new HashMap<>();

    Level levelOf(String group) {
        return levels.getOrDefault(group, Level.NORMAL);
    }

    Set<String> alertsIn(String group) {
        return alerts.computeIfAbsent(group, first -> new TreeSet<>());
    }

    /** Takes the indications of the group's state in any message. */
    void learn(String group, Map<String, String> fields) {
        for (Level level : List.of(Level.PERIL, Level.EMERGENCY)) {
            if ("false".equals(fields.get(level.element)) && levelOf(group) == level) {
                levels.remove(group);
            }
        }
        Level told = Level.in(fields);
        if (told.compareTo(levelOf(group)) > 0) {
            levels.put(group, told);
        }
    }

    /** Takes a MESSAGE, which may also tell of an alert. */
    void notice(Map<String, String> fields) {
        String group = fields.get("mcptt-calling-group-id");
        String alerting = fields.getOrDefault("originated-by", fields.get("mcptt-calling-user-id"));
        learn(group, fields);
        if ("true".equals(fields.get("alert-ind"))) {
            alertsIn(group).add(alerting);
        } else if ("false".equals(fields.get("alert-ind"))) {
            alertsIn(group).remove(alerting);
        }
    }
}
