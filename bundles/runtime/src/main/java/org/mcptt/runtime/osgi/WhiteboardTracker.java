package org.mcptt.runtime.osgi;

import org.jspecify.annotations.Nullable;
import org.mcptt.runtime.service.Whiteboard;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.util.tracker.ServiceTracker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the runtime the services of one kind as they come and go. */
final class WhiteboardTracker extends ServiceTracker<Object, Object> {
    private static final Logger LOG = LoggerFactory.getLogger(WhiteboardTracker.class);

    private final Whiteboard.Kind<?> kind;

    WhiteboardTracker(BundleContext bundles, Whiteboard.Kind<?> kind) {
        super(bundles, kind.type().getName(), null);
        this.kind = kind;
    }

    @Override
    public @Nullable Object addingService(ServiceReference<Object> reference) {
        Object service = super.addingService(reference);
        try {
            if (service != null) {
                kind.add(service, FrameworkUtil.asMap(reference.getProperties()));
            }
        } catch (RuntimeException | LinkageError failure) {
            LOG.error("A {} of {} cannot be used", kind.type().getSimpleName(), reference.getBundle(), failure);
        }
        return service;
    }

    @Override
    public void removedService(ServiceReference<Object> reference, Object service) {
        try {
            kind.remove(service);
        } finally {
            super.removedService(reference, service);
        }
    }
}
