package org.mcptt.simulation;

import java.util.Map;

/** A group's urgency, in rising order, with the element that indicates it. */
enum Level {
    NORMAL(""),
    PERIL("imminentperil-ind"),
    EMERGENCY("emergency-ind");

    final String element;

    Level(String element) {
        this.element = element;
    }

    static Level in(Map<String, String> fields) {
        if ("true".equals(fields.get(EMERGENCY.element))) {
            return EMERGENCY;
        }
        return "true".equals(fields.get(PERIL.element)) ? PERIL : NORMAL;
    }

    Level atLeast(Level other) {
        return compareTo(other) < 0 ? other : this;
    }
}
