package org.mcptt.api.id;

import java.util.Locale;
import java.util.regex.Pattern;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.SipUri;

/** One of a user's MCPTT clients (TS 24.379 clause 4.10). */
public record ClientId(String value) {
    private static final Pattern UUID_URN =
            Pattern.compile("(?i)urn:uuid:\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    public ClientId {
        if (value.isBlank() || value.length() > 1024 || value.chars().anyMatch(Character::isISOControl)) {
            throw new MalformedException("a client ID must be 1 to 1024 printable characters");
        }
        // A radio that gives no ID is known by its public identity, which has one spelling.
        value = value.startsWith("sip")
                        && SipUri.tryParse(value)
                                .filter(uri -> uri.equals(uri.bare()))
                                .isPresent()
                ? Canonical.of(value)
                : lowerIfUuid(value).intern();
    }

    @Override
    public String toString() {
        return value;
    }

    /** RFC 4122 clause 3. */
    private static String lowerIfUuid(String value) {
        return UUID_URN.matcher(value).matches() ? value.toLowerCase(Locale.ROOT) : value;
    }
}
