package org.mcptt.runtime;

import static org.mcptt.runtime.Extensions.ranking;
import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.floor.FloorControl;
import org.mcptt.api.function.McpttFunction;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.api.policy.Policy;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.RightsPolicy;
import org.mcptt.api.procedure.Wording;
import org.mcptt.api.routing.Role;
import org.mcptt.api.routing.Router;
import org.mcptt.api.store.Store;
import org.mcptt.api.token.TokenVerifier;
import org.mcptt.api.transport.SipTransport;
import org.mcptt.api.warning.WarningCatalogue;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.config.LastGood;
import org.mcptt.toolkit.config.PartnerFiles;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.files.Poller;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.util.tracker.BundleTracker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the engine in OSGi. Every reference is optional and dynamic, so no other bundle's update restarts it. */
@Capability(namespace = "osgi.service", attribute = "objectClass:List<String>=org.mcptt.api.operations.Switchboard")
@Component(
        configurationPid = Config.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        immediate = true,
        service = {})
public final class RuntimeComponent implements Monitored {
    private static final Logger LOG = LoggerFactory.getLogger(RuntimeComponent.class);

    private final SystemScheduler scheduler = new SystemScheduler();
    private final LastGood configuration = new LastGood();
    private final Engine engine;
    private final Services services;
    private final PartnerFiles partnerFiles =
            new PartnerFiles(Config.documentFolder().resolveSibling("."), Optional.of(LastGoodCopies.folder()));
    private final BundleTracker<String> tracker;
    private final Poller poller;
    private final List<ServiceRegistration<?>> registrations;
    private final SynchronousBundleListener shutdown = this::drainIfStopping;
    private Map<String, Object> keys;
    private volatile List<String> partnerProblems = List.of();

    /** The constructor takes the settings, since services are bound, and start work, before an activate method runs. */
    @Activate
    public RuntimeComponent(BundleContext bundles, Map<String, Object> keys) {
        this.keys = keys;
        engine = new Engine(scheduler, firstSettings(keys));
        services = engine.services;
        Set<String> present = ConcurrentHashMap.newKeySet();
        tracker = new BundleTracker<>(bundles, ~Bundle.UNINSTALLED, null) {
            @Override
            public String addingBundle(Bundle bundle, @Nullable BundleEvent event) {
                String name = String.valueOf(bundle.getSymbolicName());
                present.add(name);
                return name;
            }

            @Override
            public void removedBundle(Bundle bundle, @Nullable BundleEvent event, String name) {
                present.remove(name);
            }
        };
        tracker.open();
        engine.expect(role -> present.contains(bundleOf(role)));
        configure(keys);
        poller = new Poller("mcptt-partners", partnerFiles::fingerprint, this::reload, partnerFiles.copies());
        bundles.addBundleListener(shutdown);
        // These are registered by hand, since their users provide services that this component refers to.
        registrations = List.of(
                bundles.registerService(
                        Monitored.class, this, FrameworkUtil.asDictionary(Map.of("mcptt.part", "runtime"))),
                bundles.registerService(Switchboard.class, new EngineSwitchboard(engine), null));
    }

    /** Whether it is in a cluster is decided here for good. A fault in the keys is reported when they are applied. */
    private static ServerSettings firstSettings(Map<String, Object> keys) {
        try {
            return ServerSettings.from(new Config(keys));
        } catch (IllegalArgumentException wrong) {
            return ServerSettings.from(new Config(Map.of()));
        }
    }

    /** The framework says that it is stopping before it stops any bundle, and waits for this to return. */
    private void drainIfStopping(BundleEvent event) {
        if (event.getType() == BundleEvent.STOPPING && event.getBundle().getBundleId() == Constants.SYSTEM_BUNDLE_ID) {
            Drain.Times times = engine.settings().drainTimes();
            engine.drain
                    .begin(times)
                    .thenCompose(emptied -> engine.node()
                            .map(node -> node.leave().handle((left, failure) -> true))
                            .orElse(CompletableFuture.completedFuture(true)))
                    .completeOnTimeout(
                            false,
                            times.ordinary()
                                    .plus(times.urgent())
                                    .plus(Drain.HANDOVER_TIME)
                                    .toSeconds(),
                            TimeUnit.SECONDS)
                    .join();
        }
    }

    private static String bundleOf(Role role) {
        return switch (role) {
            case PARTICIPATING -> "mcptt.participating";
            case CONTROLLING, PRIVATE_CALL -> "mcptt.controlling";
            case NON_CONTROLLING -> "mcptt.non-controlling";
            case PROCEDURE -> throw new IllegalArgumentException("a procedure may be in any bundle");
        };
    }

    @Modified
    synchronized void configure(Map<String, Object> changed) {
        keys = changed;
        reload();
    }

    /** Partners are read from their files here, and not awaited from Config Admin, so that the first review knows them all. */
    private synchronized void reload() {
        configuration.apply(
                keys,
                config -> engine.use(ServerSettings.from(config, domain -> {
                    PartnerFiles.Loaded loaded = partnerFiles.load(domain);
                    List<String> problems = Stream.concat(loaded.problems().stream(), loaded.warnings().stream())
                            .toList();
                    problems.stream()
                            .filter(problem -> !partnerProblems.contains(problem))
                            .forEach(problem -> LOG.error("{}", problem));
                    partnerProblems = problems;
                    return loaded.partners();
                })));
    }

    @Deactivate
    void stop(BundleContext bundles) {
        registrations.forEach(ServiceRegistration::unregister);
        bundles.removeBundleListener(shutdown);
        poller.close();
        tracker.close();
        scheduler.close();
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addTransport(SipTransport service, Map<String, Object> properties) {
        services.transport.add(service, ranking(properties));
    }

    void removeTransport(SipTransport service) {
        services.transport.remove(service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addCodec(BodyCodec service, Map<String, Object> properties) {
        services.codec.add(service, ranking(properties));
    }

    void removeCodec(BodyCodec service) {
        services.codec.remove(service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addRouter(Router service, Map<String, Object> properties) {
        services.router.add(service, ranking(properties));
    }

    void removeRouter(Router service) {
        services.router.remove(service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addDirectory(Directory service, Map<String, Object> properties) {
        services.directory.add(service, ranking(properties));
    }

    void removeDirectory(Directory service) {
        services.directory.remove(service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addPolicy(Policy service, Map<String, Object> properties) {
        engine.extensions.addPolicy(service, properties);
    }

    void removePolicy(Policy service) {
        engine.extensions.remove(services.policies, service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addCatalogue(WarningCatalogue service, Map<String, Object> properties) {
        engine.extensions.addCatalogue(service, properties);
    }

    void removeCatalogue(WarningCatalogue service) {
        engine.extensions.remove(services.catalogues, service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addFloor(FloorControl service, Map<String, Object> properties) {
        services.floor.add(service, ranking(properties));
    }

    void removeFloor(FloorControl service) {
        services.floor.remove(service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addRelay(MediaRelay service, Map<String, Object> properties) {
        services.relay.add(service, ranking(properties));
    }

    void removeRelay(MediaRelay service) {
        services.relay.remove(service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addStore(Store service, Map<String, Object> properties) {
        services.store.add(service, ranking(properties));
    }

    void removeStore(Store service) {
        services.store.remove(service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addCluster(Cluster service) {
        services.cluster.add(service, 0);
    }

    void removeCluster(Cluster service) {
        services.cluster.remove(service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addTokens(TokenVerifier service, Map<String, Object> properties) {
        services.tokens.add(service, ranking(properties));
    }

    void removeTokens(TokenVerifier service) {
        services.tokens.remove(service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addFunction(McpttFunction<?> service, Map<String, Object> properties) {
        services.function(service.role()).add(service, ranking(properties));
    }

    void removeFunction(McpttFunction<?> service) {
        services.function(service.role()).remove(service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addProcedure(Procedure<?> service, Map<String, Object> properties) {
        engine.procedures.add(service, ranking(properties));
    }

    void removeProcedure(Procedure<?> service) {
        engine.procedures.remove(service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addRightsPolicy(RightsPolicy service, Map<String, Object> properties) {
        engine.extensions.addRightsPolicy(service, properties);
    }

    void removeRightsPolicy(RightsPolicy service) {
        engine.extensions.remove(services.rightsPolicies, service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addWording(Wording service, Map<String, Object> properties) {
        engine.extensions.addWording(service, properties);
    }

    void removeWording(Wording service) {
        engine.extensions.remove(services.wordings, service);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addObserver(Observer observer) {
        engine.witnesses.all.add(observer);
    }

    void removeObserver(Observer observer) {
        engine.witnesses.all.remove(observer);
    }

    @Override
    public List<String> obstacles() {
        return Stream.concat(configuration.obstacles().stream(), engine.obstacles().stream())
                .toList();
    }

    @Override
    public List<String> complaints() {
        return Stream.of(
                        configuration.complaints(),
                        partnerProblems,
                        partnerFiles.copies().complaints(),
                        engine.complaints())
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public Map<String, Long> readings() {
        return engine.readings();
    }
}
