package org.mcptt.api.id;

import org.mcptt.api.sip.SipUri;

/** The identity of an MCPTT user. It appears in bodies and floor messages, never in SIP header fields. */
public record McpttId(String uri) implements CallTarget {
    public McpttId {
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
