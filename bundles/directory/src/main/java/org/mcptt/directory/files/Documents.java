package org.mcptt.directory.files;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.directory.Binding;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.directory.ServiceConfiguration;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;

/**
 * What a configuration folder held at one moment.
 *
 * @param unreadableGroups those whose file is there but has never loaded
 * @param problems the files and rows that do not load
 * @param warnings what is probably not read as it was meant
 */
public record Documents(
        Map<GroupId, Group> groups,
        Set<GroupId> unreadableGroups,
        Map<McpttId, UserProfile> profiles,
        Set<McpttId> unreadableProfiles,
        ServiceConfiguration service,
        Map<PublicIdentity, Binding> bindings,
        Map<PublicIdentity, Binding> bindingsBySynonym,
        Map<McpttId, List<Binding>> bindingsByUser,
        List<String> problems,
        List<String> warnings) {

    public Lookup<Group> group(GroupId id) {
        return new Lookup<>(
                Optional.ofNullable(groups.get(id)), !groups.containsKey(id) && unreadableGroups.contains(id));
    }

    public Lookup<UserProfile> profile(McpttId id) {
        return new Lookup<>(
                Optional.ofNullable(profiles.get(id)), !profiles.containsKey(id) && unreadableProfiles.contains(id));
    }

    public Set<McpttId> boundUsers() {
        return Collections.unmodifiableSet(bindingsByUser.keySet());
    }

    public Set<GroupId> groupsChangedSince(Documents before) {
        Set<GroupId> changed = changedKeys(before.groups, groups);
        before.unreadableGroups.stream()
                .filter(group -> !unreadableGroups.contains(group))
                .forEach(changed::add);
        return changed;
    }

    /** Those whose profile or bindings changed, and the old and new members of changed groups. */
    public Set<McpttId> usersChangedSince(Documents before) {
        Set<McpttId> changed = changedKeys(before.profiles, profiles);
        changed.addAll(changedKeys(before.bindingsByUser, bindingsByUser));
        for (GroupId id : groupsChangedSince(before)) {
            Stream.of(before.groups.get(id), groups.get(id))
                    .filter(Objects::nonNull)
                    .forEach(group -> changed.addAll(group.members().keySet()));
        }
        return changed;
    }

    private static <K, V> Set<K> changedKeys(Map<K, V> before, Map<K, V> after) {
        return Stream.concat(before.keySet().stream(), after.keySet().stream())
                .filter(key -> !Objects.equals(before.get(key), after.get(key)))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
