package org.mcptt.runtime;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.sip.SipRequest;

/** What a request says of itself, before any procedure has checked it. It decides only what may not be turned away early. */
final class Claims {
    /** A REFER's bodies are escaped inside a URI, and are decoded only by its procedure. */
    private static final Pattern URGENT_TARGET =
            Pattern.compile("(?is)(emergency|imminentperil|alert)(-|%2D)ind((?!false).){0,160}?(true|(>|%3E)1(<|%3C))");

    private static final Pattern LEAVING_TARGET = Pattern.compile("(?i)method(=|%3D)BYE");

    private Claims() {}

    /** An emergency, imminent peril or an alert. */
    static boolean isUrgent(SipRequest request) {
        return request.body()
                        .find(McpttInfo.class)
                        .filter(info -> info.urgency() != Urgency.NORMAL || info.is(McpttInfo.Field.ALERT, true))
                        .isPresent()
                || refersTo(request, URGENT_TARGET);
    }

    /** Whether it would start or join a call, or set up a session for one. */
    static boolean asksForCall(SipRequest request) {
        return request.is("INVITE") || (request.is("REFER") && !refersTo(request, LEAVING_TARGET));
    }

    private static boolean refersTo(SipRequest request, Pattern target) {
        return request.is("REFER")
                && Stream.concat(
                                request.headers().first("Refer-To").stream(),
                                request.body().find(ResourceList.class).stream().flatMap(list -> list.uris().stream()))
                        .anyMatch(uri -> target.matcher(uri).find());
    }
}
