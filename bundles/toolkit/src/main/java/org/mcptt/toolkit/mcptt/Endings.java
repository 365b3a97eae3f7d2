package org.mcptt.toolkit.mcptt;

import java.util.Locale;
import java.util.Map;
import org.mcptt.api.sip.HeaderValue;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.Syntax;

/** Tells a dialog that a user ended from one that was lost, by the Reason header field of its BYE (RFC 3326). */
public final class Endings {
    static final String HUNG_UP = "the peer sent BYE";
    public static final String CANCELLED = "the peer sent CANCEL";

    /** The causes that mean "the user ends the call": in SIP, in Q.850, and in TS 24.229 table 7.2A.18.11.2-1. */
    private static final Map<String, String> NORMAL_CAUSES = Map.of("sip", "200", "q.850", "16", "release_cause", "1");

    private Endings() {}

    /** Whether the cause of an {@code Event.LegEnded} is a user's own choice. */
    public static boolean isDeliberate(String why) {
        return why.equals(HUNG_UP) || why.equals(CANCELLED);
    }

    /** For a BYE that passes on the loss of a dialog. */
    public static Headers lost(String why) {
        return Headers.NONE.with("Reason", "SIP;cause=408;text=" + Syntax.quote(why));
    }

    public static String causeOf(SipRequest bye) {
        return bye.headers().values("Reason").stream()
                .map(HeaderValue::parse)
                .filter(Endings::isFailure)
                .findFirst()
                .map(reason -> "the peer lost the call"
                        + reason.parameters()
                                .get("text")
                                .map(text -> ": " + Syntax.printable(text.substring(0, Math.min(100, text.length()))))
                                .orElse(""))
                .orElse(HUNG_UP);
    }

    /** A reason of an unknown protocol, or with no cause, is taken as hanging up. */
    private static boolean isFailure(HeaderValue reason) {
        String normal = NORMAL_CAUSES.get(reason.value().toLowerCase(Locale.ROOT));
        return normal != null
                && reason.parameters()
                        .get("cause")
                        .filter(cause -> !cause.equals(normal))
                        .isPresent();
    }
}
