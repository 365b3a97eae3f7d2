package org.mcptt.simulation;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.sip.SipResponse;

/** Has radios ask for things, and tells the model what became of each request. */
final class Requests {
    /** A radio whose re-INVITE gets one of these has lost its call or met glare, and calls afresh. */
    private static final Set<Integer> CALL_AGAIN = Set.of(0, 404, 408, 481, 491, 500);

    private final Network network;
    private final Model model;
    private final Disturbances disturbances;

    Requests(Network network, Model model, Disturbances disturbances) {
        this.network = network;
        this.model = model;
        this.disturbances = disturbances;
    }

    private Answer settled(Answer answer) {
        disturbances.settle();
        return answer;
    }

    void signIn(Radio radio) {
        model.signingOut(radio);
        if (settled(radio.register(Wire.FOREVER)).status() == 200) {
            model.signedIn(radio);
            publish(radio);
        }
    }

    void signOut(Radio radio) {
        model.signingOut(radio);
        settled(radio.register(0));
    }

    void publish(Radio radio) {
        model.publishing(radio);
        if (settled(radio.publish()).status() == 200) {
            radio.selected.forEach(group -> model.affiliated(radio, group));
        }
    }

    void join(Radio radio, String group, boolean onDemand) {
        model.anyoneMayBeInvited();
        model.asksFor(radio, group);
        settled(radio.call(network.fleet.familyOf(group).size() > 1 ? Scene.PATCH : group, "", onDemand));
    }

    void leave(Radio radio, Dialog call) {
        boolean only = radio.dialogs.values().stream().filter(Dialog::isInCall).count() == 1;
        model.hungUp(
                radio,
                call.group,
                call.urgent && only && !disturbances.haveHappened() && !call.group.equals(Scene.PATCH));
        radio.leave(call);
        disturbances.settle();
    }

    private static String indications(Level level, boolean alert) {
        return Wire.flag(level.element, true) + (alert ? Wire.flag("alert-ind", true) : "");
    }

    /** A new urgent call. A radio that calls on a busy session leaves the call that it carried. */
    void call(Radio radio, String group, Level level, boolean alert, boolean onDemand) {
        model.anyoneMayBeInvited();
        model.asksFor(radio, group);
        boolean authorised = model.mayDeclare(radio, group);
        List<Dialog> sessions = radio.dialogs.values().stream()
                .filter(dialog -> !onDemand && dialog.standing && dialog.isEstablished())
                .toList();
        List<String> carried = sessions.stream()
                .filter(Dialog::isInCall)
                .map(dialog -> dialog.group)
                .toList();
        Instant asked = network.time.now();
        Answer answer = settled(radio.call(group, indications(level, alert), onDemand));
        if (!sessions.isEmpty() && answer.status() == 481) {
            call(radio, group, level, alert, true);
            return;
        }
        boolean owed = authorised && disturbances.isCalm();
        if (owed) {
            mustBeTaken(answer, radio.name + "'s " + level + " in " + group, level);
        }
        boolean acknowledged = sessions.isEmpty()
                && answer.response().filter(response -> takes(response, level)).isPresent();
        if (network.fleet.belongs(radio.user, group) && network.fleet.mightDeclare(radio.user, group)) {
            declared(radio, group, level, alert, owed || (authorised && acknowledged), false);
        } else {
            model.require(
                    !acknowledged || answer.status() != 200,
                    () -> "access: " + radio.name + " may not declare in " + group);
        }
        if (owed && model.truth.levelsOf(group).equals(Set.of(level))) {
            model.newEmergency(group, asked);
        }
        carried.forEach(left -> model.declined(radio, left));
    }

    private void mustBeTaken(Answer answer, String request, Level level) {
        int changes = disturbances.changes();
        answer.then(response -> model.require(
                takes(response, level) || changes != disturbances.changes() || response.status() == 408,
                () -> "refused: " + request + " got " + response.status()));
    }

    private static boolean takes(SipResponse response, Level level) {
        return response.isSuccess() || (response.status() != 403 && Level.in(Wire.fieldsOf(response)) != Level.NORMAL);
    }

    private void declared(Radio radio, String group, Level level, boolean alert, boolean certain, boolean inPatchCall) {
        model.truth.declared(group, level, certain);
        model.truth.alertMaySpread(group, radio.user);
        if (alert) {
            model.truth.alerted(group, radio.user, inPatchCall, certain);
        }
    }

    void upgrade(Radio radio, Dialog call, String group, Level level, boolean alert) {
        model.anyoneMayBeInvited();
        String dialled = call.group.equals(Scene.PATCH) ? group : call.group;
        boolean authorised = model.mayDeclare(radio, dialled);
        boolean begins = model.truth.levelsOf(dialled).equals(Set.of(Level.NORMAL));
        Instant asked = network.time.now();
        Answer answer = settled(radio.reinvite(call, indications(level, alert)));
        if (answer.status() == 200) {
            model.require(
                    network.fleet.mightDeclare(radio.user, dialled),
                    () -> "access: " + radio.name + " may not declare in " + group);
            declared(
                    radio,
                    dialled,
                    level,
                    alert,
                    true,
                    network.fleet.familyOf(dialled).size() > 1);
            if (begins) {
                model.newEmergency(dialled, asked);
            }
        } else if (CALL_AGAIN.contains(answer.status())) {
            if (!disturbances.isCalm()) {
                declared(radio, dialled, level, alert, false, false);
            }
            radio.hangUp(call);
            model.declined(radio, dialled);
            call(radio, dialled, level, alert, true);
        } else {
            model.require(
                    !authorised || !disturbances.isCalm(),
                    () -> "refused: " + radio.name + "'s upgrade in " + group + " got " + answer.status());
        }
    }

    /** Ends the state that the radio believes in, in the call if one is given. */
    void cancel(Radio radio, Optional<Dialog> call, String group) {
        String named = call.map(dialog -> dialog.group).orElse(group);
        Level level = radio.beliefs.levelOf(named) == Level.PERIL ? Level.PERIL : Level.EMERGENCY;
        String indication = Wire.flag(level.element, false);
        Answer answer = settled(call.map(dialog -> radio.reinvite(dialog, indication))
                .orElseGet(() -> radio.message(group, indication)));
        if (answer.status() == 200 || !disturbances.isCalm()) {
            model.truth.cancelled(named, level, answer.status() == 200);
        }
    }

    void alert(Radio radio, String group) {
        model.asksFor(radio, group);
        Answer answer = settled(radio.message(group, Wire.flag("alert-ind", true)));
        model.require(
                answer.status() == 200 || !model.mayDeclare(radio, group) || !disturbances.isCalm(),
                () -> "refused: " + radio.name + "'s alert in " + group + " got " + answer.status());
        if (answer.status() == 200 || !disturbances.isCalm()) {
            model.truth.alerted(group, radio.user, false, answer.status() == 200);
        }
    }

    void cancelAlert(Radio radio, String group, String whose) {
        model.asksFor(radio, group);
        Answer answer = settled(radio.message(
                group,
                Wire.flag("alert-ind", false) + Wire.value("originated-by", "mcpttURI", network.fleet.uri(whose))));
        if (answer.status() == 200 || !disturbances.isCalm()) {
            model.truth.alertCancelled(group, whose, answer.status() == 200);
        }
    }
}
