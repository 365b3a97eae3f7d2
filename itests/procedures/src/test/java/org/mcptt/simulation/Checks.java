package org.mcptt.simulation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.operations.Order;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.GroupState;

/** What must hold once the faults have stopped. Then everything is cancelled and hung up, and nothing may be left. */
final class Checks {
    private final Network network;
    private final Fleet fleet;
    private final Model model;

    Checks(Network network, Model model) {
        this.network = network;
        this.model = model;
        fleet = network.fleet;
    }

    void run(int quietSeconds) {
        for (String group : Scene.GROUPS) {
            nothingIsForgotten(group);
            everyMemberKnows(group);
        }
        if (fleet.patched) {
            model.require(
                    levelOf("north") == levelOf("south") && levelOf("north") == levelOf(Scene.PATCH),
                    () -> "patch: its groups differ in urgency");
        }
        boolean patchCall = fleet.patched && hasRunningCall(Scene.PATCH);
        model.require(
                !fleet.patched
                        || patchCall
                        || model.truth.mayLag()
                        || Scene.PATCHED.stream().noneMatch(this::hasRunningCall),
                () -> "patch: the emergency call has stayed in one of its groups");
        if (patchCall) {
            everyMemberHears(Scene.PATCH, Scene.PATCHED);
        }
        Scene.GROUPS.stream()
                .filter(group -> hasRunningCall(group) && !(patchCall && Scene.PATCHED.contains(group)))
                .forEach(group -> everyMemberHears(group, List.of(group)));
        if (model.firstViolation().isEmpty()) {
            nothingIsLeft(quietSeconds);
        }
    }

    private Optional<Server> holderOf(String group) {
        return network.alive()
                .filter(server -> server.stateOf(fleet.uri(group)).isPresent())
                .findFirst();
    }

    /** The server's own word settles only what the model has left open. */
    private GroupState stateOf(String group) {
        return holderOf(group)
                .flatMap(server -> server.stateOf(fleet.uri(group)))
                .orElse(GroupState.EMPTY);
    }

    private Level levelOf(String group) {
        return Level.values()[stateOf(group).emergency().urgency().ordinal()];
    }

    private Set<String> alertsIn(String group) {
        return stateOf(group).emergency().alerts().keySet().stream()
                .map(user -> Wire.nameIn(user.uri()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private void nothingIsForgotten(String group) {
        model.require(
                model.truth.levelsOf(group).contains(levelOf(group)),
                () -> "state: " + group + " is " + levelOf(group) + ", not " + model.truth.levelsOf(group));
        Set<String> alerts = alertsIn(group);
        for (String user : Scene.USERS) {
            model.require(
                    model.truth.alertOf(user, group).contains(alerts.contains(user)),
                    () -> "alert state: " + user + "'s alert in " + group + " is " + alerts.contains(user));
        }
    }

    private Stream<Radio> affiliatedTo(String group) {
        return network.radios.values().stream().filter(radio -> model.isAffiliated(radio, group));
    }

    /** A user is not told of the user's own alert. */
    private void everyMemberKnows(String group) {
        Level level = levelOf(group);
        Set<String> standing = alertsIn(group);
        affiliatedTo(group).forEach(radio -> {
            model.require(
                    radio.beliefs.levelOf(group) == level,
                    () -> "urgency: " + radio.name + " believes " + group + " is " + radio.beliefs.levelOf(group)
                            + ", and it is " + level);
            Set<String> believed = radio.beliefs.alertsIn(group);
            model.require(
                    Scene.USERS.stream()
                            .allMatch(user ->
                                    user.equals(radio.user) || believed.contains(user) == standing.contains(user)),
                    () -> "alerts: " + radio.name + " knows of " + believed + " in " + group + ", which has "
                            + standing);
        });
    }

    private boolean hasRunningCall(String group) {
        return levelOf(group) != Level.NORMAL && stateOf(group).call().isPresent();
    }

    /** Someone in the call presses and talks. All who are owed a place must hear it, and nobody who is no member. */
    private void everyMemberHears(String call, List<String> groups) {
        List<Dialog> everyones = network.radios.values().stream()
                .flatMap(radio -> radio.dialogs.values().stream())
                .toList();
        List<Radio> owed = groups.stream()
                .flatMap(group -> affiliatedTo(group).filter(radio -> !model.isExcused(radio, group)))
                .distinct()
                .toList();
        Dialog talker = owed.stream()
                .flatMap(radio -> radio.dialogs.values().stream())
                .filter(dialog -> dialog.isInCall()
                        && (groups.contains(dialog.group) || call.equals(dialog.group))
                        && getsTheFloor(dialog))
                .findFirst()
                .orElse(null);
        // The floor is denied to someone who is alone in a call.
        boolean alone = owed.size() == 1
                && groups.stream().anyMatch(group -> owed.get(0).callIn(group).isPresent());
        model.require(talker != null || owed.isEmpty() || alone, () -> "voice: nobody can talk in " + call);
        if (talker == null) {
            return;
        }
        everyones.forEach(dialog -> dialog.heard = dialog.equals(talker));
        talker.talk();
        for (Radio radio : network.radios.values()) {
            boolean heard = radio.dialogs.values().stream().anyMatch(dialog -> dialog.heard);
            model.require(
                    heard || !owed.contains(radio),
                    () -> "call: " + radio.name + " does not hear the emergency in " + call);
            // A server cannot read its partner's documents, so it lets any of that partner's users call the patch.
            boolean guest = fleet.domainOf(radio.user).equals(Fleet.AWAY)
                    && radio.dialogs.values().stream().anyMatch(dialog -> Scene.PATCH.equals(dialog.group));
            model.require(
                    !heard || ((guest || fleet.belongs(radio.user, call)) && !fleet.barred.contains(radio.user)),
                    () -> "secrecy: " + radio.name + " hears " + call);
        }
        talker.send(FloorMessage.Type.RELEASE);
        network.pass(0.1);
    }

    private boolean getsTheFloor(Dialog dialog) {
        dialog.granted = false;
        dialog.send(FloorMessage.Type.REQUEST);
        network.pass(0.1);
        return dialog.granted;
    }

    private void nothingIsLeft(int quietSeconds) {
        network.note(() -> "the operator cancels everything, and everyone hangs up");
        model.anyoneMayBeInvited();
        for (String group : List.of("yard", "north", "south", Scene.PATCH)) {
            if (!stateOf(group).emergency().standing().isEmpty()) {
                holderOf(group)
                        .orElseThrow()
                        .engine
                        .switchboard
                        .order(Role.CONTROLLING, fleet.uri(group), new Order.CancelEmergency(Optional.empty()));
                network.pass(0.1);
            }
        }
        for (Radio radio : network.radios.values()) {
            // The core would end the dialogs that a restarted radio has forgotten, when their session timers run out.
            Stream.concat(radio.dialogs.values().stream(), radio.forgotten.stream())
                    .toList()
                    .forEach(radio::hangUp);
            network.pass(0.1);
        }
        network.pass(quietSeconds / 2.0);
        Scene.GROUPS.forEach(this::everyMemberKnows);
        for (Server server : network.servers) {
            Map<String, Long> readings = server.engine.readings();
            for (String series : List.of(
                    "calls",
                    "dialogs",
                    "timers",
                    "busy_mailboxes",
                    "emergency_alerts",
                    "groups_in_emergency",
                    "unconfirmed_clients")) {
                model.require(
                        readings.get("mcptt_" + series) == 0,
                        () -> "left over: " + series + " on server " + server.number);
            }
            model.require(server.relay.isEmpty(), () -> "left over: media on server " + server.number);
        }
    }
}
