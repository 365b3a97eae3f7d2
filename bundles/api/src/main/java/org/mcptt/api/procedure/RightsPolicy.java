package org.mcptt.api.procedure;

import java.util.Optional;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Policy;
import org.osgi.annotation.versioning.ConsumerType;

/** Decides the rights that bundles declare. It is registered, ranked and guarded as a {@link Policy} is. */
@ConsumerType
@FunctionalInterface
public interface RightsPolicy {
    /** The decision, or nothing to leave it to the next policy, and in the end to the right's own rule. */
    Optional<Decision> decide(String right, Right.Claim claim);
}
