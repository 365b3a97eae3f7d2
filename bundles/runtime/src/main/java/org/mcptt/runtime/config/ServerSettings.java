package org.mcptt.runtime.config;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.api.cluster.Placement;
import org.mcptt.api.function.MbmsBearer;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Settings;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Parameters;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.settings.Listener;

/** The keys of mcptt.server.cfg that procedures and the runtime use. */
public record ServerSettings(
        String domain,
        Map<ServiceIdentity, SipUri> identities,
        List<Listener> listeners,
        Optional<SipUri> outboundProxy,
        boolean alwaysFullRoster,
        Duration invitationTime,
        int maxPrivateCalls,
        boolean requiresAnswerMode,
        long locationReportSeconds,
        Duration locationKeepTime,
        List<MbmsBearer> bearers,
        List<Partner> partners,
        Isc isc,
        int requestsPerSecond,
        Duration overloadDelay,
        DrainTimes drainTimes,
        Optional<ClusterSettings> cluster)
        implements Settings, Placement {

    public static ServerSettings from(Config config) {
        return from(config, domain -> List.of());
    }

    /** The partners are read once the domain is known. */
    public static ServerSettings from(Config config, Function<String, List<Partner>> partners) {
        String domain = config.get("domain", "mcptt.example.org", ServerSettings::host);
        Map<ServiceIdentity, SipUri> identities = new EnumMap<>(ServiceIdentity.class);
        for (ServiceIdentity service : ServiceIdentity.values()) {
            identities.put(
                    service,
                    config.get(
                            "identity." + service,
                            "sip:" + service + '@' + domain,
                            text -> identity(text, identities.values())));
        }
        return new ServerSettings(
                domain,
                identities,
                Listener.all(config),
                config.optional("sip.outbound-proxy", text -> SipUri.parse(text).with("lr", "")),
                config.flag("conference.always-full", false),
                Duration.ofSeconds(config.number("call.invitation-seconds", 30, 1, 180)),
                config.number("call.max-private-calls", 1, 1, 100),
                config.flag("call.require-answer-mode", false),
                config.number("location.report-seconds", 0, 0, 86_400),
                Duration.ofSeconds(config.number("location.keep-seconds", 3600, 0, 604_800)),
                BearerSettings.from(config),
                partners.apply(domain),
                Isc.from(config, domain),
                config.number("sip.user-requests-per-second", 100, 1, 1_000_000),
                Duration.ofMillis(config.number("overload.delay-millis", 20, 1, 10_000)),
                DrainTimes.from(config),
                ClusterSettings.from(config, domain));
    }

    private static String host(String text) {
        return SipUri.tryParse("sip:" + text)
                .map(SipUri::host)
                .filter(text::equalsIgnoreCase)
                .orElseThrow(() -> new IllegalArgumentException('"' + text + "\" is not a host name"));
    }

    /** The user part alone must tell the services apart, since their contacts share one host. */
    private static SipUri identity(String text, Collection<SipUri> others) {
        SipUri uri = SipUri.parseIdentity(text).canonical();
        if (uri.user().isEmpty()
                || others.stream().anyMatch(other -> other.user().equals(uri.user()))) {
            throw new IllegalArgumentException('"' + text + "\" needs a user part of its own");
        }
        return uri;
    }

    @Override
    public SipUri identity(ServiceIdentity service) {
        return requireNonNull(identities.get(service));
    }

    @Override
    public SipUri contact(ServiceIdentity service) {
        SipUri host =
                cluster.map(ClusterSettings::contact).orElse(listeners.get(0).advertised());
        return new SipUri("sip", identity(service).user(), host.host(), host.port(), Parameters.NONE);
    }

    public boolean isOwnHost(SipUri canonical) {
        return canonical.host().equals(domain()) || isOwnAddress(canonical);
    }

    @Override
    public Optional<ServiceIdentity> addressedBy(SipUri given) {
        SipUri uri = given.canonical();
        for (Map.Entry<ServiceIdentity, SipUri> entry : identities.entrySet()) {
            SipUri own = entry.getValue();
            if (own.user().equals(uri.user())
                    && (own.host().equals(uri.host()) || isOwnAddress(uri) || isSameTelephone(own, uri))) {
                return Optional.of(entry.getKey());
            }
        }
        return Optional.empty();
    }

    /** A core may rewrite a number from one form to the other (TS 24.229 clause 5.4.3.2). */
    private boolean isSameTelephone(SipUri own, SipUri uri) {
        return own.asTelephone().isPresent()
                && (uri.isTelephone() || (own.isTelephone() && uri.host().equals(domain)));
    }

    private boolean isOwnAddress(SipUri uri) {
        return listeners.stream().anyMatch(listener -> listener.advertised().sameHostAs(uri))
                || cluster.filter(shared -> shared.contact().sameHostAs(uri)).isPresent();
    }

    @Override
    public boolean isClustered() {
        return cluster.isPresent();
    }
}
