package org.mcptt.runtime.config;

import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Settings;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.net.Networks;

/** Recognises partner systems by their addresses and identities. */
public final class Partners {

    private final Map<Partner, Networks> sources = new LinkedHashMap<>();

    Partners(Settings settings) {

        settings.partners().forEach(partner -> sources.put(partner, Networks.parse(partner.sources())));
    }

    public boolean sendsFrom(InetAddress source) {
        return sources.values().stream().anyMatch(networks -> networks.contains(source));
    }

    /** It takes both the address and a service identity, so a partner may also come through the core. */
    public Optional<Partner> senderOf(SipRequest request, InetAddress source) {
        return sources.entrySet().stream()
                .filter(entry -> entry.getValue().contains(source))
                .map(Map.Entry::getKey)
                .filter(partner -> request.headers().addresses("P-Asserted-Identity").stream()
                        .flatMap(asserted -> SipUri.tryParseIdentity(asserted.uri()).stream())
                        .anyMatch(asserted -> partner.identities().containsValue(asserted.canonical())))
                .findFirst();
    }

    /** The partner whose service or session a Request-URI names. */
    public Optional<Partner> at(SipUri uri) {
        return sources.keySet().stream()
                .filter(partner -> partner.address().sameHostAs(uri)
                        || partner.identities().containsValue(uri.canonical()))
                .findFirst();
    }
}
