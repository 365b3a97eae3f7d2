package org.mcptt.simulation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What each group's emergency state must be, from what radios asked and were answered. Where a crash leaves the outcome of
 * a request open, it holds every state that is still possible.
 */
final class Truth {
    /** One user's alert in one group. */
    private record Alert(String group, String user) {}

    private final Fleet fleet;
    private final Map<String, Set<Level>> levels = new HashMap<>();
    private final Map<Alert, Set<Boolean>> alerts = new HashMap<>();

    /** The users whose alerts the groups of the patch certainly share. */
    private final Set<String> shared = new HashSet<>();

    /** Whether the groups of the patch may be behind each other, because a server has been down. */
    private boolean lagging;

    private boolean everPatched;

    Truth(Fleet fleet) {
        this.fleet = fleet;
    }

    Set<Level> levelsOf(String group) {
        return levels.getOrDefault(group, Set.of(Level.NORMAL));
    }

    Set<Boolean> alertOf(String user, String group) {
        return alerts.getOrDefault(new Alert(group, user), Set.of(false));
    }

    private static <T> Set<T> union(Set<T> some, Set<T> more) {
        return Stream.concat(some.stream(), more.stream()).collect(Collectors.toSet());
    }

    private void change(String group, boolean certain, UnaryOperator<Level> how) {
        for (String each : fleet.familyOf(group)) {
            Set<Level> next = levelsOf(each).stream().map(how).collect(Collectors.toSet());
            levels.put(each, certain ? next : union(next, levelsOf(each)));
        }
    }

    private boolean isInStep(String group) {
        return !lagging || fleet.familyOf(group).size() == 1;
    }

    void declared(String group, Level level, boolean certain) {
        change(group, certain && (level == Level.EMERGENCY || isInStep(group)), before -> before.atLeast(level));
    }

    void cancelled(String group, Level level, boolean certain) {
        change(group, certain && isInStep(group), before -> before == level ? Level.NORMAL : before);
    }

    private void set(String group, String user, boolean value, boolean certain) {
        alerts.put(new Alert(group, user), certain ? Set.of(value) : union(Set.of(value), alertOf(user, group)));
    }

    /** One that is raised in a constituent need not leave it. One in the patch's own call reaches every constituent. */
    void alerted(String group, String user, boolean inPatchCall, boolean certain) {
        fleet.familyOf(group)
                .forEach(each ->
                        set(each, user, true, certain && isInStep(group) && (inPatchCall || each.equals(group))));
        if (inPatchCall && certain && isInStep(group) && fleet.familyOf(group).size() > 1) {
            shared.add(user);
        }
    }

    /** A user's alert in one constituent goes to the others once the user has declared the patch's state. */
    void alertMaySpread(String group, String user) {
        if (fleet.familyOf(group).stream().anyMatch(each -> alertOf(user, each).contains(true))) {
            fleet.familyOf(group).forEach(each -> set(each, user, true, false));
        }
    }

    void alertCancelled(String group, String user, boolean certain) {
        boolean everywhere = fleet.familyOf(group).size() > 1 && shared.remove(user);
        fleet.familyOf(group)
                .forEach(each ->
                        set(each, user, false, certain && isInStep(group) && (everywhere || each.equals(group))));
    }

    boolean mayLag() {
        return lagging;
    }

    void serverIsDown() {
        lagging = true;
    }

    /**
     * The patch takes on the most urgent state of its groups. If they have shared one before and one group has cancelled it
     * since, that cancellation may count for all.
     */
    void patched() {
        Set<Level> merged = new HashSet<>();
        levelsOf("north").forEach(one -> levelsOf("south").forEach(other -> merged.add(one.atLeast(other))));
        if (everPatched && !merged.equals(Set.of(Level.NORMAL)) || (everPatched && lagging)) {
            merged.addAll(List.of(Level.values()));
        }
        Scene.PATCHED.forEach(group -> levels.put(group, merged));
        for (String user : Scene.USERS) {
            boolean anywhere = Scene.PATCHED.stream()
                            .anyMatch(group -> alertOf(user, group).contains(true))
                    || (everPatched && lagging);
            for (String group : anywhere ? Scene.PATCHED : List.<String>of()) {
                set(group, user, true, false);
                set(group, user, !everPatched, false);
            }
        }
        everPatched = true;
    }

    /** Each group keeps what it has been told, which after a crash may not be everything. */
    void unpatched() {
        shared.clear();
        if (lagging) {
            Scene.PATCHED.forEach(group -> levels.put(group, Set.of(Level.values())));
        }
    }
}
