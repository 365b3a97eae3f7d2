package org.mcptt.participating.affiliation;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.body.Presence;
import org.mcptt.api.body.PresenceFilter;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.Subscription;
import org.mcptt.api.warning.Reason;
import org.mcptt.participating.user.MissedNotices;
import org.mcptt.participating.user.Publications;
import org.mcptt.participating.user.User;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** A client changes its affiliations, or subscribes to their status (TS 24.379 clauses 9.2.2.2.3 and 9.2.2.2.4). */
public final class AffiliationRequests {
    private final User user;
    private final Step step;

    public AffiliationRequests(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    public void publish(RequestId id, SipRequest publish) {
        user.requireOwnBehalf(publish);
        Optional<SignIn> matched =
                Publications.matched(publish, user, client -> client.interest().entityTag());
        long seconds = publish.headers()
                .seconds("Expires")
                .filter(asked -> asked == 0 || asked == Syntax.MAX_SECONDS)
                .orElseThrow(() -> new Refusal(
                        SipResponse.of(423).with("Min-Expires", Syntax.MAX_SECONDS),
                        "an affiliation lasts until it is ended"));
        Optional<Presence> document = publish.body().find(Presence.class);
        if (document.isEmpty() && matched.isEmpty() && seconds > 0) {
            throw new MalformedException("an initial PUBLISH needs a PIDF body");
        }
        Optional<Presence.Tuple> tuple = document.flatMap(this::ownTuple);
        SignIn client = publisher(publish, matched, tuple);
        SignIn.Interest before = client.interest();

        Set<GroupId> asked = document.isEmpty() ? before.groups() : groupsIn(tuple);
        Set<GroupId> granted = seconds == 0 ? Set.of() : withinN2(client, asked);
        String tag = step.newToken();
        user.put(client.with(new SignIn.Interest(
                granted,
                before.implied(),
                tuple.map(Presence.Tuple::id).orElse(before.tupleId()),
                Optional.of(tag).filter(kept -> seconds > 0),
                document.isEmpty() ? before.publicationId() : document.map(Presence::publicationId))));
        if (matched.isEmpty() && before.entityTag().isPresent()) {
            // It has lost its own publication.
            new MissedNotices(user).restarted(client.client());
        }
        boolean trimmed = seconds > 0 && granted.size() < asked.size();
        step.respond(
                id,
                Publications.accepted(tag, seconds)
                        .with(
                                trimmed
                                        ? step.responseFor(Reason.TOO_MANY_AFFILIATIONS)
                                                .headers()
                                        : Headers.NONE));
    }

    public void subscribe(RequestId id, SipRequest subscribe) {
        user.requireOwnBehalf(subscribe);
        if (!ServiceTags.accepts(subscribe, Presence.TYPE)) {
            throw new Refusal(SipResponse.of(406).with("Accept", Presence.TYPE), "the status has one format");
        }
        Subscription subscription = Subscription.of(
                AffiliationStatus.PACKAGE,
                user.id,
                user.sender(subscribe).client(),
                subscribe.body().find(PresenceFilter.class).flatMap(PresenceFilter::tupleId));
        step.acceptSubscription(
                id, subscription, ServiceTags.contact(step.settings().contact(ServiceIdentity.PARTICIPATING)));
    }

    private Optional<Presence.Tuple> ownTuple(Presence document) {
        // RFC 3863 clause 4.1.1 has a pres URI here.
        if (!new McpttId(document.entity().replaceFirst("(?i)^pres:", "sip:")).equals(user.id)) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
        }
        List<Presence.Tuple> affiliating = document.tuples().stream()
                .filter(tuple -> !tuple.affiliations().isEmpty())
                .toList();
        List<Presence.Tuple> own = affiliating.isEmpty() ? document.tuples() : affiliating;
        if (own.size() > 1 || own.stream().anyMatch(tuple -> tuple.id().isEmpty())) {
            throw new MalformedException("a client publishes one <tuple>, whose id is its client ID");
        }
        if (String.valueOf(document.publicationId()).length() > 1024) {
            throw new MalformedException("<p-id> may have 1024 characters");
        }
        return own.stream().findFirst();
    }

    /** The tuple names the client. A radio that gave no client ID when it was signed in may call itself anything. */
    private SignIn publisher(SipRequest publish, Optional<SignIn> matched, Optional<Presence.Tuple> tuple) {
        Optional<ClientId> named = tuple.map(own -> new ClientId(own.id()));
        SignIn client = matched.or(() -> user.clientsAt(publish)
                        .filter(each -> named.equals(Optional.of(each.client())))
                        .findFirst())
                .orElseGet(() -> user.sender(publish));
        boolean nameless = client.client().value().equals(client.identity().uri());
        if (!nameless && named.filter(id -> !id.equals(client.client())).isPresent()) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_USER_AUTHORISATION);
        }
        return client;
    }

    private static Set<GroupId> groupsIn(Optional<Presence.Tuple> tuple) {
        return Immutable.setOf(tuple.stream()
                .flatMap(own -> own.affiliations().stream())
                .map(affiliation -> Optional.ofNullable(affiliation.group())
                        .orElseThrow(() -> new MalformedException("<affiliation> needs the attribute group")))
                .toList());
    }

    /** N2 counts the groups of all the user's clients. Those that the client has already come before new ones. */
    private Set<GroupId> withinN2(SignIn client, Set<GroupId> asked) {
        int limit = user.profile().maxAffiliations();
        Set<GroupId> all = user.clients.values().stream()
                .filter(other -> !other.client().equals(client.client()))
                .flatMap(other -> other.interest().groups().stream())
                .collect(Collectors.toCollection(HashSet::new));
        Stream.concat(asked.stream().filter(client.interest().groups()::contains), asked.stream())
                .forEach(group -> {
                    if (all.size() < limit) {
                        all.add(group);
                    }
                });
        return Immutable.setOf(asked.stream().filter(all::contains).toList());
    }
}
