package org.mcptt.transport;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.operations.Tracer;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.api.transport.SipListener;
import org.mcptt.api.transport.SipTransport;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.config.LastGood;
import org.mcptt.toolkit.files.Poller;
import org.mcptt.toolkit.net.ListenPorts;
import org.mcptt.toolkit.settings.Listener;
import org.mcptt.transport.config.Tls;
import org.mcptt.transport.config.TransportSettings;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * The server's own transport. It follows mcptt.server.cfg and the certificates, rebinds only when the listeners change,
 * and waits for a port that is taken.
 */
@Component(
        service = {SipTransport.class, Monitored.class},
        configurationPid = Config.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        immediate = true)
public final class ServerTransport implements SipTransport, TransportSuccession, Monitored {
    private static final Duration EXPIRY_NOTICE = Duration.ofDays(14);

    private final LastGood configuration = new LastGood();
    private final List<Tracer> tracers = new CopyOnWriteArrayList<>();
    private final Tracer tap = Redaction.before(
            (kind, sent, from, to, bytes) -> tracers.forEach(tracer -> tracer.saw(kind, sent, from, to, bytes)));
    private volatile @Nullable JainTransport transport;
    private volatile @Nullable SipListener listener;

    private volatile Map<String, Object> keys = Map.of();
    private @Nullable Poller poller;

    /** The listeners that the settings ask for, and that could not be opened. */
    private List<Listener> awaited = List.of();

    private @Nullable UncheckedIOException lastFailure;

    @Activate
    void start(Map<String, Object> given) {
        configure(given);
        poller = new Poller(
                "mcptt-listeners", () -> List.of(Tls.fingerprint(new Config(keys)), probeAwaitedPorts()), this::reload);
    }

    /**
     * Binds each awaited port briefly, and returns those that are free. Reopening the transport to find out would close
     * the listeners in use.
     */
    private synchronized List<Listener> probeAwaitedPorts() {
        return awaited.stream()
                .filter(entry -> ListenPorts.tryBinding(
                                entry.address(), entry.transport().equals("UDP"))
                        .isEmpty())
                .toList();
    }

    @Modified
    void configure(Map<String, Object> changed) {
        keys = changed;
        reload();
    }

    private synchronized void reload() {
        configuration.apply(keys, config -> use(TransportSettings.from(config)));
    }

    @Deactivate
    void stop() {
        requireNonNull(poller).close();
        close();
    }

    private void use(TransportSettings settings) {
        JainTransport old = transport;
        if (old != null && old.settings().listeners().equals(settings.listeners())) {
            old.use(settings);
            awaited = List.of();
            return;
        }
        if (old != null
                && awaited.equals(missing(settings, old))
                && !probeAwaitedPorts().equals(awaited)) {
            throw requireNonNull(lastFailure);
        }
        close();
        try {
            transport = JainTransport.open(settings, tap, listener);
            if (!awaited.isEmpty()) {
                ListenPorts.announce("the SIP listeners are open");
            }
            awaited = List.of();
        } catch (UncheckedIOException failure) {
            if (!awaited.equals(missing(settings, old))) {
                ListenPorts.announce(failure.getMessage() + "; trying again until it is free");
            }
            awaited = missing(settings, old);
            lastFailure = failure;
            transport = old == null ? null : JainTransport.open(old.settings(), tap, listener);
            throw failure;
        }
    }

    private static List<Listener> missing(TransportSettings wanted, @Nullable JainTransport open) {
        List<Listener> held = open == null ? List.of() : open.settings().listeners();
        return wanted.listeners().stream()
                .filter(entry -> held.stream().noneMatch(entry::sharesPortWith))
                .toList();
    }

    private synchronized void close() {
        current().ifPresent(JainTransport::close);
        transport = null;
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addTracer(Tracer tracer) {
        tracers.add(tracer);
    }

    void removeTracer(Tracer tracer) {
        tracers.remove(tracer);
    }

    private Optional<JainTransport> current() {
        return Optional.ofNullable(transport);
    }

    @Override
    public synchronized void deliverTo(@Nullable SipListener taker) {
        listener = taker;
        current().ifPresent(open -> open.deliverTo(taker));
    }

    @Override
    public void send(String transaction, SipRequest request) {
        current().ifPresent(open -> open.send(transaction, request));
    }

    @Override
    public void cancel(String transaction) {
        current().ifPresent(open -> open.cancel(transaction));
    }

    @Override
    public void respond(String transaction, SipResponse response) {
        current().ifPresent(open -> open.respond(transaction, response));
    }

    @Override
    public List<OpenRequest> leave() {
        return current().map(JainTransport::leave).orElse(List.of());
    }

    @Override
    public void inherit(List<OpenRequest> requests) {
        current().ifPresent(open -> open.inherit(requests));
    }

    @Override
    public Map<String, Long> readings() {
        return Map.of(
                "mcptt_connections_refused_total",
                current().map(open -> open.refusedConnections.sum()).orElse(0L));
    }

    @Override
    public List<String> obstacles() {
        return transport == null && configuration.obstacles().isEmpty()
                ? List.of("no SIP listener is open")
                : configuration.obstacles();
    }

    @Override
    public List<String> complaints() {
        return Stream.concat(
                        configuration.complaints().stream(),
                        current()
                                .flatMap(open -> open.settings().tls())
                                .map(Tls::expires)
                                .filter(Instant.now().plus(EXPIRY_NOTICE)::isAfter)
                                .map(end -> "tls.certificate is valid only until " + end)
                                .stream())
                .toList();
    }
}
