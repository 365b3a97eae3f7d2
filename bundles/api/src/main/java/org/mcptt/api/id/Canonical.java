package org.mcptt.api.id;

import org.mcptt.api.sip.SipUri;

/** The form in which identities are compared: scheme and host in lower case, and no parameters. */
final class Canonical {
    private Canonical() {}

    /** One identity is held in many documents and states, so they share its text. */
    static String of(String text) {
        return SipUri.parse(text).bare().toString().intern();
    }
}
