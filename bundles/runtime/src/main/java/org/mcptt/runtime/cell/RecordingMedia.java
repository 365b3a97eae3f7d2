package org.mcptt.runtime.cell;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.Anchor;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.MediaPlane;
import org.mcptt.api.media.RemoteMedia;

/** The media plane as a procedure sees it: questions are answered at once, and orders wait for the end of the step. */
public class RecordingMedia implements MediaPlane {
    private final MediaPlane relay;
    private final List<Runnable> effects;
    private final Set<LegId> held;
    private final List<LegId> opened = new ArrayList<>();

    protected RecordingMedia(MediaPlane relay, List<Runnable> effects, Set<LegId> held) {
        this.relay = relay;
        this.effects = effects;
        this.held = held;
    }

    void giveBackPorts() {
        opened.forEach(relay::close);
    }

    @Override
    public boolean mayReach(RemoteMedia peer) {
        return relay.mayReach(peer);
    }

    @Override
    public Optional<LocalMedia> open(LegId leg, SessionIdentity call, Optional<InetAddress> peer) {
        return taken(leg, relay.open(leg, call, peer));
    }

    @Override
    public Optional<LocalMedia> anchor(LegId session, InetAddress peer) {
        return taken(session, relay.anchor(session, peer));
    }

    private Optional<LocalMedia> taken(LegId leg, Optional<LocalMedia> ports) {
        if (ports.isPresent()) {
            opened.add(leg);
            effects.add(() -> held.add(leg));
        }
        return ports;
    }

    @Override
    public void lend(LegId session, Optional<LegId> loan, boolean holdFloor) {
        effects.add(() -> relay.lend(session, loan, holdFloor));
    }

    @Override
    public void borrow(LegId leg, SessionIdentity call, Anchor anchor) {
        effects.add(() -> {
            held.add(leg);
            relay.borrow(leg, call, anchor);
        });
    }

    @Override
    public void splice(LegId leg, LegId other) {
        effects.add(() -> relay.splice(leg, other));
    }

    @Override
    public void relayEveryone(SessionIdentity call) {
        effects.add(() -> relay.relayEveryone(call));
    }

    @Override
    public void send(LegId session, CallControlMessage message) {
        effects.add(() -> relay.send(session, message));
    }

    @Override
    public void connect(LegId leg, RemoteMedia peer, boolean opaque) {
        effects.add(() -> relay.connect(leg, peer, opaque));
    }

    @Override
    public void relay(SessionIdentity call, Optional<LegId> talker) {
        effects.add(() -> relay.relay(call, talker));
    }

    @Override
    public void send(LegId leg, FloorMessage message) {
        effects.add(() -> relay.send(leg, message));
    }

    @Override
    public Optional<Duration> silence(LegId leg) {
        return relay.silence(leg);
    }

    @Override
    public void close(LegId leg) {
        effects.add(() -> {
            held.remove(leg);
            relay.close(leg);
        });
    }
}
