package org.mcptt.simulation;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.cluster.ReturnPaths;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.routing.Role;
import org.mcptt.api.routing.Router;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.api.transport.SipListener;
import org.mcptt.api.transport.SipTransport;
import org.mcptt.bodies.StandardBodyCodec;
import org.mcptt.controlling.ControllingFunction;
import org.mcptt.controlling.privatecall.PrivateCallFunction;
import org.mcptt.floor.FloorControlServer;
import org.mcptt.noncontrolling.NonControllingFunction;
import org.mcptt.participating.ParticipatingFunction;
import org.mcptt.policy.standard.StandardPolicy;
import org.mcptt.router.CamelRouter;
import org.mcptt.runtime.Engine;
import org.mcptt.runtime.config.ServerSettings;
import org.mcptt.runtime.service.Services;
import org.mcptt.testkit.CrashableScheduler;
import org.mcptt.testkit.MemoryGrid;
import org.mcptt.testkit.MemoryStore;
import org.mcptt.testkit.StandardFunctions;
import org.mcptt.toolkit.config.Config;
import org.mcptt.warnings.standard.StandardWarnings;

/**
 * One run of the real runtime, routes and functions. All that it has waiting stops when it crashes, and only its disk
 * is left.
 */
final class Server extends CrashableScheduler implements SipTransport, TransportSuccession {
    private static final Router ROUTER = new CamelRouter(Path.of("target/no-routes"), Path.of("target/no-routes"));
    private static final BodyCodec CODEC = new StandardBodyCodec();

    final String domain;
    final int number;
    final MemoryStore disk;
    final MediaNetwork.Relay relay;
    final Engine engine;
    SipListener listener;
    private final Network network;
    private final Set<String> transactions = new HashSet<>();
    private final Map<Role, Procedure<?>> functions = new EnumMap<>(Role.class);
    private MemoryGrid.Link link;

    Server(String domain, int number, MemoryStore disk, Network network) {
        super(network.time);
        this.domain = domain;
        this.number = number;
        this.disk = disk;
        this.network = network;
        relay = network.media.new Relay();
        engine = new Engine(this, settings());
        Services services = engine.services;
        services.transport.add(this, 0);
        services.codec.add(CODEC, 0);
        services.router.add(ROUTER, 0);
        services.policies.add(new StandardPolicy(), 0);
        services.catalogues.add(new StandardWarnings(), 0);
        services.floor.add(new FloorControlServer(), 0);
        services.relay.add(relay, 0);
        Role.ofFunctions().forEach(this::install);
        StandardFunctions.onClassPath().stream()
                .filter(CallType.class::isInstance)
                .forEach(type -> engine.whiteboard.add(type, Map.of("mcptt.never-blocks", true)));
        services.tokens.add((token, now) -> Lookup.found(new McpttId(token)), 0);
        services.directory.add(network.fleet.directoryOf(domain), 0);
        services.store.add(disk, 0);
        if (network.layout == Scene.Layout.CLUSTER) {
            link = network.grid.new Link(this);
            services.cluster.add(link, 0);
        }
    }

    static String addressOf(String domain) {
        return domain.equals(Fleet.HOME) ? "192.0.2.10" : "192.0.2.20";
    }

    private ServerSettings settings() {
        Map<String, Object> keys = new HashMap<>(Map.of(
                "domain",
                domain,
                "sip.listen",
                "udp:" + addressOf(domain) + ":5060",
                "sip.outbound-proxy",
                "sip:192.0.2.9"));
        if (network.layout == Scene.Layout.CLUSTER) {
            keys.putAll(Map.of(
                    "cluster.members",
                    "192.0.2.11,192.0.2.12,192.0.2.13",
                    "cluster.address",
                    "192.0.2.1" + (number + 1),
                    "cluster.secret",
                    "a secret of the test"));
        }
        String other = domain.equals(Fleet.HOME) ? Fleet.AWAY : Fleet.HOME;
        Partner partner = new Partner(
                other,
                SipUri.parse("sip:" + addressOf(other) + ":5060"),
                addressOf(other),
                Arrays.stream(ServiceIdentity.values())
                        .collect(Collectors.toMap(
                                service -> service, service -> SipUri.parse("sip:" + service + '@' + other))),
                Set.of(other),
                Set.of(other),
                true,
                false,
                Duration.ofSeconds(5));
        return ServerSettings.from(
                new Config(keys), own -> network.layout == Scene.Layout.PARTNERS ? List.of(partner) : List.of());
    }

    void install(Role role) {
        functions.put(
                role,
                watched(
                        switch (role) {
                            case PARTICIPATING -> new ParticipatingFunction();
                            case CONTROLLING -> new ControllingFunction();
                            case PRIVATE_CALL -> new PrivateCallFunction();
                            case PROCEDURE -> throw new IllegalArgumentException("no function");
                            case NON_CONTROLLING -> new NonControllingFunction();
                        }));
        engine.whiteboard.add(functions.get(role), Map.of());
    }

    /** The runtime survives a function's fault, and a retry may hide it. It fails the scene all the same. */
    private Procedure<?> watched(Procedure<?> function) {
        return (Procedure<?>) Proxy.newProxyInstance(
                getClass().getClassLoader(), function.getClass().getInterfaces(), (proxy, method, arguments) -> {
                    try {
                        return method.invoke(function, arguments);
                    } catch (InvocationTargetException thrown) {
                        Throwable fault = thrown.getCause();
                        if (!(fault instanceof Refusal || fault instanceof NotYetException)) {
                            network.faults.add(fault);
                        }
                        throw fault;
                    }
                });
    }

    void uninstall(Role role) {
        engine.whiteboard.remove(functions.get(role));
    }

    void crash() {
        alive = false;
        relay.crash();
        if (link != null) {
            link.crash();
        }
    }

    Optional<GroupState> stateOf(String group) {
        return Optional.ofNullable(
                (GroupState) engine.switchboard.states(Role.CONTROLLING).get(group));
    }

    void receive(String transaction, SipRequest request, InetAddress source) {
        transactions.add(transaction);
        if (request.is("INVITE") && listener instanceof ReturnPaths paths && paths.wantsReturnPaths()) {
            InetSocketAddress core = new InetSocketAddress(source, 5064);
            paths.expect(new OpenRequest(transaction, "", "", new Way("UDP", core, core, "")));
        }
        listener.onRequest(transaction, request, source, source.isLoopbackAddress());
    }

    @Override
    public void deliverTo(SipListener taker) {
        listener = taker;
    }

    @Override
    public void send(String transaction, SipRequest request) {
        network.fromServer(this, transaction, request);
    }

    @Override
    public void cancel(String transaction) {
        network.cancel(transaction);
    }

    @Override
    public void respond(String transaction, SipResponse response) {
        if (transactions.contains(transaction)) {
            network.respond(transaction, response);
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
