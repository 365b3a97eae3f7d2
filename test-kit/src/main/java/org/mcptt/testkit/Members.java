package org.mcptt.testkit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.cluster.ReturnPaths;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.LegId;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.api.transport.SipListener;
import org.mcptt.api.transport.SipTransport;
import org.mcptt.runtime.Engine;

/** Three runtimes behind one wire, which gives each request to the next that is up, as a dispatcher would. */
public final class Members implements SipListener, MediaRelay.Listener {
    public final MemoryGrid grid;
    public final List<Member> all = new ArrayList<>();

    private final Rig rig;
    private final Map<String, Member> receivers = new HashMap<>();
    private final Map<String, Member> senders = new HashMap<>();
    private int turn;

    public Members(Rig rig) {
        this.rig = rig;
        grid = new MemoryGrid(rig.time);
        rig.wire.listener = this;
        rig.relay.listener = this;
        IntStream.range(0, 3).forEach(number -> all.add(new Member(number, new MemoryStore(), true)));
    }

    public Stream<Member> up() {
        return all.stream().filter(member -> member.alive);
    }

    public Member ownerOf(String name) {
        return up().filter(member ->
                        member.engine.switchboard.fellows().orElseThrow().holds(Texts.id(name)))
                .findAny()
                .orElseThrow();
    }

    /** With the disk that it had. */
    public Member restart(Member old) {
        Member again = new Member(old.number, old.disk, true);
        all.set(old.number, again);
        return again;
    }

    /** A server that is in no cluster, in the last one's place. */
    public Member single(MemoryStore disk) {
        all.set(2, new Member(2, disk, false));
        rig.time.settle();
        return all.get(2);
    }

    public Member receiverOf(Exchange exchange) {
        return requireNonNull(receivers.get(exchange.transaction()));
    }

    @Override
    public void onRequest(String transaction, SipRequest request) {
        List<Member> ready = up().filter(member ->
                        member.link.reachable && member.engine.obstacles().isEmpty())
                .toList();
        List<Member> choice = ready.isEmpty() ? up().toList() : ready;
        choice.get(turn++ % choice.size()).receive(transaction, request);
    }

    @Override
    public void onRequest(String transaction, SipRequest request, InetAddress source, boolean trusted) {
        onRequest(transaction, request);
    }

    @Override
    public void onCancel(String transaction, SipRequest invite) {
        requireNonNull(receivers.get(transaction)).listener.onCancel(transaction, invite);
    }

    @Override
    public void onResponse(SipResponse response) {
        requireNonNull(senders.get(response.callId() + response.sequence() + response.method()))
                .listener
                .onResponse(response);
    }

    @Override
    public void onFloorMessage(LegId leg, FloorMessage message) {
        withPorts(leg).forEach(member -> member.media.onFloorMessage(leg, message));
    }

    @Override
    public void onCallControl(LegId session, CallControlMessage message) {
        withPorts(session).forEach(member -> member.media.onCallControl(session, message));
    }

    @Override
    public void onVoice(LegId leg) {
        withPorts(leg).forEach(member -> member.media.onVoice(leg));
    }

    private Stream<Member> withPorts(LegId leg) {
        return up().filter(member -> member.legs.contains(leg));
    }

    /** One server: its threads, its transport and its share of the relay all stop when it crashes. */
    public final class Member extends CrashableScheduler implements SipTransport, TransportSuccession {
        final int number;
        public final MemoryStore disk;
        public final MemoryGrid.Link link = grid.new Link(this);
        public final Set<LegId> legs = new HashSet<>();
        public final Engine engine;

        private final Set<String> transactions = new HashSet<>();

        @SuppressWarnings("NullAway.Init") // The server sets it when it starts.
        private SipListener listener;

        @SuppressWarnings("NullAway.Init") // The server sets it when it starts.
        private MediaRelay.Listener media;

        Member(int number, MemoryStore disk, boolean clustered) {
            super(rig.time);
            this.number = number;
            this.disk = disk;
            engine = rig.newEngine(
                    this,
                    !clustered
                            ? Map.of()
                            : Map.of(
                                    "cluster.members",
                                    "192.0.2.1,192.0.2.2,192.0.2.3",
                                    "cluster.address",
                                    "192.0.2." + (number + 1),
                                    "cluster.secret",
                                    "a secret of the test"),
                    this,
                    relay(),
                    rig.newDirectory(),
                    disk);
            engine.services.cluster.add(link, 0);
        }

        private MediaRelay relay() {
            return (MediaRelay) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {MediaRelay.class}, (proxy, method, arguments) -> {
                        switch (method.getName()) {
                            case "deliverTo" -> {
                                media = (MediaRelay.Listener) arguments[0];
                                return null;
                            }
                            case "open", "anchor" -> legs.add((LegId) arguments[0]);
                            case "close" -> {
                                if (!legs.remove((LegId) arguments[0])) {
                                    return null;
                                }
                            }
                            default -> {}
                        }
                        return method.invoke(rig.relay, arguments);
                    });
        }

        public void crash() {
            alive = false;
            legs.forEach(rig.relay::close);
            link.crash();
        }

        public void receive(String transaction, SipRequest request) {
            receivers.put(transaction, this);
            transactions.add(transaction);
            if (request.is("INVITE") && ((ReturnPaths) listener).wantsReturnPaths()) {
                InetSocketAddress core = new InetSocketAddress(InetAddress.getLoopbackAddress(), 5064);
                ((ReturnPaths) listener).expect(new OpenRequest(transaction, "", "", new Way("UDP", core, core, "")));
            }
            listener.onRequest(transaction, request);
        }

        @Override
        public void deliverTo(@Nullable SipListener taker) {
            listener = requireNonNullElse(taker, listener);
        }

        @Override
        public void send(String transaction, SipRequest request) {
            senders.put(request.callId() + request.sequence() + request.method(), this);
            transactions.add(transaction);
            rig.wire.send(transaction, request);
        }

        @Override
        public void cancel(String transaction) {
            if (transactions.contains(transaction)) {
                rig.wire.cancel(transaction);
            }
        }

        @Override
        public void respond(String transaction, SipResponse response) {
            if (transactions.contains(transaction)) {
                rig.wire.respond(transaction, response);
            }
        }

        @Override
        public List<OpenRequest> leave() {
            return List.of();
        }

        @Override
        public void inherit(List<OpenRequest> requests) {
            requests.forEach(request -> transactions.add(request.transaction()));
        }
    }
}
