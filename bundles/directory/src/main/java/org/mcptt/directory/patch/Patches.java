package org.mcptt.directory.patch;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.directory.RuleSet;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.state.Immutable;
import org.mcptt.directory.parser.GroupReader;

/**
 * The temporary groups that operators have made. They are applied at each lookup, and the group documents are not
 * changed.
 */
public final class Patches {
    private static final Group.CallRules CALLS = new Group.CallRules(
            Integer.MAX_VALUE, 1, 0, Duration.ofSeconds(10), true, Optional.empty(), Optional.empty(), Map.of());

    /** A constituent's document, and the same as it appears while patched. */
    private record Regrouped(Group plain, Group shown) {}

    private final Optional<PatchFile> file;
    private final Map<GroupId, Regrouped> regrouped = new ConcurrentHashMap<>();
    private volatile Map<GroupId, List<GroupId>> all = Map.of();
    private volatile Map<GroupId, GroupId> temporaryOf = Map.of();

    /** Without a file, patches last only until the server stops. */
    public Patches(Optional<PatchFile> file) {
        this.file = file;
        file.map(PatchFile::loadAndBackUp).ifPresent(this::use);
    }

    public Optional<String> problem() {
        return file.flatMap(PatchFile::problem);
    }

    public Set<GroupId> ids() {
        return all.keySet();
    }

    public Lookup<Group> over(GroupId id, Function<GroupId, Lookup<Group>> documents) {
        List<GroupId> constituents = all.get(id);
        if (constituents != null) {
            return Lookup.found(temporary(
                    id,
                    constituents,
                    constituents.stream()
                            .flatMap(each -> documents.apply(each).document().stream())
                            .toList()));
        }
        GroupId temporary = temporaryOf.get(id);
        Lookup<Group> plain = documents.apply(id);
        return temporary == null
                ? plain
                : plain.document()
                        .map(group -> Lookup.found(regrouped(group, temporary)))
                        .orElse(plain);
    }

    /** Whatever a constituent's rules give its members, they give every member of the patch. */
    private static Group temporary(GroupId id, List<GroupId> constituents, List<Group> known) {
        return new Group(
                id,
                "the patch " + id,
                known.stream()
                        .map(group -> group.displayName().isEmpty() ? group.id().uri() : group.displayName())
                        .collect(Collectors.joining(" + ")),
                SessionType.PREARRANGED,
                false,
                true,
                known.stream().anyMatch(Group::protectsMedia),
                Map.of(),
                new RuleSet(known.stream()
                        .flatMap(group -> group.rules().rules().stream())
                        .toList()),
                CALLS,
                constituents,
                Optional.empty());
    }

    @SuppressWarnings(
            "ReferenceEquality") // An unchanged document is the same object, which spares copying its members.
    private Group regrouped(Group plain, GroupId temporary) {
        return requireNonNull(regrouped.compute(
                        plain.id(),
                        (id, known) -> known != null
                                        && known.plain() == plain
                                        && known.shown().regroupedInto().equals(Optional.of(temporary))
                                ? known
                                : new Regrouped(
                                        plain,
                                        new Group(
                                                id,
                                                plain.source(),
                                                plain.displayName(),
                                                plain.type(),
                                                plain.disabled(),
                                                plain.usable(),
                                                plain.protectsMedia(),
                                                plain.members(),
                                                plain.rules(),
                                                plain.calls(),
                                                plain.constituents(),
                                                Optional.of(temporary),
                                                plain.otherElements()))))
                .shown();
    }

    public void add(GroupId temporary, List<GroupId> constituents, Function<GroupId, Lookup<Group>> documents) {
        if (!over(temporary, documents).isMissing() || constituents.contains(temporary)) {
            throw new IllegalArgumentException(temporary + " is a group already; give the temporary group a new ID");
        }
        if (Set.copyOf(constituents).size() != constituents.size()
                || constituents.size() < 2
                || constituents.size() > GroupReader.MAX_CONSTITUENTS) {
            throw new IllegalArgumentException(
                    "a patch needs from 2 to " + GroupReader.MAX_CONSTITUENTS + " different groups");
        }
        List<Group> known = constituents.stream()
                .flatMap(id -> over(id, documents).document().stream())
                .toList();
        known.stream()
                .filter(group -> group.isTemporary() || group.regroupedInto().isPresent())
                .findFirst()
                .ifPresent(group -> {
                    throw new IllegalArgumentException(group.id()
                            + group.regroupedInto()
                                    .map(other -> " is part of " + other + " already")
                                    .orElse(" is a temporary group"));
                });
        if (known.isEmpty()) {
            throw new IllegalArgumentException("at least one of the groups must be this server's");
        }
        store(Immutable.with(all, temporary, List.copyOf(constituents)));
    }

    /** Removes a patch, and returns the groups that it was made of. */
    public List<GroupId> remove(GroupId temporary) {
        List<GroupId> constituents = all.get(temporary);
        if (constituents == null) {
            throw new IllegalArgumentException(
                    temporary + " is no patch; a temporary group that has a document is undone by editing that");
        }
        store(Immutable.without(all, temporary));
        constituents.forEach(regrouped::remove);
        return constituents;
    }

    private void store(Map<GroupId, List<GroupId>> changed) {
        file.ifPresent(stored -> stored.store(changed));
        use(changed);
    }

    private void use(Map<GroupId, List<GroupId>> patches) {
        Map<GroupId, GroupId> index = new HashMap<>();
        patches.forEach(
                (temporary, constituents) -> constituents.forEach(constituent -> index.put(constituent, temporary)));
        temporaryOf = index;
        all = patches;
    }
}
