package org.mcptt.runtime.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.mcptt.api.cluster.Membership;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.net.Addresses;

/**
 * The {@code cluster.*} keys.
 *
 * @param contact the host that stands for every member in Contact
 */
public record ClusterSettings(Membership membership, SipUri contact, String secret) {
    private static final int LEAST_MEMBERS = 3;
    private static final int MAX_BACKUPS = 6;
    private static final int LEAST_SECRET = 16;
    private static final int DEFAULT_PORT = 5701;

    static Optional<ClusterSettings> from(Config config, String domain) {
        Optional<List<InetSocketAddress>> listed = config.optional("cluster.members", ClusterSettings::members);
        // It would otherwise serve alone, beside the cluster that it was meant for.
        if (listed.isEmpty() && config.optional("cluster.address", text -> text).isPresent()) {
            throw new IllegalArgumentException(
                    Config.PID + ".cfg: cluster.address is set, so cluster.members must be too");
        }
        return listed.map(members -> {
            InetSocketAddress own = required(config, "cluster.address", text -> {
                if (!members.contains(address(text))) {
                    throw new IllegalArgumentException('"' + text + "\" is not in cluster.members");
                }
                return address(text);
            });
            String secret = required(config, "cluster.secret", text -> {
                if (text.length() < LEAST_SECRET) {
                    throw new IllegalArgumentException("it needs at least " + LEAST_SECRET + " characters");
                }
                return text;
            });
            return new ClusterSettings(
                    new Membership(
                            members,
                            own,
                            HexFormat.of().formatHex(derive(secret, "name"), 0, 8),
                            Duration.ofSeconds(config.number("cluster.silence-seconds", 5, 2, 300))),
                    config.get("cluster.contact", domain, text -> SipUri.parse("sip:" + text)),
                    secret);
        });
    }

    private static <T> T required(Config config, String key, Function<String, T> reader) {
        return config.optional(key, reader)
                .orElseThrow(() -> new IllegalArgumentException(
                        Config.PID + ".cfg: cluster.members is set, so " + key + " must be too"));
    }

    private static List<InetSocketAddress> members(String text) {
        List<InetSocketAddress> members = Syntax.split(text, ',').stream()
                .map(ClusterSettings::address)
                .distinct()
                .toList();
        if (members.size() < LEAST_MEMBERS || members.size() > 2 * MAX_BACKUPS + 1) {
            throw new IllegalArgumentException("list " + LEAST_MEMBERS + " to " + (2 * MAX_BACKUPS + 1)
                    + " different members, so that a majority can outlive one");
        }
        return members;
    }

    private static InetSocketAddress address(String text) {
        SipUri parsed = SipUri.tryParse("sip:" + text)
                .filter(uri -> uri.user().isEmpty() && uri.equals(uri.bare()))
                .orElseThrow(() -> new IllegalArgumentException('"' + text + "\" is not address:port"));
        InetAddress host = Addresses.required(parsed.host());
        if (host.isAnyLocalAddress() || host.isMulticastAddress()) {
            throw new IllegalArgumentException('"' + text + "\" is not the address of one interface");
        }
        return new InetSocketAddress(host, parsed.port().orElse(DEFAULT_PORT));
    }

    /** A key that every member arrives at, and that tells nothing of the secret. */
    static byte[] derive(String secret, String purpose) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
            return mac.doFinal(purpose.getBytes(UTF_8));
        } catch (GeneralSecurityException missing) {
            throw new IllegalStateException("every JDK has HMAC-SHA-256", missing);
        }
    }

    @Override
    public String toString() {
        return membership.own() + " of " + membership.members();
    }
}
