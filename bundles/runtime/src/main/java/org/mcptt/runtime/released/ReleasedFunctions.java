package org.mcptt.runtime.released;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.mcptt.api.function.McpttFunction;
import org.mcptt.api.procedure.Procedure;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * Registers a procedure for each {@link McpttFunction} service, with the same ranking, for as long as that service is
 * there.
 */
@Component(
        immediate = true,
        service = {})
public final class ReleasedFunctions {
    private final BundleContext bundle;
    private final Map<McpttFunction<?>, ServiceRegistration<?>> registrations = new ConcurrentHashMap<>();

    @Activate
    public ReleasedFunctions(BundleContext bundle) {
        this.bundle = bundle;
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addFunction(McpttFunction<?> function, Map<String, Object> properties) {
        Object ranking = properties.getOrDefault(Constants.SERVICE_RANKING, 0);
        registrations.put(
                function,
                bundle.registerService(
                        Procedure.class.getName(),
                        new FunctionAdapter<>(function),
                        FrameworkUtil.asDictionary(Map.of(Constants.SERVICE_RANKING, ranking))));
    }

    void removeFunction(McpttFunction<?> function) {
        Optional.ofNullable(registrations.remove(function)).ifPresent(ServiceRegistration::unregister);
    }
}
