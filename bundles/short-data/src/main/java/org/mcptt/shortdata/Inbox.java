package org.mcptt.shortdata;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.state.Immutable;
import org.mcptt.toolkit.mcdata.DataSignalling;

/**
 * What the service holds for one user.
 *
 * @param held the messages and notifications for the user, the oldest first
 * @param attempts the requests that are on their way to the user's radios
 * @param sending for each request of the user's own, how many of its recipients have yet to store it
 */
record Inbox(List<Held> held, Map<LegId, Attempt> attempts, Map<RequestId, Integer> sending) {
    static final Inbox EMPTY = new Inbox(List.of(), Map.of(), Map.of());

    /**
     * A message or a notification, until it has been delivered and its sender has been told so.
     *
     * @param payload absent for a notification, and once the message cannot be wanted again
     * @param due when it is next sent. Absent if no radio is owed it
     */
    record Held(
            McpttId sender,
            Optional<GroupId> group,
            RawPart signalling,
            Optional<RawPart> payload,
            Instant arrived,
            Set<ClientId> deliveredTo,
            Optional<Instant> due) {
        DataSignalling says() {
            return DataSignalling.TYPE.decode(signalling.content());
        }

        /** The same for every copy that its sender may send. */
        String name() {
            DataSignalling says = says();
            return sender + " " + says.message() + (says.notification() ? " " + says.disposition() : "");
        }

        Held sentAgainAt(Optional<Instant> next, Set<ClientId> delivered) {
            return new Held(sender, group, signalling, payload, arrived, delivered, next);
        }

        Held withoutPayload() {
            return new Held(sender, group, signalling, Optional.empty(), arrived, deliveredTo, Optional.empty());
        }
    }

    /** One request to one radio. */
    record Attempt(String name, Set<ClientId> clients) {}

    Inbox durablePart() {
        return new Inbox(held, Map.of(), Map.of());
    }

    Optional<Held> named(String name) {
        return held.stream().filter(each -> each.name().equals(name)).findFirst();
    }

    Inbox holding(List<Held> changed) {
        return new Inbox(changed, attempts, sending);
    }

    Inbox replacing(Held old, Held next) {
        return holding(held.stream().map(each -> each.equals(old) ? next : each).toList());
    }

    Inbox attempting(Map<LegId, Attempt> changed) {
        return new Inbox(held, changed, sending);
    }

    Inbox awaiting(RequestId request, int recipients) {
        return new Inbox(
                held,
                attempts,
                recipients == 0 ? Immutable.without(sending, request) : Immutable.with(sending, request, recipients));
    }
}
