package org.mcptt.runtime.management;

import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.SharedStates;

/** Has the keys whose documents have changed review their state. */
public record DocumentChanges(Directory directory, Cells cells, Reviews reviews, Runnable onChange)
        implements Directory.Listener {
    @Override
    public void changed(Set<GroupId> groups, Set<McpttId> users) {
        onChange.run();
        groups.forEach(
                group -> keysOf(ProcedureDefinition.Scope.GROUP, group.uri()).forEach(cells::review));
        if (!groups.isEmpty()) {
            cells.keys().stream()
                    .filter(key -> cells.stateOf(key)
                            .filter(SharedStates::hasPatchedCall)
                            .isPresent())
                    .forEach(cells::review);
        }
        reviews.add(users.stream().flatMap(user -> keysOf(ProcedureDefinition.Scope.USER, user.uri())));
    }

    /**
     * A document alone may give a shared slice some state, as when it signs a radio in. Other slices are reviewed if
     * they have any.
     */
    private Stream<Key> keysOf(ProcedureDefinition.Scope scope, String id) {
        return Stream.concat(
                SharedSlice.ALL.stream()
                        .filter(shared -> shared.scope() == scope)
                        .map(shared -> Key.of(shared, id)),
                cells.environment
                        .services()
                        .procedures
                        .withScope(scope)
                        .map(name -> new Key(name, id))
                        .filter(key -> !key.isShared() && cells.stateOf(key).isPresent()));
    }

    @Override
    public void anythingChanged() {
        onChange.run();
        reviews.add(Stream.concat(
                cells.keys().stream(), directory.boundUsers().stream().map(Key::ofUser)));
    }
}
