package org.mcptt.simulation;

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
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.Anchor;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.toolkit.settings.Listener;

/** Every relay's ports and every radio's, so that floor messages and voice can be followed from end to end. */
final class MediaNetwork {
    /** Whatever is behind a voice port. */
    interface Socket {
        void floor(int from, FloorMessage message);

        void callControl(CallControlMessage message);

        void voice(int from);
    }

    private final Map<Integer, Socket> sockets = new HashMap<>();
    private int lastPort = 10_000;

    int bind(Socket socket) {
        lastPort += 4;
        sockets.put(lastPort, socket);
        return lastPort;
    }

    void unbind(int port) {
        sockets.remove(port);
    }

    Optional<Socket> at(int port) {
        return Optional.ofNullable(sockets.get(port));
    }

    /** One server's relay, by the contract of {@link MediaRelay}. */
    final class Relay implements MediaRelay {
        private final Map<LegId, Leg> legs = new LinkedHashMap<>();
        private final Map<LegId, End> anchors = new HashMap<>();
        private final Map<String, LegId> talkers = new HashMap<>();
        private final Set<String> duplex = new HashSet<>();
        private Listener listener;

        /** A leg of a call. */
        private final class Leg {
            final LegId id;
            final String call;
            final End end;
            final Optional<LegId> loan;
            final List<FloorMessage> waiting = new ArrayList<>();
            boolean connected;
            Leg twin;

            Leg(LegId id, SessionIdentity call, End end, Optional<LegId> loan) {
                this.id = id;
                this.call = call.token();
                this.end = end;
                this.loan = loan;
            }

            boolean hasItsPorts() {
                return loan.equals(end.loan);
            }

            void hear() {
                if (duplex.contains(call) || id.equals(talkers.get(call))) {
                    legs.values().stream()
                            .filter(other -> other.call.equals(call) && other != this && other.connected)
                            .toList()
                            .forEach(Leg::say);
                }
            }

            void say() {
                if (twin != null) {
                    twin.hear();
                } else if (hasItsPorts()) {
                    at(end.peer).ifPresent(socket -> socket.voice(end.port));
                }
            }
        }

        /** A pair of ports. What arrives before the peer is known waits, as it does in a socket. */
        private final class End implements Socket {
            final LegId id;
            final int port = bind(this);
            final List<Runnable> unread = new ArrayList<>();
            Optional<LegId> loan = Optional.empty();
            boolean holding;
            int peer;

            End(LegId id) {
                this.id = id;
            }

            Optional<Leg> user() {
                return legs.values().stream()
                        .filter(leg -> leg.end == this && leg.hasItsPorts())
                        .findFirst();
            }

            @Override
            public void floor(int from, FloorMessage message) {
                if (peer == 0) {
                    unread.add(() -> floor(from, message));
                } else if (from == peer) {
                    user().ifPresent(leg -> listener.onFloorMessage(leg.id, message));
                }
            }

            @Override
            public void callControl(CallControlMessage message) {
                listener.onCallControl(id, message);
            }

            @Override
            public void voice(int from) {
                user().filter(leg -> from == peer && leg.connected).ifPresent(Leg::hear);
            }

            Optional<LocalMedia> media() {
                return Optional.of(new LocalMedia("192.0.2.2", port, port + 2, port));
            }
        }

        boolean isEmpty() {
            return legs.isEmpty() && anchors.isEmpty();
        }

        void crash() {
            legs.values().forEach(leg -> unbind(leg.end.port));
            anchors.values().forEach(end -> unbind(end.port));
        }

        @Override
        public void deliverTo(Listener taker) {
            listener = taker;
        }

        @Override
        public boolean mayReach(RemoteMedia peer) {
            return true;
        }

        @Override
        public Optional<LocalMedia> open(LegId id, SessionIdentity call, Optional<InetAddress> peer) {
            close(id);
            legs.put(id, new Leg(id, call, new End(id), Optional.empty()));
            return legs.get(id).end.media();
        }

        @Override
        public Optional<LocalMedia> anchor(LegId session, InetAddress peer) {
            anchors.put(session, new End(session));
            return anchors.get(session).media();
        }

        @Override
        public void lend(LegId session, Optional<LegId> loan, boolean holdFloor) {
            End end = anchors.get(session);
            if (loan.isEmpty()) {
                legs.remove(session);
            }
            if (end != null) {
                end.loan = loan;
                end.holding = holdFloor;
                end.user().filter(leg -> !holdFloor).ifPresent(leg -> {
                    List<FloorMessage> held = List.copyOf(leg.waiting);
                    leg.waiting.clear();
                    held.forEach(message -> send(leg.id, message));
                });
            }
        }

        @Override
        public void borrow(LegId id, SessionIdentity call, Anchor anchor) {
            End end = anchors.get(anchor.session());
            if (end != null) {
                closeLeg(id);
                legs.put(id, new Leg(id, call, end, Optional.of(anchor.loan())));
            }
        }

        @Override
        public void connect(LegId id, RemoteMedia peer, boolean opaque) {
            Optional<Leg> leg = Optional.ofNullable(legs.get(id));
            leg.ifPresent(found -> found.connected = true);
            leg.filter(own -> own.loan.isEmpty())
                    .map(own -> own.end)
                    .or(() -> Optional.ofNullable(anchors.get(id)))
                    .ifPresent(end -> {
                        end.peer = peer.voice().getPort();
                        List<Runnable> unread = List.copyOf(end.unread);
                        end.unread.clear();
                        unread.forEach(Runnable::run);
                    });
        }

        @Override
        public void splice(LegId id, LegId other) {
            if (legs.containsKey(id) && legs.containsKey(other)) {
                legs.get(id).twin = legs.get(other);
                legs.get(other).twin = legs.get(id);
            }
        }

        @Override
        public void relay(SessionIdentity call, Optional<LegId> talker) {
            talkers.put(call.token(), talker.orElse(null));
        }

        @Override
        public void relayEveryone(SessionIdentity call) {
            duplex.add(call.token());
        }

        @Override
        public void send(LegId id, FloorMessage message) {
            Leg leg = legs.get(id);
            if (leg == null) {
                return;
            }
            if (leg.twin != null) {
                listener.onFloorMessage(leg.twin.id, message);
            } else if (!leg.hasItsPorts() || leg.end.holding) {
                leg.waiting.add(message);
            } else {
                at(leg.end.peer).ifPresent(socket -> socket.floor(leg.end.port, message));
            }
        }

        @Override
        public void send(LegId session, CallControlMessage message) {
            Optional.ofNullable(anchors.get(session))
                    .flatMap(end -> at(end.peer))
                    .ifPresent(socket -> socket.callControl(message));
        }

        @Override
        public Optional<Duration> silence(LegId leg) {
            return Optional.empty();
        }

        private void closeLeg(LegId id) {
            Optional.ofNullable(legs.remove(id))
                    .filter(leg -> leg.loan.isEmpty())
                    .ifPresent(leg -> unbind(leg.end.port));
        }

        @Override
        public void close(LegId id) {
            closeLeg(id);
            Optional.ofNullable(anchors.remove(id)).ifPresent(end -> unbind(end.port));
        }
    }
}
