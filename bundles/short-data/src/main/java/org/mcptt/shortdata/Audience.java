package org.mcptt.shortdata;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.directory.Group;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.state.Immutable;

/** Who gets a group's messages. */
final class Audience {
    private Audience() {}

    /** The affiliated clients of each member. Those of a temporary group are its constituents'. */
    static Map<McpttId, Set<ClientId>> of(Group group, ProcedureContext context) {
        Map<McpttId, Set<ClientId>> all = new LinkedHashMap<>();
        Stream<Group> constituents = group.constituents().stream()
                .flatMap(id -> context.directory().group(id).document().stream())
                .filter(constituent -> constituent.regroupedInto().equals(Optional.of(group.id())));
        Stream.concat(Stream.of(group), constituents)
                .forEach(each -> context.facts().affiliatedTo(each.id()).forEach((user, clients) -> {
                    if (each.member(user).isPresent()) {
                        all.merge(
                                user,
                                clients,
                                (some, more) -> Immutable.setOf(Stream.concat(some.stream(), more.stream())
                                        .toList()));
                    }
                }));
        return all;
    }
}
