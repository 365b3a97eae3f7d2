package org.mcptt.runtime.osgi;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.Syntax;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.util.tracker.BundleTracker;

/**
 * Knows which procedures have a bundle installed, whether or not it is running. A bundle lists them in its header
 * {@code MCPTT-Procedures}. Without that header, a bundle named {@code mcptt.<name>} has the procedure of that name.
 */
final class InstalledProcedures extends BundleTracker<List<String>> {
    private static final String PREFIX = "mcptt.";

    private final List<String> names = new CopyOnWriteArrayList<>();

    InstalledProcedures(BundleContext bundles) {
        super(bundles, ~Bundle.UNINSTALLED, null);
    }

    boolean has(String procedure) {
        return names.contains(procedure);
    }

    @Override
    public List<String> addingBundle(Bundle bundle, @Nullable BundleEvent event) {
        String listed = bundle.getHeaders("").get("MCPTT-Procedures");
        String name = String.valueOf(bundle.getSymbolicName());
        List<String> own = listed != null
                ? Syntax.split(listed, ',')
                : name.startsWith(PREFIX) ? List.of(name.substring(PREFIX.length())) : List.of();
        names.addAll(own);
        return own;
    }

    @Override
    public void removedBundle(Bundle bundle, @Nullable BundleEvent event, List<String> own) {
        own.forEach(names::remove);
    }
}
