package org.mcptt.toolkit.mcptt;

import java.util.Optional;
import org.mcptt.api.function.Settings;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.SignIn;
import org.mcptt.toolkit.net.Addresses;

/** The Request-URI by which a client's radio is reached. */
public final class RadioAddress {
    private RadioAddress() {}

    /** Nothing if it is unknown, or leads back to this server. */
    public static Optional<SipUri> of(SignIn client, Settings settings) {
        return target(client, settings).filter(uri -> settings.addressedBy(uri).isEmpty());
    }

    /** The core finds a radio by its public identity. Without a core, it takes a contact or an identity in digits. */
    private static Optional<SipUri> target(SignIn client, Settings settings) {
        SipUri identity = client.identity().sipUri();
        if (settings.outboundProxy().isPresent()) {
            // RFC 3261 clause 19.1.1: a SIP URI that holds a number says so.
            boolean number = !identity.isTelephone() && identity.asTelephone().isPresent();
            return Optional.of(number ? identity.with("user", "phone") : identity);
        }
        return client.contact().or(() -> Addresses.literal(identity.host()).map(address -> identity));
    }
}
