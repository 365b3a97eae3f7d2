package org.mcptt.participating.user;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.mcptt.Identities;

/** What every PUBLISH has in common (RFC 3903 clause 6). */
public final class Publications {
    private Publications() {}

    static Refusal unknownTag() {
        return new Refusal(412, "the entity tag is not current");
    }

    /** Step 3: the client whose publication SIP-If-Match names. Empty for an initial publication. */
    public static Optional<SignIn> matched(SipRequest publish, User user, Function<SignIn, Optional<String>> tagOf) {
        List<String> tags = publish.headers().values("SIP-If-Match");
        if (tags.size() > 1) {
            throw new MalformedException("SIP-If-Match may have one entity tag");
        }
        return tags.stream()
                .findFirst()
                .map(tag -> user.clientsAt(publish)
                        .filter(client -> tagOf.apply(client).equals(Optional.of(tag)))
                        .findFirst()
                        .orElseThrow(Publications::unknownTag));
    }

    /** A tag from before a sign-out must get 412, which tells the client to publish afresh. */
    public static McpttId publisher(SipRequest publish, Context context) {
        return Identities.knownUser(publish, context)
                .orElseThrow(() -> publish.headers().first("SIP-If-Match").isPresent()
                        ? unknownTag()
                        : new Refusal(Reason.USER_UNKNOWN));
    }

    /** Step 6. */
    public static SipResponse accepted(String tag, long seconds) {
        return SipResponse.of(200).with("SIP-ETag", tag).with("Expires", seconds);
    }
}
