package org.mcptt.media;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.Anchor;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.operations.Tracer;
import org.mcptt.api.transport.WireTap;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.config.LastGood;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.socket.EventLoops;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The relay service. It has threads of its own, so voice flows however busy signalling is. */
@Component(configurationPid = Config.PID, configurationPolicy = ConfigurationPolicy.REQUIRE, immediate = true)
public final class NettyRelay implements MediaRelay, Monitored {
    private static final Logger LOG = LoggerFactory.getLogger(NettyRelay.class);

    final Counters counters = new Counters();

    private record Rules(MediaSettings settings, Destinations destinations) {}

    private final EventLoopGroup loops =
            EventLoops.start("mcptt-media", Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
    private final Map<EventLoop, MediaCall.Buffers> buffers = new ConcurrentHashMap<>();
    private final Map<String, MediaCall> calls = new ConcurrentHashMap<>();
    private final Map<LegId, MediaLeg> legs = new ConcurrentHashMap<>();
    private final Map<LegId, RadioEnd> anchors = new ConcurrentHashMap<>();
    private final PortPool pool = new PortPool();
    private final List<Tracer> tracers = new CopyOnWriteArrayList<>();
    private final LastGood configuration = new LastGood();
    private volatile @Nullable Rules rules;
    private volatile MediaRelay.@Nullable Listener listener;

    /** New settings apply to new legs. Running calls keep their ports. */
    @Activate
    @Modified
    public void configure(Map<String, Object> keys) {
        configuration.apply(keys, config -> {
            MediaSettings settings = MediaSettings.from(config);
            rules = new Rules(settings, new Destinations(settings));
        });
    }

    @Deactivate
    public void stop() {
        List.copyOf(legs.keySet()).forEach(this::close);
        List.copyOf(anchors.keySet()).forEach(this::close);
        EventLoops.stop(loops);
    }

    @Override
    public void deliverTo(MediaRelay.@Nullable Listener taker) {
        listener = taker;
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addTracer(Tracer tracer) {
        tracers.add(tracer);
    }

    void removeTracer(Tracer tracer) {
        tracers.remove(tracer);
    }

    void trace(boolean sent, InetSocketAddress from, InetSocketAddress to, byte[] packet) {
        tracers.forEach(tracer -> tracer.saw(WireTap.Kind.FLOOR, sent, from, to, packet));
    }

    void reportFloorMessage(LegId leg, FloorMessage message) {
        Optional.ofNullable(listener).ifPresent(taker -> taker.onFloorMessage(leg, message));
    }

    void reportCallControl(LegId session, CallControlMessage message) {
        Optional.ofNullable(listener).ifPresent(taker -> taker.onCallControl(session, message));
    }

    void reportVoice(LegId leg) {
        Optional.ofNullable(listener).ifPresent(taker -> taker.onVoice(leg));
    }

    /** Binds a leg's port numbers again, in the address family of the given peer. */
    Optional<Ports> bindAgain(Ports old, InetAddress peer) {
        return Optional.ofNullable(rules)
                .map(Rules::settings)
                .flatMap(settings -> settings.sideFor(Optional.of(peer))
                        .flatMap(side ->
                                Ports.bind(side.bound(), old.voice().address().getPort(), settings)));
    }

    boolean trustsFirstPacket() {
        return Optional.ofNullable(rules)
                .filter(now -> now.settings().trustsFirstPacket())
                .isPresent();
    }

    boolean mayLearn(InetSocketAddress source) {
        return Optional.ofNullable(rules)
                .filter(now -> now.destinations().allow(source))
                .isPresent();
    }

    @Override
    public boolean mayReach(RemoteMedia peer) {
        return Optional.ofNullable(rules)
                .filter(now -> now.destinations().allow(peer))
                .isPresent();
    }

    @Override
    public Optional<LocalMedia> open(LegId id, SessionIdentity session, Optional<InetAddress> peer) {
        return bind(peer, ports -> {
            MediaCall call = join(session);
            RadioEnd end = new RadioEnd(id, ports, call.loop, this);
            add(new MediaLeg(id, end, call, false, this), Optional.empty());
            return end;
        });
    }

    @Override
    public Optional<LocalMedia> anchor(LegId session, InetAddress peer) {
        return bind(Optional.of(peer), ports -> {
            RadioEnd end = new RadioEnd(session, ports, loops.next(), this);
            anchors.put(session, end);
            return end;
        });
    }

    private Optional<LocalMedia> bind(Optional<InetAddress> peer, Function<Ports, RadioEnd> use) {
        Rules now = rules;
        MediaSettings.Side side = now == null
                ? null
                : now.settings()
                        .sideFor(peer.filter(known -> !known.isAnyLocalAddress()))
                        .orElse(null);
        Ports ports = now == null || side == null
                ? null
                : pool.take(side.bound(), now.settings()).orElse(null);
        if (now == null || side == null || ports == null) {
            LOG.warn("No media ports are left; {} blocks are taken", pool.blocksTaken());
            return Optional.empty();
        }
        return Optional.of(new LocalMedia(
                Addresses.digits(side.advertised()),
                ports.voice().address().getPort(),
                ports.floor().address().getPort(),
                use.apply(ports).sources.secretSsrc,
                now.settings().sides().stream()
                        .filter(other -> !other.equals(side))
                        .map(other -> Addresses.digits(other.advertised()))
                        .findFirst()));
    }

    @Override
    public void lend(LegId session, Optional<LegId> loan, boolean holdFloor) {
        Optional.ofNullable(anchors.get(session)).ifPresent(end -> end.lend(loan, holdFloor));
        if (loan.isEmpty()) {
            closeLeg(session);
        }
    }

    @Override
    public void borrow(LegId id, SessionIdentity session, Anchor anchor) {
        RadioEnd end = anchors.get(anchor.session());
        if (end != null) {
            MediaCall call = join(session);
            closeLeg(id);
            add(new MediaLeg(id, end, call, true, this), Optional.of(anchor.loan()));
        }
    }

    private void add(MediaLeg leg, Optional<LegId> loan) {
        legs.put(leg.id, leg);
        leg.end.serve(leg, loan);
        EventLoops.run(leg.call.loop, () -> leg.call.add(leg));
    }

    private MediaCall join(SessionIdentity session) {
        return requireNonNull(calls.compute(session.token(), (token, known) -> {
            MediaCall joined = known == null ? newCall(token) : known;
            joined.openLegs++;
            return joined;
        }));
    }

    private MediaCall newCall(String token) {
        EventLoop loop = loops.next();
        return new MediaCall(
                token, loop, buffers.computeIfAbsent(loop, first -> MediaCall.Buffers.allocate()), counters);
    }

    @Override
    public void connect(LegId id, RemoteMedia peer, boolean opaque) {
        onLoop(id, leg -> leg.connect(peer, opaque));
        onAnchor(id, end -> end.connect(peer));
    }

    @Override
    public void splice(LegId id, LegId otherId) {
        MediaLeg leg = legs.get(id);
        MediaLeg other = legs.get(otherId);
        if (leg != null && other != null) {
            leg.twin = other;
            other.twin = leg;
        }
    }

    @Override
    public void relayEveryone(SessionIdentity session) {
        Optional.ofNullable(calls.get(session.token()))
                .ifPresent(call -> EventLoops.run(call.loop, call::relayEveryone));
    }

    @Override
    public void send(LegId session, CallControlMessage message) {
        onAnchor(session, end -> end.send(message));
    }

    @Override
    public void relay(SessionIdentity session, Optional<LegId> talker) {
        MediaCall call = calls.get(session.token());
        MediaLeg leg = talker.map(legs::get).orElse(null);
        if (call != null) {
            EventLoops.run(call.loop, () -> call.setTalker(leg));
        }
    }

    @Override
    public void send(LegId id, FloorMessage message) {
        onLoop(
                id,
                leg -> Optional.ofNullable(leg.twin)
                        .ifPresentOrElse(
                                twin -> reportFloorMessage(twin.id, message), () -> leg.end.send(leg, message)));
    }

    @Override
    public Optional<Duration> silence(LegId id) {
        return Optional.ofNullable(legs.get(id)).flatMap(MediaLeg::silence);
    }

    private void closeLeg(LegId id) {
        MediaLeg leg = legs.remove(id);
        if (leg != null) {
            calls.computeIfPresent(leg.call.token, (token, call) -> --call.openLegs == 0 ? null : call);
            EventLoops.run(leg.call.loop, () -> {
                leg.call.remove(leg);
                leg.end.leave(leg);
                if (leg.ownsItsEnd()) {
                    pool.giveBack(leg.end.close());
                }
            });
        }
    }

    @Override
    public void close(LegId id) {
        closeLeg(id);
        RadioEnd end = anchors.remove(id);
        if (end != null) {
            end.lend(Optional.empty(), false);
            EventLoops.run(end.loop, () -> pool.giveBack(end.close()));
        }
    }

    private void onAnchor(LegId session, Consumer<RadioEnd> action) {
        Optional.ofNullable(anchors.get(session)).ifPresent(end -> EventLoops.run(end.loop, () -> action.accept(end)));
    }

    private void onLoop(LegId id, Consumer<MediaLeg> action) {
        MediaLeg leg = legs.get(id);
        if (leg != null) {
            EventLoops.run(leg.call.loop, () -> action.accept(leg));
        }
    }

    @Override
    public List<String> obstacles() {
        return configuration.obstacles();
    }

    @Override
    public List<String> complaints() {
        return configuration.complaints();
    }

    @Override
    public Map<String, Long> readings() {
        Map<String, Long> readings = new HashMap<>(counters.readings());
        readings.put("mcptt_media_legs", (long) pool.blocksTaken());
        return readings;
    }
}
