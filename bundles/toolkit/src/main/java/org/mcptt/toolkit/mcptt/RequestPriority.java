package org.mcptt.toolkit.mcptt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;

/**
 * What a request says of itself, before any procedure has checked it. It decides only what may not be turned away
 * early.
 */
public final class RequestPriority {
    private static final Pattern LEAVING_TARGET = Pattern.compile("(?i)method(=|%3D)BYE");

    private RequestPriority() {}

    /** An emergency, imminent peril or an alert. */
    public static boolean isUrgent(SipRequest request) {
        return isUrgent(request.body()) || refersTo(request, UrgentText::isIn);
    }

    /** An urgent request, or a MESSAGE that cancels an emergency or an alert. */
    public static boolean concernsEmergency(SipRequest request) {
        return isUrgent(request)
                || (request.is("MESSAGE")
                        && request.body()
                                .find(McpttInfo.class)
                                .filter(McpttInfo::hasIndication)
                                .isPresent());
    }

    public static boolean isUrgent(Body body) {
        return body.find(McpttInfo.class)
                .filter(info -> info.urgency() != Urgency.NORMAL || info.is(McpttInfo.Field.ALERT, true))
                .isPresent();
    }

    /** The same, for a request whose body has not been decoded. */
    public static boolean looksUrgent(SipRequest request) {
        return (request.is("INVITE") || request.is("MESSAGE") || request.is("REFER"))
                && (refersTo(request, UrgentText::isIn)
                        || request.body()
                                .find(RawPart.class)
                                .filter(raw -> UrgentText.isIn(new String(raw.content(), ISO_8859_1)))
                                .isPresent());
    }

    /** Whether it would start or join a call, or set up a session for one. */
    public static boolean asksForCall(SipRequest request) {
        return request.is("INVITE") || (request.is("REFER") && !refersTo(request, LEAVING_TARGET.asPredicate()));
    }

    /** A REFER's bodies are escaped inside a URI, and are decoded only by its procedure. */
    private static boolean refersTo(SipRequest request, Predicate<String> target) {
        return request.is("REFER")
                && Stream.concat(
                                request.headers().first("Refer-To").stream(),
                                request.body().find(ResourceList.class).stream().flatMap(list -> list.uris().stream()))
                        .anyMatch(target);
    }

    /** Whether it ends a dialog or a transaction, and so must never be dropped. */
    public static boolean endsSomething(SipRequest request) {
        return request.is("BYE") || request.is("ACK");
    }
}
