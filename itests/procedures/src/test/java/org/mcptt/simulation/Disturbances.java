package org.mcptt.simulation;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.mcptt.api.routing.Role;

/** Crashes and bundle updates. Each is armed by one step of a scene, and strikes in the middle of the next. */
final class Disturbances {
    /** A partner's restart takes longer than its probes take to miss it. */
    private static final int PARTNER_DOWN_SECONDS = 25;

    private final Network network;
    private final Model model;
    private Runnable reinstall = () -> {};
    private boolean armed;
    private boolean struck;
    private Instant calmFrom = Instant.EPOCH;
    private int changes;
    private boolean happened;

    Disturbances(Network network, Model model) {
        this.network = network;
        this.model = model;
    }

    /** Whether every server has been up for long enough that a request must have its effect at once. */
    boolean isCalm() {
        return !network.time.now().isBefore(calmFrom);
    }

    boolean haveHappened() {
        return happened;
    }

    /** A count that rises with anything that may end a call which is still being set up. */
    int changes() {
        return changes;
    }

    void changed() {
        changes++;
    }

    /** A radio has begun to misbehave, so its messages may be out of order from now on. */
    void happened() {
        happened = true;
    }

    void updateBundle(Scene.Action action) {
        reinstall.run();
        Role role = action.oneOf(List.of(Role.PARTICIPATING, Role.CONTROLLING, Role.NON_CONTROLLING));
        List<Server> updated = network.alive().toList();
        updated.forEach(server -> server.uninstall(role));
        reinstall = () -> {
            reinstall = () -> {};
            network.pass(0.5);
            updated.forEach(server -> server.install(role));
        };
    }

    void crash(Scene.Action action) {
        if (armed || !isCalm()) {
            return;
        }
        Server server = action.oneOf(network.servers);
        Runnable crash = () -> {
            if (armed) {
                armed = false;
                strike(
                        server,
                        network.layout == Scene.Layout.PARTNERS
                                ? PARTNER_DOWN_SECONDS
                                : action.oneOf(List.of(1, 5, 40, 3, 2)));
            }
        };
        armed = true;
        if (action.flag(0)) {
            network.time.after(action.number() % 53, crash);
        } else {
            crash.run();
            settle();
        }
    }

    private void strike(Server server, int downSeconds) {
        network.note(() -> "server " + server.number + " crashes for " + downSeconds + " s");
        server.crash();
        struck = true;
        happened = true;
        changed();
        model.anyoneMayBeInvited();
        if (network.layout == Scene.Layout.PARTNERS) {
            model.truth.serverIsDown();
        }
        // A single server is in order as soon as it is back. Between servers, requests may wait for their timeout.
        calmFrom = network.time.now().plusSeconds(downSeconds + (network.layout == Scene.Layout.SINGLE ? 1 : 45));
        network.time.schedule(Duration.ofSeconds(downSeconds), () -> network.restart(server));
    }

    /** Lets a request run as far as it can at once. */
    void settle() {
        network.pass(0.001);
        reinstall.run();
        network.pass(0.009);
        if (struck && network.layout == Scene.Layout.CLUSTER) {
            // What the dead member had taken may still be carried out, and must not overtake the scene's next step.
            network.pass(12);
        }
        struck = false;
    }

    /** Nothing more strikes, and every server comes back. */
    void stop() {
        armed = false;
        settle();
        network.time.advance(Collections.max(List.of(Duration.ZERO, Duration.between(network.time.now(), calmFrom))));
    }
}
