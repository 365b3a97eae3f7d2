package org.mcptt.operations;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.state.CallLeg;
import org.mcptt.toolkit.mcptt.CallView;

/** What is remembered of a call, to find its packets by. Its key's events write it, and any thread reads it. */
final class CallHistory {
    /** A chat call may last for weeks, and the trace holds only its end. */
    private static final int MAX_STAYS = 4096;

    private static final Duration STAY_TIME = Duration.ofMinutes(5);

    /** One leg's time in the call, and the port that its floor messages used. */
    record Stay(McpttId user, ClientId client, int floorPort, Instant from, Optional<Instant> to) {}

    /** A talk burst that has not ended. */
    record Burst(McpttId talker, Instant from) {}

    final SessionIdentity session;
    final String target;
    final String type;
    final String initiator;
    final Instant started;
    volatile Optional<Instant> ended = Optional.empty();
    volatile String why = "";
    volatile Optional<Burst> burst = Optional.empty();
    private final Map<LegId, Stay> present = new HashMap<>();
    private final Deque<Stay> past = new ArrayDeque<>(2);

    CallHistory(CallView call, Instant started) {
        session = call.session();
        target = call.target();
        type = call.type();
        initiator = call.initiator();
        this.started = started;
    }

    synchronized void joined(CallLeg leg, Instant at) {
        present.put(leg.id(), new Stay(leg.user(), leg.client(), leg.media().floorPort(), at, Optional.empty()));
    }

    synchronized void left(LegId leg, Instant at) {
        Stay stay = present.remove(leg);
        if (stay != null) {
            past.add(new Stay(stay.user(), stay.client(), stay.floorPort(), stay.from(), Optional.of(at)));
        }
        while (past.size() > MAX_STAYS
                || (!past.isEmpty()
                        && past.element().to().orElseThrow().plus(STAY_TIME).isBefore(at))) {
            past.remove();
        }
    }

    synchronized List<Stay> stays() {
        return Stream.concat(past.stream(), present.values().stream()).toList();
    }
}
