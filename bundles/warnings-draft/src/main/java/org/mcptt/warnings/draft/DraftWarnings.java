package org.mcptt.warnings.draft;

import java.util.Map;
import java.util.Optional;
import org.mcptt.api.warning.Reason;
import org.mcptt.api.warning.Warning;
import org.mcptt.api.warning.WarningCatalogue;
import org.osgi.service.component.annotations.Component;

/** Where the drafts differ from the published standard. It outranks the standard catalogue, which words the rest. */
@Component(property = {"service.ranking:Integer=10", "mcptt.never-blocks:Boolean=true"})
public final class DraftWarnings implements WarningCatalogue {
    private static final Map<Reason, Warning> DIFFERENCES = Map.of(
            Reason.MAY_NOT_MAKE_CHAT_CALLS,
            new Warning(403, 101, "user not authorised to make group calls"),
            Reason.MAY_NOT_MAKE_PREARRANGED_CALLS,
            new Warning(403, 101, "user not authorised to make pre-arranged group calls"),
            Reason.TOO_MANY_GROUP_CALLS,
            new Warning(486, 105, "maximum simultaneous MCPTT sessions reached"),
            Reason.SERVICE_AUTHORISATION_FAILED,
            new Warning(403, 100, "function not allowed due to user authorisation"),
            Reason.SUBSCRIPTION_IN_BROADCAST,
            new Warning(480, 100, "function not allowed due to broadcast group call"),
            Reason.NO_SUCH_CALL,
            new Warning(404, 137, "the indicated group call does not exists"));

    @Override
    public Optional<Warning> find(Reason reason) {
        return Optional.ofNullable(DIFFERENCES.get(reason));
    }
}
