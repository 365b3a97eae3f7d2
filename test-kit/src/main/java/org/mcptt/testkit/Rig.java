package org.mcptt.testkit;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.function.Partner;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.api.policy.Policy;
import org.mcptt.api.procedure.BodyType;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.RouteFragment;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.store.Store;
import org.mcptt.api.token.TokenVerifier;
import org.mcptt.api.transport.SipTransport;
import org.mcptt.bodies.StandardBodyCodec;
import org.mcptt.directory.DocumentDirectory;
import org.mcptt.floor.FloorControlServer;
import org.mcptt.policy.standard.StandardPolicy;
import org.mcptt.router.CamelRouter;
import org.mcptt.runtime.Engine;
import org.mcptt.runtime.config.ServerSettings;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.service.Services;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.warnings.standard.StandardWarnings;

/**
 * The real runtime, routes, floor control, policy, warnings, codec and directory, on virtual time and without sockets. The
 * function bundles that are on the class path are installed. After each test, every phone hangs up, and no dialog, timer or
 * media leg may be left.
 */
public abstract class Rig {
    private static final CamelRouter ROUTER = new CamelRouter(Path.of("target/no-routes"), Path.of("target/no-routes"));
    private static final StandardBodyCodec CODEC = new StandardBodyCodec();

    /** What each server has when it starts, besides its runtime and the standard policy, warnings and floor control. */
    private final List<Object> installed = new ArrayList<>(StandardFunctions.onClassPath());

    public final VirtualTime time = new VirtualTime();
    public final FakeWire wire = new FakeWire(time);
    public final FakeRelay relay = new FakeRelay();
    public final MemoryStore store = new MemoryStore();
    public TokenVerifier tokens = (token, now) ->
            token.startsWith("good-") ? Lookup.found(new McpttId(Texts.id(token.substring(5)))) : Lookup.missing();
    public final Policy policy = new StandardPolicy();

    @SuppressWarnings("NullAway.Init") // It is set before each test of a single server.
    public Engine engine;

    public Site site;

    @SuppressWarnings("NullAway.Init") // It is set before each test.
    public DocumentDirectory directory;

    @SuppressWarnings("NullAway.Init") // It is set before each test of a cluster.
    public Members members;

    private final List<DocumentDirectory> directories = new ArrayList<>();
    private final Map<Engine, Map<String, String>> ownKeys = new HashMap<>();

    private final Map<String, Object> keys =
            new HashMap<>(Map.of("sip.outbound-proxy", "sip:192.0.2.9", "location.keep-seconds", "30"));
    private int number = 40_000;

    @BeforeEach
    void startServer(@TempDir Path folder) {
        site = new Site(folder, () -> {
            directories.forEach(DocumentDirectory::reload);
            time.settle();
        });
        if (isClustered()) {
            members = new Members(this);
            seconds(3);
        } else {
            newDirectory();
            startEngine();
        }
    }

    protected boolean isClustered() {
        return false;
    }

    public DocumentDirectory newDirectory() {
        directory = new DocumentDirectory(site.folder, Optional.empty());
        directories.add(directory);
        return directory;
    }

    public void startEngine() {
        engine = newEngine(time, Map.of(), wire, relay, directory, store);
        time.settle();
    }

    public Stream<Engine> engines() {
        return isClustered() ? members.up().map(member -> member.engine) : Stream.of(engine);
    }

    public Stream<MemoryStore> stores() {
        return isClustered() ? members.all.stream().map(member -> member.disk) : Stream.of(store);
    }

    /** Of all the servers together. */
    public long reading(String series) {
        return engines()
                .mapToLong(each -> requireNonNull(each.readings().get("mcptt_" + series)))
                .sum();
    }

    private ServerSettings settingsWith(Map<String, String> more) {
        Map<String, Object> all = new HashMap<>(keys);
        all.putAll(more);
        return ServerSettings.from(new Config(all));
    }

    public Engine newEngine(
            Scheduler scheduler,
            Map<String, String> moreKeys,
            SipTransport transport,
            MediaRelay media,
            Directory documents,
            Store disk) {
        Engine made = new Engine(scheduler, settingsWith(moreKeys));
        ownKeys.put(made, moreKeys);
        Services services = made.services;
        services.transport.add(transport, 0);
        services.codec.add(CODEC, 0);
        services.router.add(ROUTER, 0);
        services.policies.add(policy, 0);
        services.catalogues.add(new StandardWarnings(), 0);
        services.floor.add(new FloorControlServer(), 0);
        services.relay.add(media, 0);
        Set<String> functions =
                installed.stream().flatMap(service -> nameOf(service).stream()).collect(Collectors.toSet());
        services.procedures.expect(functions::contains);
        installed.forEach(service -> register(service, made));
        services.tokens.add((token, now) -> tokens.verify(token, now), 0);
        services.directory.add(documents, 0);
        services.store.add(disk, 0);
        return made;
    }

    /** Nothing is left but the store and the files. */
    public void crashAndRestartAfter(double downSeconds) {
        if (isClustered()) {
            members.all.forEach(Members.Member::crash);
            members.grid.forgetAll();
            seconds(downSeconds - 1);
            List.copyOf(members.all).forEach(members::restart);
            seconds(1);
            return;
        }
        time.forget();
        relay.open.clear();
        relay.peers.clear();
        seconds(downSeconds);
        startEngine();
    }

    @AfterEach
    void nothingIsLeft() {
        wire.phones.values().forEach(Phone::hangUpAll);
        // Only what waits for a peer that a test kept silent may take this long.
        seconds(33);
        Schemas.check(wire.fromServer);
        assertThat(relay.isEmpty()).as("no media leg is left").isTrue();
        engines()
                .forEach(each -> assertThat(each.readings())
                        .containsEntry("mcptt_dialogs", 0L)
                        .containsEntry("mcptt_timers", 0L)
                        .containsEntry("mcptt_busy_mailboxes", 0L));
    }

    /**
     * Registers a procedure, route fragment, body type, call type or policy, as its bundle would. It outlives a
     * restart.
     */
    public void install(Object service) {
        installed.add(service);
        engines().forEach(each -> register(service, each));
        time.settle();
    }

    /**
     * Routes and body types are shared by all tests, since they are slow to load, and they stay once they are
     * installed.
     */
    private static void register(Object service, Engine server) {
        if (service instanceof RouteFragment fragment) {
            ROUTER.addFragment(fragment);
        }
        if (service instanceof BodyType<?> type) {
            CODEC.declare(type);
        }
        server.whiteboard.add(service, Map.of("mcptt.never-blocks", true));
    }

    private static Optional<String> nameOf(Object service) {
        return service instanceof Procedure<?> procedure
                ? Optional.of(procedure.definition().name())
                : Optional.empty();
    }

    /** The installed procedure of this name. */
    public Object procedure(String name) {
        return installed.stream()
                .filter(service -> nameOf(service).equals(Optional.of(name)))
                .findFirst()
                .orElseThrow();
    }

    public void uninstall(Object service) {
        installed.remove(service);
        engines().forEach(each -> each.whiteboard.remove(service));
        time.settle();
    }

    public void configure(String key, String value) {
        keys.put(key, value);
        engines().forEach(each -> each.use(settingsWith(requireNonNull(ownKeys.get(each)))));
        time.settle();
    }

    public void usePartners(List<Partner> partners) {
        engine.use(ServerSettings.from(new Config(keys), domain -> partners));
        time.settle();
    }

    /** Only loopback is the trusted core. */
    public Exchange sendFrom(String address, SipRequest request) {
        InetAddress source = Addresses.required(address);
        Exchange exchange = wire.expect(request);
        wire.listener.onRequest(exchange.transaction(), request, source, source.isLoopbackAddress());
        time.settle();
        return exchange;
    }

    /** A radio that the server has not been told of. */
    public Phone phone(String name) {
        return wire.phones.computeIfAbsent(name, absent -> new Phone(this, name));
    }

    /** A user with a profile and a row in bindings.csv. */
    public Phone user(String name, String... implicitAffiliations) {
        site.profile(name, 4, 8, "", implicitAffiliations);
        site.bind(name, name, "auto");
        return phone(name);
    }

    /** A user who may do all that concerns private calls, but for the actions given. */
    public Phone privateCaller(String name, String... denied) {
        site.profile(
                name,
                4,
                8,
                Site.actionsBut(
                        List.of(
                                "allow-private-call",
                                "allow-private-call-to-any-user",
                                "allow-private-call-participation",
                                "allow-automatic-commencement",
                                "allow-manual-commencement",
                                "allow-force-auto-answer"),
                        denied));
        site.bind(name, name, "auto");
        return phone(name);
    }

    /** A user with a profile, who must sign in. */
    public Phone subscriber(String name, String... implicitAffiliations) {
        site.profile(name, 4, 8, "", implicitAffiliations);
        return phone(name);
    }

    public Exchange send(SipRequest request) {
        Exchange exchange = wire.submit(request);
        time.settle();
        return exchange;
    }

    public void seconds(double seconds) {
        time.advance(Duration.ofMillis(Math.round(seconds * 1000)));
    }

    public int nextNumber() {
        number += 4;
        return number;
    }
}
