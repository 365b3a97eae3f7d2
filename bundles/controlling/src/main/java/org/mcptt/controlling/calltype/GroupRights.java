package org.mcptt.controlling.calltype;

import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.procedure.CallAttempt;
import org.mcptt.api.warning.Reason;

/** Asks the policies what the group's document lets a caller do. */
final class GroupRights {
    private GroupRights() {}

    static void require(Permission permission, CallAttempt attempt, Context context, Reason otherwise) {
        if (!context.permits(
                Question.about(permission, attempt.caller(), attempt.group().orElseThrow()))) {
            throw new Refusal(otherwise);
        }
    }
}
