package org.mcptt.runtime.state;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.Confirmations;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.UserState;
import org.mcptt.toolkit.mcptt.CallView;

/** Counts what the keys hold, for the metrics. */
public final class StateCounts {
    /** Each is a series, by its name in lower case. */
    private enum Count {
        CALLS,
        FLOOR_QUEUE,
        GROUPS_IN_EMERGENCY,
        GROUPS_IN_IMMINENT_PERIL,
        EMERGENCY_ALERTS,
        UNCONFIRMED_CLIENTS,
        SIGNED_IN_CLIENTS,
        PRE_ESTABLISHED_SESSIONS,
        LOCATION_REPORTS,
        MBMS_LISTENERS
    }

    private final long[] counts = new long[Count.values().length];

    public void take(Key key, KeyState state) {
        CallView.of(key.id(), state).ifPresent(call -> {
            add(Count.CALLS, 1);
            add(Count.FLOOR_QUEUE, call.queue().size());
        });
        if (state instanceof GroupState group) {
            take(group);
        } else if (state instanceof UserState user
                && SipUri.tryParseIdentity(key.id()).isPresent()) {
            add(Count.SIGNED_IN_CLIENTS, user.clients().size());
            add(Count.PRE_ESTABLISHED_SESSIONS, user.sessions().size());
            add(Count.LOCATION_REPORTS, user.whereabouts().report().isPresent() ? 1 : 0);
            user.whereabouts()
                    .briefings()
                    .values()
                    .forEach(told -> add(Count.MBMS_LISTENERS, told.listening().size()));
        }
    }

    /** What a patch's groups share is counted once, with the temporary group. */
    private void take(GroupState group) {
        Confirmations confirmations = group.confirmations().orElse(Confirmations.NONE);
        List<Declaration.Kind> own = group.emergency().standing().stream()
                .filter(each -> !confirmations.mirrored().contains(each))
                .map(Declaration::kind)
                .toList();
        add(Count.GROUPS_IN_EMERGENCY, own.contains(Declaration.Kind.EMERGENCY) ? 1 : 0);
        add(Count.GROUPS_IN_IMMINENT_PERIL, own.contains(Declaration.Kind.IMMINENT_PERIL) ? 1 : 0);
        add(Count.EMERGENCY_ALERTS, Collections.frequency(own, Declaration.Kind.ALERT));
        confirmations
                .aware()
                .values()
                .forEach(client -> add(Count.UNCONFIRMED_CLIENTS, client.owed().isEmpty() ? 0 : 1));
    }

    @SuppressWarnings("EnumOrdinal") // The array never leaves this object.
    private void add(Count count, int more) {
        counts[count.ordinal()] += more;
    }

    public Map<String, Long> readings() {
        Map<String, Long> readings = new HashMap<>();
        for (int i = 0; i < counts.length; i++) {
            readings.put("mcptt_" + Count.values()[i].name().toLowerCase(Locale.ROOT), counts[i]);
        }
        return readings;
    }
}
