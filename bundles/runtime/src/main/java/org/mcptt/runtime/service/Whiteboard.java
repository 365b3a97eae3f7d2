package org.mcptt.runtime.service;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.cluster.Cluster;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.floor.FloorControl;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.policy.Policy;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.RightsPolicy;
import org.mcptt.api.procedure.Wording;
import org.mcptt.api.routing.Router;
import org.mcptt.api.store.Store;
import org.mcptt.api.token.TokenVerifier;
import org.mcptt.api.transport.SipTransport;
import org.mcptt.api.warning.WarningCatalogue;

/**
 * Every kind of service that another bundle may register for the runtime, and what is done with one as it comes and
 * goes.
 */
public final class Whiteboard {
    /** One kind of service. A service is added with its OSGi properties. */
    public record Kind<T>(Class<T> type, BiConsumer<T, Map<String, Object>> added, Consumer<T> removed) {
        public void add(Object service, Map<String, Object> properties) {
            added.accept(type.cast(service), properties);
        }

        public void remove(Object service) {
            removed.accept(type.cast(service));
        }
    }

    private final List<Kind<?>> kinds;

    public Whiteboard(Services services, Extensions extensions) {
        kinds = List.of(
                plain(SipTransport.class, services.transport),
                plain(BodyCodec.class, services.codec),
                plain(Router.class, services.router),
                new Kind<>(Policy.class, extensions::addPolicy, gone -> extensions.remove(services.policies, gone)),
                new Kind<>(
                        WarningCatalogue.class,
                        extensions::addCatalogue,
                        gone -> extensions.remove(services.catalogues, gone)),
                new Kind<>(
                        RightsPolicy.class,
                        extensions::addRightsPolicy,
                        gone -> extensions.remove(services.rightsPolicies, gone)),
                new Kind<>(Wording.class, extensions::addWording, gone -> extensions.remove(services.wordings, gone)),
                plain(FloorControl.class, services.floor),
                plain(MediaRelay.class, services.relay),
                plain(TokenVerifier.class, services.tokens),
                new Kind<>(
                        CallType.class, extensions::addCallType, gone -> extensions.remove(services.callTypes, gone)),
                new Kind<>(Procedure.class, services.procedures::add, services.procedures::remove),
                new Kind<>(
                        Observer.class,
                        (observer, properties) -> services.observers.all.add(observer),
                        services.observers.all::remove),
                plain(Directory.class, services.directory),
                plain(Store.class, services.store),
                plain(Cluster.class, services.cluster));
    }

    private static <T> Kind<T> plain(Class<T> type, Slot<T> slot) {
        return new Kind<>(
                type, (service, properties) -> slot.add(service, Extensions.ranking(properties)), slot::remove);
    }

    public List<Kind<?>> kinds() {
        return kinds;
    }

    /** Outside OSGi: adds an object as each kind of service that it is. */
    public void add(Object service, Map<String, Object> properties) {
        kinds.stream().filter(kind -> kind.type().isInstance(service)).forEach(kind -> kind.add(service, properties));
    }

    public void remove(Object service) {
        kinds.stream().filter(kind -> kind.type().isInstance(service)).forEach(kind -> kind.remove(service));
    }
}
