package org.mcptt.simulation;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Plays one scene against the real servers, stops its faults, and has the outcome checked. */
final class Player {
    private static final List<Integer> FAILURES =
            List.of(400, 403, 404, 408, 410, 415, 480, 481, 486, 488, 500, 503, 504, 600, 604);
    private static final List<Double> WAITS = List.of(0.3, 1.0, 3.0, 7.0, 15.0, 31.0, 45.0);

    /** Long enough for the last late request to time out, and for a retry after the longest back-off of a scene. */
    private static final int QUIET_SECONDS = 140;

    private final Network network;
    private final Fleet fleet;
    private final Model model;
    private final Disturbances disturbances;
    private final Requests requests;

    private Player(Scene scene, List<String> log) {
        network = new Network(scene.layout(), log);
        fleet = network.fleet;
        model = new Model(fleet);
        disturbances = new Disturbances(network, model);
        requests = new Requests(network, model, disturbances);
        for (String name : Scene.RADIOS) {
            Radio radio = new Radio(name, network, model, scene.seed());
            network.radios.put(name, radio);
            Scene.GROUPS.stream()
                    .filter(group -> fleet.belongs(radio.user, group))
                    .forEach(radio.selected::add);
            radio.restart(481);
            requests.signIn(radio);
        }
    }

    /** The first thing that went wrong. With a log, all that happens is noted in it. */
    static Optional<String> play(Scene scene, List<String> log) {
        Player player = new Player(scene, log);
        Optional.ofNullable(log).ifPresent(List::clear);
        for (Scene.Action action : scene.actions()) {
            player.network.note(action::toString);
            player.perform(action, player.network.radios.get(action.radio()));
        }
        player.stopFaults();
        new Checks(player.network, player.model).run(QUIET_SECONDS);
        return player.network.faults.stream().findFirst().map(Player::describe).or(player.model::firstViolation);
    }

    static String describe(Throwable fault) {
        return "exception: " + fault + " at "
                + Stream.of(fault.getStackTrace()).limit(4).toList();
    }

    private void stopFaults() {
        network.note(() -> "the faults stop");
        disturbances.stop();
        network.radios.values().forEach(Player::behave);
        network.pass(QUIET_SECONDS);
    }

    private static void behave(Radio radio) {
        radio.reception.change(Reception.Habit.NORMAL, 0);
        radio.answerWhatRings();
    }

    private void perform(Scene.Action action, Radio radio) {
        switch (action.kind()) {
            case WAIT -> {
                disturbances.settle();
                network.pass(action.oneOf(WAITS));
            }
            case CRASH -> disturbances.crash(action);
            case UPDATE_BUNDLE -> disturbances.updateBundle(action);
            case PATCH, CHANGE_MEMBER, CHANGE_GROUP, CHANGE_PROFILE -> changeDocuments(action, radio.user);
            case MISBEHAVE -> {
                List<Reception.Habit> habits = List.of(Reception.Habit.values());
                disturbances.happened();
                model.anyoneMayBeInvited();
                radio.reception.change(action.oneOf(habits.subList(1, habits.size())), action.oneOf(FAILURES));
                network.note(() -> "    " + radio.reception.habit + " " + radio.reception.status);
            }
            case BEHAVE -> {
                behave(radio);
                disturbances.settle();
            }
            case RESTART_RADIO -> {
                disturbances.happened();
                disturbances.changed();
                radio.restart(action.oneOf(List.of(481, 481, 500, 0)));
                radio.reception.change(Reception.Habit.NORMAL, 0);
                requests.signIn(radio);
            }
            default -> {
                if (radio.reception.habit != Reception.Habit.OFF) {
                    ask(action, radio, action.group());
                }
            }
        }
    }

    private void ask(Scene.Action action, Radio radio, String group) {
        Optional<Dialog> call = radio.callIn(group);
        switch (action.kind()) {
            case JOIN -> requests.join(radio, group, action.flag(0));
            case LEAVE -> call.ifPresent(dialog -> requests.leave(radio, dialog));
            case EMERGENCY_CALL ->
                requests.call(radio, group, Level.EMERGENCY, action.flag(1), action.flag(0) && action.flag(2));
            case PERIL_CALL -> requests.call(radio, group, Level.PERIL, false, action.flag(0));
            case UPGRADE ->
                call.ifPresent(dialog -> requests.upgrade(
                        radio,
                        dialog,
                        group,
                        action.flag(0) || action.flag(2) ? Level.EMERGENCY : Level.PERIL,
                        action.flag(0) && action.flag(1)));
            case CANCEL_IN_CALL -> requests.cancel(radio, call, group);
            case CANCEL_BY_MESSAGE -> requests.cancel(radio, Optional.empty(), group);
            case ALERT -> requests.alert(radio, group);
            case CANCEL_ALERT ->
                requests.cancelAlert(
                        radio,
                        group,
                        radio.beliefs.alertsIn(group).stream()
                                .filter(other -> action.flag(0))
                                .findFirst()
                                .orElse(radio.user));
            case AFFILIATE, DEAFFILIATE -> {
                if (action.kind() == Scene.Kind.AFFILIATE ? radio.selected.add(group) : radio.selected.remove(group)) {
                    disturbances.changed();
                    requests.publish(radio);
                }
            }
            case SIGN_OUT -> {
                disturbances.changed();
                requests.signOut(radio);
            }
            case PRE_ESTABLISH -> {
                radio.preEstablish();
                disturbances.settle();
            }
            default -> throw new IllegalArgumentException(action + " is not a radio's");
        }
    }

    private static void toggle(Set<String> set, String name) {
        if (!set.remove(name)) {
            set.add(name);
        }
    }

    private void changeDocuments(Scene.Action action, String user) {
        disturbances.settle();
        switch (action.kind()) {
            case CHANGE_MEMBER -> toggle(fleet.members.get(action.group()), user);
            case CHANGE_GROUP -> toggle(action.flag(0) ? fleet.small : fleet.chatGroups, action.group());
            case CHANGE_PROFILE -> toggle(action.flag(0) ? fleet.barred : fleet.unauthorised, user);
            default -> {
                // What a temporary group had not passed on when it crashed stays with it, if its patch is undone before
                // it is back.
                while (fleet.patched && !network.servers.get(0).alive) {
                    network.pass(1);
                    disturbances.settle();
                }
                if (!disturbances.isCalm()) {
                    model.truth.serverIsDown();
                }
                fleet.patched = !fleet.patched;
                fleet.strictPatch = action.flag(0) && action.flag(1);
                if (fleet.patched) {
                    model.truth.patched();
                } else {
                    model.truth.unpatched();
                }
            }
        }
        network.note(() -> "    patched " + fleet.patched + " members " + fleet.members + " chat " + fleet.chatGroups
                + " small " + fleet.small + " barred " + fleet.barred + " unauthorised " + fleet.unauthorised);
        disturbances.changed();
        model.documentsChanged();
        fleet.changed();
        disturbances.settle();
    }
}
