package org.mcptt.api.floor;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.mcptt.api.body.Urgency;

/**
 * The timers and counters of the floor control server, and the kind of call that its messages indicate.
 *
 * @param timers those that differ from their defaults. One that is zero does not run, but for T3, which then expires at once
 * @param idleLimit C7: how many times Floor Idle is sent
 * @param grantedLimit C20: how many times Floor Granted is sent to a participant who may not expect it
 */
public record FloorSettings(
        Map<FloorTimer, Duration> timers,
        int idleLimit,
        int grantedLimit,
        int queueDepth,
        Urgency urgency,
        boolean broadcast) {
    public static final FloorSettings DEFAULTS = new FloorSettings(Map.of(), 10, 3, 10);

    public FloorSettings {
        timers = Map.copyOf(timers);
    }

    /** For an ordinary call. */
    public FloorSettings(Map<FloorTimer, Duration> timers, int idleLimit, int grantedLimit, int queueDepth) {
        this(timers, idleLimit, grantedLimit, queueDepth, Urgency.NORMAL, false);
    }

    public FloorSettings forCall(Urgency callUrgency, boolean broadcastCall) {
        return new FloorSettings(timers, idleLimit, grantedLimit, queueDepth, callUrgency, broadcastCall);
    }

    public Duration of(FloorTimer timer) {
        return timers.getOrDefault(timer, timer.byDefault());
    }

    public FloorSettings with(FloorTimer timer, Duration value) {
        Map<FloorTimer, Duration> changed = new HashMap<>(timers);
        changed.put(timer, value);
        return new FloorSettings(changed, idleLimit, grantedLimit, queueDepth, urgency, broadcast);
    }
}
