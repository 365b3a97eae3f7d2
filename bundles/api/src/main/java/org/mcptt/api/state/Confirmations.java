package org.mcptt.api.state;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What the clients of a group or call have confirmed of its emergencies. It is not stored: after a restart, everyone is
 * told once more.
 *
 * @param aware by client, what it knows
 * @param attending by client, how it stands to the call
 * @param session the token of the call that the latter is about
 * @param mirrored the declarations that a temporary group on this server holds too, and is listed with
 * @param nextRound the earliest time for more retries
 */
public record Confirmations(
        Map<Endpoint, Awareness> aware,
        Map<Endpoint, Attendance> attending,
        String session,
        Set<Declaration> mirrored,
        Instant nextRound) {
    public static final Confirmations NONE = new Confirmations(Map.of(), Map.of(), "", Set.of(), Instant.EPOCH);

    /** For a function that tells only the legs of its call. Nothing if there is nothing to remember. */
    public static Optional<Confirmations> ofCall(
            Map<Endpoint, Attendance> attending, String session, Instant nextRound) {
        return attending.isEmpty()
                ? Optional.empty()
                : Optional.of(new Confirmations(Map.of(), attending, session, Set.of(), nextRound));
    }
}
