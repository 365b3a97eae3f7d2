package org.mcptt.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.store.Store;
import org.mcptt.api.token.TokenVerifier;
import org.mcptt.api.transport.SipTransport;
import org.mcptt.bodies.StandardBodyCodec;
import org.mcptt.controlling.ControllingFunction;
import org.mcptt.controlling.PrivateCallFunction;
import org.mcptt.directory.DocumentDirectory;
import org.mcptt.floor.FloorControlServer;
import org.mcptt.noncontrolling.NonControllingFunction;
import org.mcptt.participating.ParticipatingFunction;
import org.mcptt.policy.standard.StandardPolicy;
import org.mcptt.router.CamelRouter;
import org.mcptt.runtime.Engine;
import org.mcptt.runtime.Scheduler;
import org.mcptt.runtime.ServerSettings;
import org.mcptt.runtime.Services;
import org.mcptt.shortdata.Declarations;
import org.mcptt.shortdata.ShortDataProcedure;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.warnings.standard.StandardWarnings;

/**
 * The real runtime, routes, functions, floor, policy, warnings, codec and directory, on virtual time and without
 * sockets. After each test, every phone hangs up, and nothing may be left.
 */
abstract class Rig {
    static final CamelRouter ROUTER = new CamelRouter(Path.of("target/no-routes"), Path.of("target/no-routes"));
    private static final StandardBodyCodec CODEC = new StandardBodyCodec();

    static {
        ROUTER.addFragment(new Declarations());
        Declarations.BODY_TYPES.forEach(CODEC::declare);
    }

    final ShortDataProcedure shortData = new ShortDataProcedure();

    /** The procedures that each server has when it starts. */
    final List<Procedure<?>> procedures = new ArrayList<>(List.of(shortData));

    final VirtualTime time = new VirtualTime();
    final FakeWire wire = new FakeWire(time);
    final FakeRelay relay = new FakeRelay();
    final MemoryStore store = new MemoryStore();
    TokenVerifier tokens = (token, now) ->
            token.startsWith("good-") ? Lookup.found(new McpttId(Texts.id(token.substring(5)))) : Lookup.missing();
    final Policy policy = new StandardPolicy();
    final ControllingFunction controlling = new ControllingFunction();
    final NonControllingFunction nonControlling = new NonControllingFunction();
    final ParticipatingFunction participating = new ParticipatingFunction();
    Engine engine;
    Site site;
    DocumentDirectory directory;
    Members members;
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

    boolean isClustered() {
        return false;
    }

    DocumentDirectory newDirectory() {
        directory = new DocumentDirectory(site.folder, Optional.empty());
        directories.add(directory);
        return directory;
    }

    void startEngine() {
        engine = newEngine(time, Map.of(), wire, relay, directory, store);
        time.settle();
    }

    Stream<Engine> engines() {
        return isClustered() ? members.up().map(member -> member.engine) : Stream.of(engine);
    }

    Stream<MemoryStore> stores() {
        return isClustered() ? members.all.stream().map(member -> member.disk) : Stream.of(store);
    }

    /** Of all the servers together. */
    long reading(String series) {
        return engines()
                .mapToLong(each -> each.readings().get("mcptt_" + series))
                .sum();
    }

    private ServerSettings settingsWith(Map<String, String> more) {
        Map<String, Object> all = new HashMap<>(keys);
        all.putAll(more);
        return ServerSettings.from(new Config(all));
    }

    Engine newEngine(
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
        services.function(Role.PARTICIPATING).add(participating, 0);
        services.function(Role.CONTROLLING).add(controlling, 0);
        services.function(Role.PRIVATE_CALL).add(new PrivateCallFunction(), 0);
        services.function(Role.NON_CONTROLLING).add(nonControlling, 0);
        procedures.forEach(procedure -> made.procedures.add(procedure, 0));
        services.tokens.add((token, now) -> tokens.verify(token, now), 0);
        services.directory.add(documents, 0);
        services.store.add(disk, 0);
        return made;
    }

    /** Nothing is left but the store and the files. */
    void crashAndRestartAfter(double downSeconds) {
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

    void install(Procedure<?> procedure) {
        procedures.add(procedure);
        engines().forEach(each -> each.procedures.add(procedure, 0));
        time.settle();
    }

    void uninstall(Procedure<?> procedure) {
        procedures.remove(procedure);
        engines().forEach(each -> each.procedures.remove(procedure));
        time.settle();
    }

    void configure(String key, String value) {
        keys.put(key, value);
        engines().forEach(each -> each.use(settingsWith(ownKeys.get(each))));
        time.settle();
    }

    void usePartners(List<Partner> partners) {
        engine.use(ServerSettings.from(new Config(keys), domain -> partners));
        time.settle();
    }

    /** Only loopback is the trusted core. */
    Exchange sendFrom(String address, SipRequest request) {
        InetAddress source = Addresses.required(address);
        Exchange exchange = wire.expect(request);
        wire.listener.onRequest(exchange.transaction(), request, source, source.isLoopbackAddress());
        time.settle();
        return exchange;
    }

    /** A radio that the server has not been told of. */
    Phone phone(String name) {
        return wire.phones.computeIfAbsent(name, absent -> new Phone(this, name));
    }

    /** A user with a profile and a row in bindings.csv. */
    Phone user(String name, String... implicitAffiliations) {
        site.profile(name, 4, 8, "", implicitAffiliations);
        site.bind(name, name, "auto");
        return phone(name);
    }

    /** A user who may do all that concerns private calls, but for the actions given. */
    Phone privateCaller(String name, String... denied) {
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
    Phone subscriber(String name, String... implicitAffiliations) {
        site.profile(name, 4, 8, "", implicitAffiliations);
        return phone(name);
    }

    Exchange send(SipRequest request) {
        Exchange exchange = wire.submit(request);
        time.settle();
        return exchange;
    }

    void seconds(double seconds) {
        time.advance(Duration.ofMillis(Math.round(seconds * 1000)));
    }

    int nextNumber() {
        number += 4;
        return number;
    }
}
