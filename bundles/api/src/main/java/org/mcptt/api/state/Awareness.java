package org.mcptt.api.state;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.id.LegId;

/**
 * What one client knows of its group's emergencies, as far as its responses show.
 *
 * @param confirmed the declarations that it has acknowledged
 * @param exposed whatever it may have heard of, and has not acknowledged the end of
 * @param owed what it still has to acknowledge
 * @param failed the part of that which has been tried in vain
 * @param open the requests that await its response
 */
public record Awareness(
        Set<Declaration> confirmed,
        Set<Declaration.Subject> exposed,
        Set<Notice> owed,
        Set<Notice> failed,
        Map<LegId, Attempt> open,
        Retry retry) {
    public static final Awareness NONE = new Awareness(Set.of(), Set.of(), Set.of(), Set.of(), Map.of(), Retry.NONE);

    /** What one request tells: a declaration that stands, those that have ended, or both. */
    public record Notice(Optional<Declaration> announces, Set<Declaration> retracts) {
        public static Notice announcing(Declaration standing) {
            return new Notice(Optional.of(standing), Set.of());
        }

        public static Notice retracting(Declaration ended) {
            return new Notice(Optional.empty(), Set.of(ended));
        }
    }

    /**
     * A request on its way.
     *
     * @param inCall whether it is an INVITE, and not a MESSAGE
     * @param overtaken whether an outdated request may have arrived after it, so that its 200 proves nothing
     */
    public record Attempt(Notice notice, Instant sent, boolean inCall, boolean overtaken) {}

    public Awareness knowing(Set<Declaration> declarations, Set<Declaration.Subject> subjects) {
        return new Awareness(declarations, subjects, owed, failed, open, retry);
    }

    public Awareness owing(Set<Notice> notices) {
        return new Awareness(
                confirmed,
                exposed,
                notices,
                Immutable.setOf(failed.stream().filter(notices::contains).toList()),
                open,
                notices.isEmpty() ? Retry.NONE : retry);
    }

    public Awareness awaiting(Map<LegId, Attempt> attempts) {
        return new Awareness(confirmed, exposed, owed, failed, attempts, retry);
    }

    public Awareness failing(Set<Notice> notices, Retry next) {
        return new Awareness(confirmed, exposed, owed, notices, open, next);
    }
}
