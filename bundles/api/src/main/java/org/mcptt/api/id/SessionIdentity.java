package org.mcptt.api.id;

import java.util.Optional;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;

/** An MCPTT session identity: a GRUU that reveals neither user nor group (TS 24.379 clause 4.5). */
public record SessionIdentity(SipUri uri) {

    public static SessionIdentity at(SipUri function, String token) {
        return new SessionIdentity(function.with("gr", token));
    }

    /** The identity in a URI, if that is a GRUU. */
    public static Optional<SessionIdentity> in(SipUri uri) {
        return uri.parameters().has("gr") ? Optional.of(new SessionIdentity(uri)) : Optional.empty();
    }

    /** The part that tells one session of a function from another. */
    public String token() {
        return Syntax.unescaped(uri.parameters().get("gr").orElse(""));
    }

    @Override
    public String toString() {
        return uri.toString();
    }
}
