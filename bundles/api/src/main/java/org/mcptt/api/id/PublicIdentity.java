package org.mcptt.api.id;

import java.util.ArrayList;
import java.util.List;
import org.mcptt.api.sip.SipUri;

/** A public user identity: how the IMS core knows a radio. */
public record PublicIdentity(String uri) {
    public PublicIdentity {
        uri = Canonical.of(uri);
    }

    public SipUri sipUri() {
        return SipUri.parseIdentity(uri);
    }

    /**
     * The plainer identities that this one also stands for: the SIP form of a SIPS URI (RFC 5630 clause 3.3), and the tel
     * form of a number (TS 23.003 clause 13.4).
     */
    public List<PublicIdentity> synonyms() {
        List<PublicIdentity> others = new ArrayList<>(0);
        if (uri.startsWith("sips:")) {
            others.add(new PublicIdentity("sip" + uri.substring("sips".length())));
        }
        sipUri().asTelephone()
                .filter(number -> !uri.startsWith("tel:"))
                .ifPresent(number -> others.add(new PublicIdentity(number.toString())));
        return others;
    }

    @Override
    public String toString() {
        return uri;
    }
}
