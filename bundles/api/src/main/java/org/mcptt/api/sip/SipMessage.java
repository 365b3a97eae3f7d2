package org.mcptt.api.sip;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What requests and responses have in common. */
public sealed interface SipMessage permits SipRequest, SipResponse {
    Headers headers();

    Body body();

    default String callId() {
        return headers().required("Call-ID");
    }

    default Address from() {
        return Address.parse(headers().required("From"));
    }

    default Address to() {
        return Address.parse(headers().required("To"));
    }

    default Optional<Address> contact() {
        List<Address> contacts = headers().addresses("Contact");
        return contacts.isEmpty() ? Optional.empty() : Optional.of(contacts.get(0));
    }

    /** The number in CSeq. */
    default long sequence() {
        String field = headers().required("CSeq");
        return Syntax.seconds(field.substring(0, Math.max(0, field.indexOf(' '))));
    }

    /** The event package, in lower case. Empty if there is no Event header field. */
    default String event() {
        return headers()
                .parsed("Event")
                .map(event -> event.value().toLowerCase(Locale.ROOT))
                .orElse("");
    }
}
