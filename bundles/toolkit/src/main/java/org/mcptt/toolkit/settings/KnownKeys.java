package org.mcptt.toolkit.settings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.files.NearMiss;

/** The keys that a settings file may have. A key that a bundle starts to read must be added here. */
public enum KnownKeys {
    /** Keys under {@code site.} are left to a site's own bundles. */
    SERVER(Config.PID, List.of("site."), """
            domain
            sip.listen sip.advertised sip.trusted sip.outbound-proxy sip.max-message-bytes sip.max-connections
            sip.idle-seconds sip.user-requests-per-second
            tls.certificate tls.key tls.ca tls.peers tls.advertised
            dns.servers
            isc.served-user isc.ioi isc.failure-status
            overload.delay-millis
            drain.seconds drain.emergency-seconds
            call.invitation-seconds call.max-private-calls call.require-answer-mode

            conference.always-full
            media.address media.advertised media.ports media.networks media.dscp.voice media.dscp.floor
            media.trust-first-packet
            token.issuer token.audience token.jwks token.refresh-seconds
            xcap.groups xcap.profiles xcap.profile-path xcap.authorization xcap.timeout-millis xcap.refresh-seconds
            location.report-seconds location.keep-seconds
            mbms.bearers
            cluster.members cluster.address cluster.secret cluster.contact cluster.silence-seconds
            records.folder records.kilobytes records.files
            trace.megabytes trace.hep trace.hep-id trace.hep-password
            console.trusted-proxies
            """),

    /** Felix has many more keys. These are the ones whose defaults would move or open the listener. */
    HTTP("org.apache.felix.http", List.of("org.apache.felix.", "org.osgi.", "org.eclipse.jetty."), """
            org.apache.felix.http.host org.osgi.service.http.port org.osgi.service.http.port.secure
            org.apache.felix.http.enable org.apache.felix.https.enable org.apache.felix.http.name
            """);

    private static final List<String> OF_A_BEARER =
            List.of("tmgi", "service-areas", "general-purpose", "qci", "frequency", "mbsfn-area");

    /** Keys that are read only when another is set. */
    private static final Map<String, String> NEEDS = Map.of(
            "tls.key", "tls.certificate",
            "cluster.secret", "cluster.members",
            "cluster.contact", "cluster.members",
            "cluster.silence-seconds", "cluster.members");

    private final String pid;

    @SuppressWarnings("ImmutableEnumChecker") // It comes from List.of.
    private final List<String> openPrefixes;

    private final String names;

    KnownKeys(String pid, List<String> openPrefixes, String names) {
        this.pid = pid;
        this.openPrefixes = openPrefixes;
        this.names = names;
    }

    /** The persistent identity of the configuration. */
    public String pid() {
        return pid;
    }

    public String fileName() {
        return pid + ".cfg";
    }

    /** Every known key, including those of one MBMS bearer with the given name. */
    public List<String> keys(String bearer) {
        return namesFor("mbms." + bearer + ".tmgi");
    }

    /** The names that a key could be, with those of the bearer that it seems to speak of. */
    private List<String> namesFor(String key) {
        List<String> all = new ArrayList<>(Arrays.asList(names.strip().split("\\s+")));
        if (this == SERVER) {
            Stream.of(ServiceIdentity.values()).forEach(service -> all.add("identity." + service));
            bearerOf(key).ifPresent(bearer -> OF_A_BEARER.forEach(last -> all.add("mbms." + bearer + '.' + last)));
        }
        return all;
    }

    private static Optional<String> bearerOf(String key) {
        int first = key.indexOf('.');
        int last = key.lastIndexOf('.');
        return first < last ? Optional.of(key.substring(first + 1, last)) : Optional.empty();
    }

    /** The key in the letter case in which it is read. */
    public String spelling(String key) {
        return KeyFile.spelling(key, namesFor(key));
    }

    public boolean knows(String key) {
        return namesFor(key).contains(key)
                || (openPrefixes.stream().anyMatch(key::startsWith)
                        && likely(key).isEmpty());
    }

    /** What an unknown key was probably meant to be. */
    public List<String> likely(String key) {
        return NearMiss.of(key, namesFor(key));
    }

    /** Why a key has no effect among the others, if it has none. */
    Optional<String> whyIgnored(String key, Map<String, String> others) {
        if (!knows(key)) {
            return Optional.of("the key " + key + " is unknown, and has no effect" + NearMiss.hint(key, namesFor(key)));
        }
        String needed = NEEDS.get(key);
        if (needed != null && others.getOrDefault(needed, "").isBlank()) {
            return Optional.of("the key " + key + " has no effect without " + needed);
        }
        List<String> bearers =
                Arrays.asList(others.getOrDefault("mbms.bearers", "").strip().split("\\s*,\\s*"));
        return bearerOf(key)
                .filter(bearer -> key.startsWith("mbms.") && !bearers.contains(bearer))
                .map(bearer -> "the key " + key + " has no effect, since mbms.bearers does not name " + bearer);
    }
}
