package org.mcptt.api.operations;

import java.util.List;
import org.mcptt.api.policy.Permission;

/**
 * What would become of a call.
 *
 * @param outcome a sentence if it would go through, and otherwise the status and warning
 * @param because the rule or document behind a refusal
 * @param questions what the policies were asked about the caller, in order
 */
public record Explanation(boolean allowed, String outcome, String because, List<Asked> questions) {
    /** One question, and the decision that stood. */
    public record Asked(Permission permission, boolean allowed, String because) {}
}
