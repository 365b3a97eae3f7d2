package org.mcptt.directory;

import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;

/** Collects the groups and users that a directory says have changed. */
record RecordingListener(Set<Object> ids) implements Directory.Listener {
    @Override
    public void changed(Set<GroupId> groups, Set<McpttId> users) {
        Stream.of(groups, users).forEach(ids::addAll);
    }

    @Override
    public void anythingChanged() {
        ids.add("anything");
    }
}
