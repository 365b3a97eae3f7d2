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
 * @param tried the declarations that the last attempt told of, and when
 */
public record Attendance(
        Map<LegId, Set<Declaration>> confirmed,
        Map<LegId, Attempt> open,
        Set<Declaration> excused,
        boolean elsewhere,
        Attempt tried,
        Retry retry) {
    public static final Attendance NONE =
            new Attendance(Map.of(), Map.of(), Set.of(), false, new Attempt(Set.of(), Instant.EPOCH), Retry.NONE);

    /** A request, by what it tells. */
    public record Attempt(Set<Declaration> declarations, Instant sent) {}

    public Attendance withLegs(Map<LegId, Set<Declaration>> told, Map<LegId, Attempt> awaited) {
        return new Attendance(told, awaited, excused, elsewhere, tried, retry);
    }

    public Attendance excusedFrom(Set<Declaration> declarations, boolean inOtherGroup) {
        return new Attendance(confirmed, open, declarations, inOtherGroup, tried, retry);
    }

    public Attendance after(Attempt last, Retry next) {
        return new Attendance(confirmed, open, excused, elsewhere, last, next);
    }
}
