package org.mcptt.participating.user;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.cluster.Placement;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.UserState;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.focus.GroupDocuments;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** Finds the controlling function of a group, and addresses requests to it. */
public final class Controllers {
    private static final Set<String> OF_ONE_URI =
            Set.of("gr", "method", "transport", "maddr", "ttl", "lr", "ob", "comp", "user", "alias");

    private Controllers() {}

    /**
     * This server controls the groups of its own domain and any that it has a document for, unless a partner owns them.
     */
    public static Optional<SipUri> of(GroupId group, Context context) {
        Optional<Partner> owner = context.settings().owner(group);
        if (owner.isPresent()) {
            return Optional.of(context.settings().target(ServiceIdentity.CONTROLLING, owner));
        }
        boolean ours = group.host().equals(context.settings().domain())
                || !context.directory().group(group).isMissing();
        return ours ? Optional.of(context.settings().identity(ServiceIdentity.CONTROLLING)) : Optional.empty();
    }

    /** The session that the Request-URI maps to (TS 24.379 clause 4.5), or else the group's controlling function. */
    public static SipUri target(SipRequest request, GroupId group, Context context) {
        return SessionIdentity.in(request.uri())
                .map(session -> context.resolveSession(session)
                        .orElseThrow(() -> new Refusal(Reason.NO_SUCH_CALL))
                        .uri())
                .orElseGet(() -> required(group, context));
    }

    public static SipUri required(GroupId group, Context context) {
        return of(group, context).orElseThrow(() -> new Refusal(Reason.NO_CONTROLLING_FUNCTION));
    }

    public static SipRequest request(String method, SipUri target, Context context) {
        return SipRequest.of(method, target)
                .between(context.settings().identity(ServiceIdentity.PARTICIPATING), target.bare())
                .with("P-Asserted-Service", ServiceTags.ICSI);
    }

    /** Copies the parameters of one URI to another, except those that concern its transport or its target. */
    public static SipUri withParametersOf(SipUri received, SipUri onward) {
        SipUri joined = onward;
        for (Map.Entry<String, String> parameter :
                received.parameters().without(OF_ONE_URI).all().entrySet()) {
            joined = joined.parameters().has(parameter.getKey())
                    ? joined
                    : joined.with(parameter.getKey(), parameter.getValue());
        }
        return joined;
    }

    /** The user's information body, with the fields that say who is calling replaced by what the server knows. */
    public static McpttInfo vouchedFor(McpttInfo given, User user, ClientId client) {
        McpttInfo vouched = given.without(
                        McpttInfo.Field.ACCESS_TOKEN,
                        McpttInfo.Field.CALLING_GROUP_ID,
                        McpttInfo.Field.ASSOCIATED_GROUP_ID,
                        McpttInfo.Field.ALERT_RECEIVED,
                        McpttInfo.Field.FUNCTIONAL_ALIAS)
                .with(McpttInfo.Field.CALLING_USER_ID, user.id)
                .with(McpttInfo.Field.CLIENT_ID, client);
        return given.get(McpttInfo.Field.FUNCTIONAL_ALIAS)
                .filter(alias -> SipUri.tryParseIdentity(alias).isPresent())
                .map(McpttId::new)
                .filter(user::mayActAs)
                .map(alias -> vouched.with(McpttInfo.Field.FUNCTIONAL_ALIAS, alias))
                .orElse(vouched);
    }

    /**
     * The same for a request in a call. A temporary group cannot read a partner's constituent, so a call that was put through
     * goes on naming the user's own group, unless that is known to forbid what is asked.
     */
    public static McpttInfo vouchedInCall(McpttInfo given, User user, UserState.Bridge bridge, Context context) {
        McpttInfo vouched = vouchedFor(given, user, bridge.client());
        return bridge.divertedFrom()
                .filter(own -> given.hasIndication()
                        && (context.settings().owner(own).isPresent()
                                || context.directory()
                                        .group(own)
                                        .document()
                                        .filter(document ->
                                                GroupDocuments.allowIndications(given, user.id, document, context))
                                        .isPresent()))
                .map(own -> vouched.with(McpttInfo.Field.ASSOCIATED_GROUP_ID, own))
                .orElse(vouched);
    }

    /** Whether a request's target or Contact is a function whose relay may be another. */
    public static boolean isRemote(SipUri function, Context context) {
        return context.settings().addressedBy(function).isEmpty() || !Placement.hasOneRelay(context.settings());
    }

    /**
     * The user that a request is for. Only a controlling function may say who it is from, so a radio cannot send it.
     */
    public static McpttId addressee(SipRequest request, Origin origin) {
        if (origin == Origin.CORE) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_ACCESS_POLICY);
        }
        return McpttInfo.of(request).requestedUser();
    }
}
