package org.mcptt.runtime;

import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Settings;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.net.Networks;

/** Recognises partner systems, and holds each to speaking for its own users and groups. */
final class Partners {
    private final Settings settings;
    private final Map<Partner, Networks> sources = new LinkedHashMap<>();

    Partners(Settings settings) {
        this.settings = settings;
        settings.partners().forEach(partner -> sources.put(partner, Networks.parse(partner.sources())));
    }

    boolean sendsFrom(InetAddress source) {
        return sources.values().stream().anyMatch(networks -> networks.contains(source));
    }

    /** It takes both the address and a service identity, so a partner may also come through the core. */
    Optional<Partner> senderOf(SipRequest request, InetAddress source) {
        return sources.entrySet().stream()
                .filter(entry -> entry.getValue().contains(source))
                .map(Map.Entry::getKey)
                .filter(partner -> request.headers().addresses("P-Asserted-Identity").stream()
                        .flatMap(asserted -> SipUri.tryParseIdentity(asserted.uri()).stream())
                        .anyMatch(asserted -> partner.identities().containsValue(asserted.canonical())))
                .findFirst();
    }

    /** The partner whose service or session a Request-URI names. */
    Optional<Partner> at(SipUri uri) {
        return sources.keySet().stream()
                .filter(partner -> partner.address().sameHostAs(uri)
                        || partner.identities().containsValue(uri.canonical()))
                .findFirst();
    }

    /** Refuses what a partner has no right to ask. */
    void vouch(Partner partner, RequestClass kind, SipRequest request) {
        McpttInfo info = request.body().find(McpttInfo.class).orElse(McpttInfo.EMPTY);
        boolean ownGroup = info.get(Field.CALLING_GROUP_ID)
                .map(GroupId::new)
                .flatMap(settings::owner)
                .equals(Optional.of(partner));
        boolean ownUser = info.get(Field.CALLING_USER_ID)
                .map(McpttId::new)
                .flatMap(settings::server)
                .equals(Optional.of(partner));
        boolean asFocus = request.is("INVITE") && ServiceTags.isFocus(request);
        if (asFocus
                && (kind == RequestClass.GROUP_INVITE
                        || (kind == RequestClass.CONSTITUENT_INVITE && !partner.mutualAid()))) {
            throw new Refusal(Reason.ISFOCUS_ALREADY_ASSIGNED);
        }
        boolean entitled = switch (kind) {
            case GROUP_INVITE, GROUP_AFFILIATION_PUBLISH, PRIVATE_INVITE -> ownUser;
            case GROUP_EMERGENCY_MESSAGE ->
                info.get(Field.CALLING_GROUP_ID).isPresent() ? ownGroup && partner.mutualAid() : ownUser;
            case GROUP_CONFERENCE_SUBSCRIBE, CONSTITUENT_CONFERENCE_SUBSCRIBE ->
                maySubscribe(partner, info, ownGroup, ownUser);
            case CONSTITUENT_INVITE -> asFocus ? ownGroup : ownUser;
            case CONSTITUENT_EMERGENCY_MESSAGE -> ownGroup && partner.mutualAid();
            case TERMINATING_MESSAGE -> ownGroup;
            case TERMINATING_INVITE ->
                info.sessionType().equals(Optional.of(SessionType.PRIVATE))
                        ? mayCallPrivately(partner, info, ownUser)
                        : ownGroup;
            default -> false;
        };
        if (!entitled) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_ACCESS_POLICY);
        }
    }

    private static boolean mayCallPrivately(Partner partner, McpttInfo info, boolean ownUser) {
        return ownUser
                || partner.controlsPrivateCalls()
                || info.callingUser().host().equals("anonymous.invalid");
    }

    /** A group's function may name its group as the calling user (TS 24.379 clause 10.1.3.4.1). */
    private boolean maySubscribe(Partner partner, McpttInfo info, boolean ownGroup, boolean ownUser) {
        if (info.get(Field.CALLING_GROUP_ID).isPresent()) {
            return ownGroup;
        }
        return ownUser
                || info.get(Field.CALLING_USER_ID)
                        .map(GroupId::new)
                        .flatMap(settings::owner)
                        .equals(Optional.of(partner));
    }
}
