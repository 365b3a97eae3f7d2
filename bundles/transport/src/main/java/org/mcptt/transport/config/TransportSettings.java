package org.mcptt.transport.config;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.net.Networks;
import org.mcptt.toolkit.settings.Listener;

/** The {@code sip.*}, {@code tls.*} and {@code dns.*} keys that the transport uses. */
public record TransportSettings(
        List<Listener> listeners,
        Networks trusted,
        int maxMessageBytes,
        int maxConnections,
        int idleSeconds,
        Optional<Tls> tls,
        List<InetSocketAddress> nameServers) {
    public static TransportSettings from(Config config) {
        List<Listener> listeners = Listener.all(config);
        return new TransportSettings(
                listeners,
                config.get("sip.trusted", "127.0.0.1/32", Networks::parse),
                config.number("sip.max-message-bytes", 262_144, 4096, 16 << 20),
                config.number("sip.max-connections", 4096, 1, 1_000_000),
                config.number("sip.idle-seconds", 3600, 1, 604_800),
                Tls.from(config, listeners.stream().anyMatch(Listener::isSecure)),
                config.optional(
                                "dns.servers",
                                text -> Syntax.split(text, ',').stream()
                                        .map(entry -> Addresses.withPort(entry, 53))
                                        .toList())
                        .orElse(List.of()));
    }

    public boolean isOwn(SipUri uri) {
        return listeners.stream().anyMatch(listener -> listener.advertised().sameHostAs(uri));
    }
}
