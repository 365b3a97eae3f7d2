package org.mcptt.noncontrolling;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.focus.GroupDocuments;

/** A group that a temporary group's controlling function addresses. */
record Constituent(GroupId id, Context context) {
    /** A group counts as patched only if its own document says so. */
    static boolean belongsTo(Group document, GroupId temporary) {
        return !document.disabled() && document.regroupedInto().equals(Optional.of(temporary));
    }

    Group documentWithin(GroupId temporary) {
        Group document = GroupDocuments.required(context.directory().group(id), context);
        if (!belongsTo(document, temporary)) {
            throw new Refusal(document.disabled() ? Reason.GROUP_DISABLED : Reason.NOT_ALLOWED_BY_GROUP_DEFINITION);
        }
        return document;
    }

    /**
     * Without a controlling function here to hold affiliations, each member's own server picks an affiliated client.
     */
    Stream<Endpoint> affiliated(Group document) {
        Optional<Map<McpttId, Set<ClientId>>> known =
                context.stateOf(Role.CONTROLLING, id.uri()).map(state -> ((GroupState) state).affiliated());
        return document.members().keySet().stream()
                .flatMap(user ->
                        known.map(all -> all.getOrDefault(user, Set.of())).orElse(Set.of(anyClientOf(user))).stream()
                                .map(client -> new Endpoint(user, client)));
    }

    static McpttInfo addressed(McpttInfo info, Endpoint member) {
        McpttInfo toUser = info.with(McpttInfo.Field.REQUEST_URI, member.user()).without(McpttInfo.Field.CLIENT_ID);
        return member.client().equals(anyClientOf(member.user()))
                ? toUser
                : toUser.with(McpttInfo.Field.CLIENT_ID, member.client());
    }

    private static ClientId anyClientOf(McpttId user) {
        return new ClientId(user.uri());
    }
}
