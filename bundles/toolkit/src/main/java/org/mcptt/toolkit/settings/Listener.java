package org.mcptt.toolkit.settings;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.net.Addresses;

/**
 * One entry of {@code sip.listen}.
 *
 * @param transport "UDP", "TCP" or "TLS"
 * @param advertised the host and port that Via and Contact carry for it
 */
public record Listener(String transport, InetSocketAddress address, SipUri advertised) {
    private static final Pattern FORM = Pattern.compile("(?i)(udp|tcp|tls):(.+):(\\d+)");

    /** Reads {@code sip.listen} and {@code sip.advertised}. */
    public static List<Listener> all(Config config) {
        Optional<SipUri> advertised = config.optional("sip.advertised", text -> SipUri.parse("sip:" + text));
        Optional<SipUri> forTls = config.optional("tls.advertised", text -> SipUri.parse("sip:" + text))
                .or(() -> advertised.map(uri -> SipUri.parse("sip:" + uri.host())));
        return config.get("sip.listen", "udp:127.0.0.1:5060,tcp:127.0.0.1:5060", text -> {
            List<Listener> listeners = Syntax.split(text, ',').stream()
                    .map(entry -> parse(entry, entry.regionMatches(true, 0, "tls", 0, 3) ? forTls : advertised))
                    .distinct()
                    .toList();
            if (listeners.isEmpty()) {
                throw new IllegalArgumentException("there must be at least one listener");
            }
            return listeners;
        });
    }

    private static Listener parse(String entry, Optional<SipUri> advertised) {
        Matcher parts = FORM.matcher(entry);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    '"' + entry + "\" is not udp:address:port, tcp:address:port or tls:address:port");
        }
        InetAddress address = Addresses.required(parts.group(2));
        int port = Config.within(parts.group(3), 1, 65_535);
        if (address.isAnyLocalAddress() && advertised.isEmpty()) {
            throw new IllegalArgumentException('"' + entry + "\" is every interface, so sip.advertised must be set");
        }
        String host = advertised.map(SipUri::host).orElse(Addresses.host(address));
        int shownPort = advertised.map(uri -> uri.port().orElse(port)).orElse(port);
        return new Listener(
                parts.group(1).toUpperCase(Locale.ROOT),
                new InetSocketAddress(address, port),
                SipUri.parse("sip:" + host + ':' + shownPort));
    }

    /** TCP and TLS draw on the same ports, and UDP has its own. */
    public boolean sharesPortWith(Listener other) {
        return transport.equals("UDP") == other.transport.equals("UDP")
                && address.getPort() == other.address.getPort()
                && (address.equals(other.address)
                        || address.getAddress().isAnyLocalAddress()
                        || other.address.getAddress().isAnyLocalAddress());
    }

    public boolean isSecure() {
        return transport.equals("TLS");
    }
}
