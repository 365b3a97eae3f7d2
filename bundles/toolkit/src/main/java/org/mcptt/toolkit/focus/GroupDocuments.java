package org.mcptt.toolkit.focus;

import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.mcptt.Warnings;

/** What the controlling and non-controlling functions both ask of a group's document. */
public final class GroupDocuments {
    private GroupDocuments() {}

    /** TS 24.379 clause 6.3.5.2, steps 1 to 4. */
    public static Group required(Lookup<Group> lookup, Context context) {
        return lookup.document()
                .orElseThrow(() ->
                        lookup.unavailable() ? unavailable(lookup, context) : new Refusal(Reason.NO_GROUP_DOCUMENT));
    }

    /** The warning rides on the group server's own failure. Any but these would mean something else in SIP. */
    private static Refusal unavailable(Lookup<Group> lookup, Context context) {
        return lookup.status()
                .map(status -> status == 403 || status == 504 ? status : 500)
                .map(status -> new Refusal(
                        status,
                        Warnings.textOf(context.responseFor(Reason.GROUP_DOCUMENT_UNAVAILABLE))
                                .orElse("")))
                .orElseGet(() -> new Refusal(Reason.GROUP_DOCUMENT_UNAVAILABLE));
    }

    public static boolean memberMay(Permission permission, McpttId user, Group document, Context context) {
        return document.member(user).isPresent() && context.permits(Question.about(permission, user, document));
    }

    /** Whether a member may declare and raise all that a body asks for. */
    public static boolean allowIndications(McpttInfo asked, McpttId user, Group document, Context context) {
        return (!asked.is(McpttInfo.Field.EMERGENCY, true)
                        || memberMay(Permission.MAKE_EMERGENCY_CALL, user, document, context))
                && (asked.urgency() != Urgency.IMMINENT_PERIL
                        || memberMay(Permission.MAKE_IMMINENT_PERIL_CALL, user, document, context))
                && (!asked.is(McpttInfo.Field.ALERT, true)
                        || memberMay(Permission.RAISE_EMERGENCY_ALERT, user, document, context));
    }
}
