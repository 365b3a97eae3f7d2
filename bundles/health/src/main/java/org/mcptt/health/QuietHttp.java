package org.mcptt.health;

import org.osgi.annotation.bundle.Header;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;

/** Felix's HTTP service listens on every address until its configuration arrives, unless it is told first to wait. */
@Header(name = Constants.BUNDLE_ACTIVATOR, value = "${@class}")
public final class QuietHttp implements BundleActivator {
    private static final String WAIT = "org.apache.felix.http.require.config";

    @Override
    public void start(BundleContext context) {
        if (context.getProperty(WAIT) == null) {
            System.setProperty(WAIT, "true");
        }
    }

    /** The HTTP service may outlive this bundle, so the setting stays. */
    @Override
    public void stop(BundleContext context) {}
}
