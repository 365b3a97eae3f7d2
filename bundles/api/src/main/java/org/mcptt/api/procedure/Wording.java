package org.mcptt.api.procedure;

import java.util.Optional;
import org.mcptt.api.warning.Warning;
import org.mcptt.api.warning.WarningCatalogue;
import org.osgi.annotation.versioning.ConsumerType;

/** Words the reasons that bundles declare. It is registered, ranked and guarded as a {@link WarningCatalogue} is. */
@ConsumerType
@FunctionalInterface
public interface Wording {
    Optional<Warning> find(String reason);
}
