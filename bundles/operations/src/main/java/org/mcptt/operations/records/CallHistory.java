package org.mcptt.operations.records;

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

/**
 * What is remembered of a call, so that its packets can be found. Only the call's own events write it, and any thread
 * may read it.
 */
public final class CallHistory {
    /**
     * Past participations are limited, because a chat call may last for weeks and the trace holds only its latest
     * packets.
     */
    private static final int MAX_PAST = 4096;

    private static final Duration KEEP_TIME = Duration.ofMinutes(5);

    /** One leg's time in the call, and the port that its floor messages used. */
    public record Participation(McpttId user, ClientId client, int floorPort, Instant from, Optional<Instant> to) {}

    /** A talk burst that has not ended. */
    record Burst(McpttId talker, Instant from) {}

    public final SessionIdentity session;
    public final String target;
    public final String type;
    public final String initiator;
    public final Instant started;
    volatile Optional<Instant> ended = Optional.empty();
    volatile String why = "";
    volatile Optional<Burst> burst = Optional.empty();
    private final Map<LegId, Participation> present = new HashMap<>();
    private final Deque<Participation> past = new ArrayDeque<>(2);

    CallHistory(CallView call, Instant started) {
        session = call.session();
        target = call.target();
        type = call.type();
        initiator = call.initiator();
        this.started = started;
    }

    synchronized void joined(CallLeg leg, Instant at) {
        present.put(
                leg.id(),
                new Participation(leg.user(), leg.client(), leg.media().floorPort(), at, Optional.empty()));
    }

    synchronized void left(LegId leg, Instant at) {
        Participation participation = present.remove(leg);
        if (participation != null) {
            past.add(new Participation(
                    participation.user(),
                    participation.client(),
                    participation.floorPort(),
                    participation.from(),
                    Optional.of(at)));
        }
        while (past.size() > MAX_PAST
                || (!past.isEmpty()
                        && past.element().to().orElseThrow().plus(KEEP_TIME).isBefore(at))) {
            past.remove();
        }
    }

    public synchronized List<Participation> participations() {
        return Stream.concat(past.stream(), present.values().stream()).toList();
    }

    public Optional<Instant> ended() {
        return ended;
    }

    public String why() {
        return why;
    }

    public Optional<Instant> talkingSince() {
        return burst.map(Burst::from);
    }
}
