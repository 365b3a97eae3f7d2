package org.mcptt.runtime;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.UserState;
import org.mcptt.toolkit.mcptt.CallView;

/** Counts what the keys hold, for the metrics. */
final class Census {
    /** Each is a series, by its name in lower case. */
    private enum Count {
        CALLS,
        FLOOR_QUEUE,
        GROUPS_IN_EMERGENCY,
        GROUPS_IN_IMMINENT_PERIL,
        EMERGENCY_ALERTS,
        SIGNED_IN_CLIENTS,
        PRE_ESTABLISHED_SESSIONS,
        LOCATION_REPORTS,
        MBMS_LISTENERS
    }

    private final long[] counts = new long[Count.values().length];

    void take(Key key, KeyState state) {
        CallView.of(key.id(), state).ifPresent(call -> {
            add(Count.CALLS, 1);
            add(Count.FLOOR_QUEUE, call.queue().size());
        });
        if (state instanceof GroupState group) {
            add(Count.GROUPS_IN_EMERGENCY, group.emergency().urgency() == Urgency.EMERGENCY ? 1 : 0);
            add(Count.GROUPS_IN_IMMINENT_PERIL, group.emergency().urgency() == Urgency.IMMINENT_PERIL ? 1 : 0);
            add(Count.EMERGENCY_ALERTS, group.emergency().alerts().size());
        } else if (state instanceof UserState user && SipUri.tryParse(key.id()).isPresent()) {
            add(Count.SIGNED_IN_CLIENTS, user.clients().size());
            add(Count.PRE_ESTABLISHED_SESSIONS, user.sessions().size());
            add(Count.LOCATION_REPORTS, user.whereabouts().report().isPresent() ? 1 : 0);
            user.whereabouts()
                    .briefings()
                    .values()
                    .forEach(told -> add(Count.MBMS_LISTENERS, told.listening().size()));
        }
    }

    @SuppressWarnings("EnumOrdinal") // The array never leaves this object.
    private void add(Count count, int more) {
        counts[count.ordinal()] += more;
    }

    Map<String, Long> readings() {
        Map<String, Long> readings = new HashMap<>();
        for (int i = 0; i < counts.length; i++) {
            readings.put("mcptt_" + Count.values()[i].name().toLowerCase(Locale.ROOT), counts[i]);
        }
        return readings;
    }
}
