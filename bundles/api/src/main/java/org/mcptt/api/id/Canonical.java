package org.mcptt.api.id;

import org.mcptt.api.sip.SipUri;

/** The text of an identity, as {@link SipUri#canonical} spells it. */
final class Canonical {
    private Canonical() {}

    /** One identity is held in many documents and states, so they share its text. */
    static String of(String text) {
        String uri = text.startsWith("<") && text.endsWith(">") ? text.substring(1, text.length() - 1) : text;
        return SipUri.parseIdentity(uri).canonical().toString().intern();
    }
}
