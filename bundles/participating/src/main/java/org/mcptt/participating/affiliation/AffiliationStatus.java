package org.mcptt.participating.affiliation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.body.Presence;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.Subscription;
import org.mcptt.api.state.UserState;

/** The content of a NOTIFY of affiliation status (TS 24.379 clause 9.2.2.2.5). */
public final class AffiliationStatus implements EventPackage {
    public static final String PACKAGE = "presence";

    private final McpttId user;
    private final UserState state;
    private final Headers headers;

    public AffiliationStatus(McpttId user, UserState state, Context context) {
        this.user = user;
        this.state = state;
        headers = Headers.NONE.with(
                "P-Asserted-Identity", Address.of(context.settings().identity(ServiceIdentity.PARTICIPATING)));
    }

    @Override
    public Optional<Notification> notification(Subscription subscription) {
        List<Presence.Tuple> tuples = state.clients().values().stream()
                .filter(client -> passes(client, subscription))
                .map(this::tuple)
                .toList();
        String publicationId = Optional.ofNullable(state.clients().get(subscription.client()))
                .flatMap(client -> client.interest().publicationId())
                .orElse(null);
        Subscription.Document document = new Subscription.Document(new Presence(user.uri(), tuples, publicationId));
        return subscription.seen().equals(Optional.of(document))
                ? Optional.empty()
                : Optional.of(new Notification(headers, Body.of(document.part()), document));
    }

    /**
     * A radio of bindings.csv has no known client ID until it publishes. A filter for an unknown ID therefore means the
     * subscriber.
     */
    private boolean passes(SignIn client, Subscription subscription) {
        return subscription
                .filter()
                .map(id -> id.equals(client.interest().tupleId())
                        || (client.client().equals(subscription.client())
                                && client.provisioned()
                                && state.clients().values().stream()
                                        .noneMatch(other ->
                                                other.interest().tupleId().equals(id))))
                .orElse(true);
    }

    private Presence.Tuple tuple(SignIn client) {
        Set<GroupId> wanted = client.interest().groups();
        List<GroupId> confirmed = state.confirmed().entrySet().stream()
                .filter(entry -> entry.getValue().contains(client.client()))
                .map(Map.Entry::getKey)
                .toList();
        return new Presence.Tuple(
                client.interest().tupleId(),
                Stream.concat(wanted.stream(), confirmed.stream())
                        .distinct()
                        .map(group -> {
                            String settled = confirmed.contains(group) ? "affiliated" : "affiliating";
                            return new Presence.Affiliation(
                                    group, null, wanted.contains(group) ? settled : "deaffiliating");
                        })
                        .toList());
    }
}
