package org.mcptt.runtime.osgi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.runtime.Engine;
import org.mcptt.runtime.config.ServerSettings;
import org.mcptt.runtime.mailbox.SystemScheduler;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.config.LastGood;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.files.Poller;
import org.mcptt.toolkit.files.ServerFolders;
import org.mcptt.toolkit.settings.PartnerFiles;
import org.osgi.annotation.bundle.Capability;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the engine in OSGi. It depends on no service, so no other bundle's update restarts it. */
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
    private final List<WhiteboardTracker> trackers;
    private final PartnerFiles partnerFiles =
            new PartnerFiles(ServerFolders.documentFolder().resolveSibling("."), Optional.of(LastGoodCopies.folder()));
    private final InstalledProcedures installed;
    private final Poller poller;
    private final List<ServiceRegistration<?>> registrations;
    private final SynchronousBundleListener shutdown = this::drainIfStopping;
    private Map<String, Object> keys;
    private volatile List<String> partnerProblems = List.of();

    @Activate
    public RuntimeComponent(BundleContext bundles, Map<String, Object> keys) {
        this.keys = keys;
        engine = new Engine(scheduler, firstSettings(keys));
        installed = new InstalledProcedures(bundles);
        installed.open();
        engine.services.procedures.expect(installed::has);
        configure(keys);
        poller = new Poller(
                "mcptt-partners",
                List.of(ServerFolders.documentFolder().resolveSibling(".")),
                partnerFiles::fingerprint,
                this::reload,
                partnerFiles.copies());
        bundles.addBundleListener(shutdown);
        trackers = engine.whiteboard.kinds().stream()
                .map(kind -> new WhiteboardTracker(bundles, kind))
                .toList();
        trackers.forEach(WhiteboardTracker::open);
        // These are registered by hand, since their users provide services that this component tracks.
        registrations = List.of(
                bundles.registerService(
                        Monitored.class, this, FrameworkUtil.asDictionary(Map.of("mcptt.part", "runtime"))),
                bundles.registerService(Switchboard.class, engine.switchboard, null));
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
            engine.shutDown().join();
        }
    }

    @Modified
    synchronized void configure(Map<String, Object> changed) {
        keys = changed;
        reload();
    }

    /**
     * Partners are read from their files here, and not awaited from Config Admin, so that the first review knows them
     * all.
     */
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
        installed.close();
        scheduler.close();
        trackers.forEach(WhiteboardTracker::close);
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
