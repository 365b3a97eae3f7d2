package org.example.site;

import java.util.Optional;
import org.mcptt.api.warning.Reason;
import org.mcptt.api.warning.Warning;
import org.mcptt.api.warning.WarningCatalogue;
import org.osgi.service.component.annotations.Component;

/** Rewords one refusal. Radios act on the status and the code, so those stay as they are. */
@Component(property = "service.ranking:Integer=100")
public final class SiteWarnings implements WarningCatalogue {
    @Override
    public Optional<Warning> find(Reason reason) {
        return reason == Reason.MAY_NOT_SUBSCRIBE
                ? Optional.of(new Warning(403, 138, "ask your dispatcher who is in the call"))
                : Optional.empty();
    }
}
