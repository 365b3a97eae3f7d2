package org.mcptt.api.id;

import org.mcptt.api.sip.SipUri;

/** The identity of an MCPTT group. */
public record GroupId(String uri) implements CallTarget {
    public GroupId {
        uri = Canonical.of(uri);
    }

    /** Empty for a tel URI. */
    public String host() {
        return SipUri.parseIdentity(uri).host();
    }

    @Override
    public String toString() {
        return uri;
    }
}
