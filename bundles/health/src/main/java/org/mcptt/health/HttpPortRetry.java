package org.mcptt.health;

import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.net.ListenPorts;
import org.mcptt.toolkit.threads.Daemons;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Felix's HTTP service tries to bind its port only once. This component reports a failure, and restarts the service
 * once the port is free.
 */
@Component(configurationPid = "org.apache.felix.http", configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class HttpPortRetry {
    private static final Logger LOG = LoggerFactory.getLogger(HttpPortRetry.class);

    /** The HTTP service binds its port a moment before it announces that, so a failure is not reported at once. */
    private static final int SECONDS_UNTIL_REPORT = 3;

    /**
     * Periodic restarts cover a port that became free before the first check, and a service that cannot start for
     * another reason.
     */
    private static final int SECONDS_BETWEEN_RESTARTS = 20;

    private final BundleContext framework;
    private final Config settings;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(Daemons.named("mcptt-http-port"));
    private int secondsDown;
    private boolean seenTaken;
    private boolean reported;

    @Activate
    @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures.
    public HttpPortRetry(BundleContext framework, Map<String, Object> keys) {
        this.framework = framework;
        settings = new Config(keys);
        timer.scheduleWithFixedDelay(this::restartIfDown, 1, 1, TimeUnit.SECONDS);
    }

    @Deactivate
    void stop() {
        timer.shutdown();
    }

    private void restartIfDown() {
        try {
            Optional<Bundle> service = Stream.of(framework.getBundles())
                    .filter(bundle ->
                            String.valueOf(bundle.getSymbolicName()).startsWith("org.apache.felix.http.jetty"))
                    .filter(bundle -> bundle.getState() == Bundle.ACTIVE)
                    .findFirst();
            if (service.isEmpty() || !settings.flag("org.apache.felix.http.enable", true)) {
                return;
            }
            if (!isListening(service.get())) {
                restartIfFree(service.get());
                return;
            }
            if (reported) {
                ListenPorts.announce("the HTTP listener is open");
            }
            secondsDown = 0;
            seenTaken = false;
            reported = false;
        } catch (BundleException | RuntimeException failure) {
            LOG.warn("The HTTP service could not be started again: {}", failure.toString());
        }
    }

    private static boolean isListening(Bundle service) {
        return Stream.<ServiceReference<?>[]>ofNullable(service.getRegisteredServices())
                .flatMap(Arrays::stream)
                .anyMatch(offered ->
                        offered.getProperty("osgi.http.endpoint") instanceof String[] urls && urls.length > 0);
    }

    private void restartIfFree(Bundle service) throws BundleException {
        if (++secondsDown < SECONDS_UNTIL_REPORT) {
            return;
        }
        String host = settings.get("org.apache.felix.http.host", "0.0.0.0", text -> text);
        int port = settings.number("org.osgi.service.http.port", 8080, 0, 65_535);
        Optional<String> obstacle = ListenPorts.tryBinding(new InetSocketAddress(host, port), false);
        if (obstacle.isPresent()) {
            if (!reported) {
                String news = "the HTTP listener " + host + ':' + port + " cannot be opened: " + obstacle.get()
                        + "; trying again until it is free";
                LOG.error("{}", news);
                ListenPorts.announce(news);
            }
            reported = true;
            seenTaken = true;
        } else if (seenTaken || secondsDown >= SECONDS_BETWEEN_RESTARTS) {
            secondsDown = 0;
            seenTaken = false;
            service.stop(Bundle.STOP_TRANSIENT);
            service.start(Bundle.START_TRANSIENT);
        }
    }
}
