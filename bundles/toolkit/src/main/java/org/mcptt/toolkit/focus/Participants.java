package org.mcptt.toolkit.focus;

import org.mcptt.api.function.Context;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** Addresses requests to the participating function that serves a user. */
public final class Participants {
    private Participants() {}

    public static SipRequest request(String method, ServiceIdentity from, SipUri target, Context context) {
        return SipRequest.of(method, target)
                .between(context.settings().identity(from), target)
                .with(ServiceTags.ACCEPT_CONTACT)
                .with("P-Asserted-Service", ServiceTags.ICSI);
    }

    public static SipUri serving(McpttId user, Context context) {
        return context.settings()
                .target(ServiceIdentity.PARTICIPATING, context.settings().server(user));
    }

    /** TS 24.379 clause 6.3.3.1.2. */
    public static SipRequest invitation(ServiceIdentity from, SessionIdentity session, McpttId user, Context context) {
        return request("INVITE", from, serving(user, context), context).with("Contact", ServiceTags.focus(session));
    }

    /**
     * A controlling function believes the calling user in the body, so only a participating function may address it.
     */
    public static void requireAsSender(Origin origin) {
        if (origin == Origin.CORE) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_ACCESS_POLICY);
        }
    }
}
