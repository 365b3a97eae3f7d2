package org.mcptt.operations;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.operations.ConsoleView;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.MetricFamilies;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.operations.RouteIndex;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.api.operations.Tracer;
import org.mcptt.operations.source.Sources;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.threads.GuardedPart;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Runs the control room in OSGi. It keeps its trace while the router or the directory is replaced. */
@Capability(namespace = "osgi.service", attribute = "objectClass:List<String>=org.mcptt.api.operations.ControlRoom")
@Component(
        configurationPid = Config.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        immediate = true,
        service = {})
public final class OperationsComponent {
    private final List<Monitored> parts = new CopyOnWriteArrayList<>();
    private final List<Directory> directories = new CopyOnWriteArrayList<>();
    private final List<RouteIndex> routers = new CopyOnWriteArrayList<>();
    private final ControlRoomService service;
    private final ServiceRegistration<?> registration;

    @Activate
    public OperationsComponent(BundleContext bundles, @Reference Switchboard switchboard, Map<String, Object> keys) {
        service = new ControlRoomService(
                new Sources(
                        switchboard,
                        () -> directories.stream().findFirst(),
                        () -> routers.stream().findFirst(),
                        parts),
                keys);
        registration = bundles.registerService(
                Stream.of(ControlRoom.class, Observer.class, Tracer.class, MetricFamilies.class, Monitored.class)
                        .map(Class::getName)
                        .toArray(String[]::new),
                service,
                null);
    }

    @Modified
    void configure(Map<String, Object> keys) {
        service.configure(keys);
    }

    @Deactivate
    void stop() {
        registration.unregister();
        service.close();
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addPart(Monitored part) {
        parts.add(GuardedPart.of(part));
    }

    void removePart(Monitored part) {
        parts.removeIf(asked -> GuardedPart.standsFor(asked, part));
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addDirectory(Directory directory) {
        directories.add(directory);
    }

    void removeDirectory(Directory directory) {
        directories.remove(directory);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addRouter(RouteIndex router) {
        routers.add(router);
    }

    void removeRouter(RouteIndex router) {
        routers.remove(router);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addView(ConsoleView view) {
        service.addView(view);
    }

    void removeView(ConsoleView view) {
        service.removeView(view);
    }
}
