package org.mcptt.testkit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.Anchor;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.api.media.RemoteMedia;

/** A media plane without sockets, which notes what it is told. */
public final class FakeRelay implements MediaRelay {
    public final Map<LegId, LocalMedia> open = new LinkedHashMap<>();
    public final Map<LegId, RemoteMedia> peers = new LinkedHashMap<>();
    public final Map<Integer, List<FloorMessage>> sentByPort = new HashMap<>();
    public final Set<LegId> opaque = new HashSet<>();
    public final Map<SessionIdentity, Optional<LegId>> talkers = new HashMap<>();
    public Optional<Duration> silence = Optional.empty();
    public final Map<LegId, List<CallControlMessage>> callControl = new HashMap<>();
    public boolean duplex;
    public int capacity = 10_000;

    @SuppressWarnings("NullAway.Init") // The server sets it when it starts.
    public MediaRelay.Listener listener;

    private final Map<LegId, LegId> twins = new HashMap<>();
    private final Set<LegId> anchors = new HashSet<>();
    private final Map<LegId, Anchor> borrowed = new HashMap<>();
    private final Map<LegId, LegId> loans = new HashMap<>();
    private final Map<LegId, List<Runnable>> held = new HashMap<>();
    private final Map<LegId, List<Runnable>> early = new HashMap<>();
    private int nextPort = 20_000;

    public LegId legAt(int voicePort) {
        return peers.entrySet().stream()
                .filter(entry -> entry.getValue().voice().getPort() == voicePort)
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void deliverTo(MediaRelay.@Nullable Listener taker) {
        listener = requireNonNullElse(taker, listener);
    }

    @Override
    public boolean mayReach(RemoteMedia peer) {
        return !peer.voice().getAddress().isMulticastAddress();
    }

    @Override
    public Optional<LocalMedia> open(LegId leg, SessionIdentity call, Optional<InetAddress> peer) {
        return takePorts(leg);
    }

    private Optional<LocalMedia> takePorts(LegId leg) {
        if (open.size() >= capacity) {
            return Optional.empty();
        }
        nextPort += 4;
        open.put(leg, new LocalMedia("127.0.0.1", nextPort, nextPort + 2, nextPort));
        return Optional.of(open.get(leg));
    }

    @Override
    public void connect(LegId leg, RemoteMedia peer, boolean untouched) {
        assertThat(open.containsKey(leg) || borrowed.containsKey(leg))
                .as("%s has ports", leg)
                .isTrue();
        if (!anchors.contains(leg) || borrowed.containsKey(leg)) {
            peers.put(leg, peer);
        }
        if (untouched) {
            opaque.add(leg);
        }
    }

    @Override
    public void relay(SessionIdentity call, Optional<LegId> next) {
        talkers.put(call, next);
    }

    @Override
    public void send(LegId leg, FloorMessage message) {
        if (twins.containsKey(leg)) {
            listener.onFloorMessage(twins.get(leg), message);
            return;
        }
        Anchor anchor = borrowed.get(leg);
        if (anchor != null && !anchor.loan().equals(loans.get(anchor.session()))) {
            early.computeIfAbsent(anchor.loan(), first -> new ArrayList<>()).add(() -> send(leg, message));
            return;
        }
        if (anchor != null && held.containsKey(anchor.session())) {
            held.get(anchor.session()).add(() -> send(leg, message));
        } else if (legBehind(leg).isPresent()) {
            listener.onFloorMessage(legBehind(leg).get(), message);
        } else if (peers.containsKey(leg)) {
            sentByPort
                    .computeIfAbsent(peers.get(leg).voice().getPort(), port -> new ArrayList<>())
                    .add(message);
        }
    }

    @Override
    public Optional<Duration> silence(LegId leg) {
        return silence;
    }

    @Override
    public void close(LegId leg) {
        open.remove(leg);
        peers.remove(leg);
        borrowed.remove(leg);
    }

    @Override
    public Optional<LocalMedia> anchor(LegId session, InetAddress peer) {
        anchors.add(session);
        return takePorts(session);
    }

    @Override
    public void lend(LegId session, Optional<LegId> loan, boolean holdFloor) {
        loans.put(session, loan.orElse(null));
        if (loan.isEmpty()) {
            borrowed.remove(session);
            peers.remove(session);
        }
        List<Runnable> waiting = holdFloor ? held.put(session, new ArrayList<>()) : held.remove(session);
        if (waiting != null) {
            waiting.forEach(Runnable::run);
        }
        loan.map(early::remove).ifPresent(messages -> messages.forEach(Runnable::run));
    }

    @Override
    public void borrow(LegId leg, SessionIdentity call, Anchor anchor) {
        if (!anchors.contains(leg)) {
            close(leg);
        }
        borrowed.put(leg, anchor);
    }

    @Override
    public void relayEveryone(SessionIdentity call) {
        duplex = true;
    }

    @Override
    public void send(LegId session, CallControlMessage message) {
        callControl.computeIfAbsent(session, first -> new ArrayList<>()).add(message);
    }

    public boolean isEmpty() {
        return open.isEmpty() && borrowed.isEmpty();
    }

    @Override
    public void splice(LegId leg, LegId other) {
        twins.put(leg, other);
        twins.put(other, leg);
    }

    /** The leg of this relay that another is connected to, as in a cluster. */
    private Optional<LegId> legBehind(LegId leg) {
        return Optional.ofNullable(peers.get(leg))
                .flatMap(peer -> open.entrySet().stream()
                        .filter(other ->
                                other.getValue().voicePort() == peer.voice().getPort())
                        .map(Map.Entry::getKey)
                        .findAny());
    }

    /** In a cluster, a pre-established session's voice reaches its call through a second pair of legs. */
    public LegId legInCall(int voicePort) {
        LegId leg = legAt(voicePort);
        return anchors.contains(leg) ? legBehind(requireNonNull(loans.get(leg))).orElseThrow() : leg;
    }
}
