package org.mcptt.api.state;

import java.time.Instant;
import java.util.Map;
import java.util.Set;
import org.mcptt.api.id.LegId;

/**
 * How far one client has been brought into an urgent call, and told of its urgency there.
 *
 * @param confirmed for each of its legs, the declarations that it has acknowledged in that dialog
 * @param open the INVITE and re-INVITE requests that await its response
 * @param excused the declarations under which it left or declined. It is not invited again until there is another
 * @param elsewhere whether it was excused for being in the same call through another group
 * @param doubted whether it may have restarted since it confirmed, so that its leg has to be checked
 * @param tried the declarations that the last attempt told of, and when
 */
public record Attendance(
        Map<LegId, Set<Declaration>> confirmed,
        Map<LegId, Attempt> open,
        Set<Declaration> excused,
        boolean elsewhere,
        boolean doubted,
        Attempt tried,
        Retry retry) {
    public static final Attendance NONE = new Attendance(
            Map.of(), Map.of(), Set.of(), false, false, new Attempt(Set.of(), Instant.EPOCH), Retry.NONE);

    /**
     * A request, by what it tells.
     *
     * @param outdated whether the client may have restarted since, so that a 200 does not show that it has the call
     */
    public record Attempt(Set<Declaration> declarations, Instant sent, boolean outdated) {
        public Attempt(Set<Declaration> declarations, Instant sent) {
            this(declarations, sent, false);
        }
    }

    public Attendance withLegs(Map<LegId, Set<Declaration>> told, Map<LegId, Attempt> awaited) {
        return new Attendance(told, awaited, excused, elsewhere, doubted, tried, retry);
    }

    public Attendance excusedFrom(Set<Declaration> declarations, boolean inOtherGroup) {
        return new Attendance(confirmed, open, declarations, inOtherGroup, doubted, tried, retry);
    }

    public Attendance after(Attempt last, Retry next) {
        return new Attendance(confirmed, open, excused, elsewhere, doubted, last, next);
    }

    public Attendance inDoubt(boolean changed) {
        return new Attendance(confirmed, open, excused, elsewhere, changed, tried, retry);
    }
}
