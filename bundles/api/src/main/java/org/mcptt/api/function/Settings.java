package org.mcptt.api.function;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipUri;
import org.osgi.annotation.versioning.ProviderType;

/** The server's configuration, as far as procedures need it. */
@ProviderType
public interface Settings {
    /** The host part of the service identities, and the agent in warnings. */
    String domain();

    SipUri identity(ServiceIdentity service);

    /** The service's user part at the address that peers reach: the base of its Contact and session identities. */
    SipUri contact(ServiceIdentity service);

    /** The service that a Request-URI names, by its public identity or its contact. */
    Optional<ServiceIdentity> addressedBy(SipUri uri);

    Optional<SipUri> outboundProxy();

    /** Whether every conference NOTIFY carries the whole roster. */
    boolean alwaysFullRoster();

    /** How long an invited member may take to answer. */
    Duration invitationTime();

    /** Whether an ordinary call is refused for a client that has published no answer mode. */
    default boolean requiresAnswerMode() {
        return false;
    }

    /** How many private calls a user may be in at once. */
    int maxPrivateCalls();

    /** How often radios are told to report their location. Zero if they are not told to. */
    long locationReportSeconds();

    /** How long a user's last location report is kept. */
    Duration locationKeepTime();

    List<MbmsBearer> bearers();

    List<Partner> partners();

    /** The partner that serves a user. One that names the user comes before one that names the domain. */
    default Optional<Partner> server(McpttId user) {
        return partners().stream()
                .filter(partner -> partner.serves(user))
                .max(Comparator.comparing(partner -> partner.users().contains(user.uri())));
    }

    /** The partner that owns a group, chosen in the same way. */
    default Optional<Partner> owner(GroupId group) {
        return partners().stream()
                .filter(partner -> partner.owns(group))
                .max(Comparator.comparing(partner -> partner.groups().contains(group.uri())));
    }

    /** The Request-URI for a service at a partner, or else at this server. */
    default SipUri target(ServiceIdentity service, Optional<Partner> at) {
        return at.map(partner -> partner.target(service, this)).orElseGet(() -> identity(service));
    }
}
