package org.mcptt.api.operations;

import java.util.List;
import java.util.Map;
import org.mcptt.api.body.Urgency;
import org.osgi.annotation.versioning.ProviderType;

/**
 * All that the shell and the console show and do. A user or group of the server's domain may go by its user part alone,
 * and a call by its group or its session. Methods may block for a few seconds. They throw
 * {@link IllegalArgumentException} for what cannot be done, and {@link IllegalStateException} if the server cannot say.
 */
@ProviderType
public interface ControlRoom {
    /** The rows whose names have the search text in them, whatever its case. */
    Table view(View view, String search, int limit);

    /** The {@code name} and {@code title} of each {@link ConsoleView} on any member of the cluster, ordered by name. */
    default Table consoleViews() {
        return new Table(List.of(), 0);
    }

    /** The rows of a {@link ConsoleView} that have the search text in any cell, whatever its case. */
    default Table consoleView(String name, String search, int limit) {
        throw new IllegalArgumentException("this server has no console views");
    }

    Explanation explain(String user, String group, Urgency urgency);

    /** Does and audits it, and says what was done. */
    String act(String actor, Operation operation, List<String> arguments);

    /** Adds to the audit record. */
    void audit(String actor, String action, List<String> arguments, String outcome);

    /** The packets of a call or a user that are still in the trace, the oldest first. */
    List<Traced> trace(Subject subject, String name);

    /** The same as a pcap file. */
    byte[] capture(String actor, Subject subject, String name);

    /** Releases add to this list. */
    enum View {
        STATUS,
        USERS,
        GROUPS,
        AFFILIATIONS,
        CALLS,
        FLOORS,
        SUBSCRIPTIONS,
        EMERGENCIES,
        PARTNERS,
        ROUTES,
        POLICIES,
        REFUSALS,
        HISTORY,
        /** Its members. A single server has none. */
        CLUSTER,
        /** The radios and groups that have yet to confirm an emergency, an alert or a cancellation. */
        UNCONFIRMED,
        /** What the procedures of other bundles hold. */
        PROCEDURES
    }

    /** Releases add to this list. */
    enum Operation {
        /** Takes a call. */
        END_CALL,
        /** Takes a call. */
        REVOKE_FLOOR,
        /** Takes a group or a private call's session, and perhaps the user whose alert alone is to go. */
        CANCEL_EMERGENCY,
        /** Takes the temporary group, then its constituents. */
        PATCH,
        /** Takes the temporary group. */
        UNPATCH,
        /** May take the seconds that ordinary calls have left. */
        DRAIN,
        RESUME
    }

    /** What a trace is of. */
    enum Subject {
        CALL,
        USER
    }

    /**
     * Rows of text, numbers, flags and lists of text, by column.
     *
     * @param total how many there were before the limit
     */
    record Table(List<Map<String, Object>> rows, long total) {}

    /**
     * One SIP or floor message.
     *
     * @param party the radio or server at the other end
     * @param sent whether this server sent it
     */
    record Traced(long number, String time, String protocol, String party, boolean sent, String label, String text) {}
}
