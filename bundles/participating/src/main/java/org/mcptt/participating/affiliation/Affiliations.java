package org.mcptt.participating.affiliation;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Presence;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.participating.user.Controllers;
import org.mcptt.participating.user.MissedNotices;
import org.mcptt.participating.user.User;

/**
 * The side of affiliation that serves the user (TS 24.379 clause 9.2.2.2). Clients say which groups they want, and
 * this class brings each group's owner into line with that.
 */
public final class Affiliations {
    public static final String RETRY = "affiliation-retry:";
    private static final Duration RETRY_TIME = Duration.ofSeconds(5);

    private final User user;
    private final Step step;

    public Affiliations(User user, Step step) {
        this.user = user;
        this.step = step;
    }

    /** The group that a call on its way will affiliate its client to. */
    public static Optional<GroupId> broughtBy(UserState.Bridge bridge) {
        return bridge.affiliating() && bridge.target() instanceof GroupId group ? Optional.of(group) : Optional.empty();
    }

    /** Clause 9.2.2.2.15: applies each of the profile's implicit affiliations once, as far as N2 allows. */
    public void applyImplicit(SignIn client, UserProfile profile) {
        Set<GroupId> groups = new LinkedHashSet<>(client.interest().groups());
        Set<GroupId> implied = new LinkedHashSet<>(client.interest().implied());
        implied.stream()
                .filter(group -> !profile.implicitAffiliations().contains(group))
                .forEach(groups::remove);
        implied.retainAll(profile.implicitAffiliations());
        user.put(client.with(client.interest().withGroups(Immutable.setOf(groups), Immutable.setOf(implied))));
        Set<GroupId> all = new HashSet<>(user.wantedGroups());
        for (GroupId group : profile.implicitAffiliations()) {
            if ((all.contains(group) || all.size() < profile.maxAffiliations()) && implied.add(group)) {
                groups.add(group);
                all.add(group);
            }
        }
        user.put(client.with(client.interest().withGroups(Immutable.setOf(groups), Immutable.setOf(implied))));
    }

    /** When N2 has been lowered, the last groups go, but for those that the user is in a call with. */
    public void trimToN2(UserProfile profile) {
        user.wantedGroups().stream()
                .skip(profile.maxAffiliations())
                .filter(group -> user.bridges.values().stream()
                        .noneMatch(bridge -> bridge.target().equals(group)))
                .forEach(this::withdraw);
    }

    /** Clause 9.2.2.2.13: the controlling function has affiliated a client that joined a chat or an urgent call. */
    public void joined(ClientId id, GroupId group) {
        want(id, group);
        confirm(group, Immutable.with(user.clientsConfirmedIn(group), id));
    }

    public void want(ClientId id, GroupId group) {
        SignIn client = user.clients.get(id);
        if (client != null) {
            user.put(client.with(client.interest()
                    .withGroups(
                            Immutable.with(client.interest().groups(), group),
                            client.interest().implied())));
        }
    }

    /**
     * Clause 9.2.2.2.6.
     *
     * @param evenIfConfirmed asks every owner again, for when a document may have changed
     */
    public void tellOwners(boolean evenIfConfirmed) {
        MissedNotices missed = new MissedNotices(user);
        missed.forgetUnwanted();
        Set<GroupId> groups = new LinkedHashSet<>(user.wantedGroups());
        groups.addAll(user.confirmed.keySet());
        // A join that is on its way changes the owner's list too, and would be undone by ours.
        user.allBridges().forEach(bridge -> broughtBy(bridge).ifPresent(groups::remove));
        for (GroupId group : groups) {
            boolean differs =
                    !user.clientsWanting(group).equals(user.clientsConfirmedIn(group)) || missed.hasReturnedTo(group);
            if (evenIfConfirmed || (differs && !user.publishing.containsValue(group))) {
                publish(group);
            }
        }
    }

    /**
     * Tells a group's owner all the clients at which the user wants the group. One that has to be told of emergencies
     * again is listed as affiliating.
     */
    public void publish(GroupId group) {
        Optional<SipUri> owner = Controllers.of(group, step);
        if (owner.isEmpty()) {
            refused(group);
            return;
        }
        List<Presence.Affiliation> clients = user.clientsWanting(group).stream()
                .map(client -> new Presence.Affiliation(
                        null, client, new MissedNotices(user).takeReturn(client, group) ? Presence.AFFILIATING : null))
                .toList();
        SipRequest publish = Controllers.request("PUBLISH", owner.get(), step)
                .with("Event", "presence")
                .with("Expires", clients.isEmpty() ? 0 : Syntax.MAX_SECONDS)
                .withBody(Body.of(
                        McpttInfo.EMPTY.with(Field.REQUEST_URI, group).with(Field.CALLING_USER_ID, user.id),
                        new Presence(group.uri(), List.of(new Presence.Tuple(user.id.uri(), clients)), null)));
        user.publishing = Immutable.with(user.publishing, step.open(publish, Optional.empty()), group);
    }

    /** An event on the leg of a PUBLISH to a group's owner. */
    public void handle(Event.OnLeg event) {
        if (event instanceof Event.Response response) {
            answered(response);
        } else if (event instanceof Event.LegEnded) {
            lost(event.leg());
        }
    }

    private void answered(Event.Response event) {
        int status = event.response().status();
        if (status == 408 || status >= 500) {
            step.startTimer(RETRY + event.leg(), RETRY_TIME);
            GroupId group = requireNonNull(user.publishing.get(event.leg()));
            event.request()
                    .body()
                    .required(Presence.class, "PIDF")
                    .affiliatingClients()
                    .forEach(client -> new MissedNotices(user).returned(client, List.of(group)));
        } else if (event.response().isFinal()) {
            GroupId group = requireNonNull(user.publishing.get(event.leg()));
            user.publishing = Immutable.without(user.publishing, event.leg());
            if (event.response().isSuccess()) {
                confirm(
                        group,
                        event.request().body().required(Presence.class, "PIDF").clients());
            } else {
                refused(group);
            }
        }
    }

    /** The owner's server has gone silent, so the request will have no response. */
    private void lost(LegId leg) {
        GroupId group = requireNonNull(user.publishing.get(leg));
        step.startTimer(RETRY + leg, RETRY_TIME);
        user.clientsWanting(group).forEach(client -> new MissedNotices(user).returned(client, List.of(group)));
    }

    /** The group counts as being published until the pause is over, so that an owner in trouble is not hammered. */
    public void expired(String timer) {
        user.publishing = Immutable.without(user.publishing, new LegId(timer.substring(RETRY.length())));
    }

    /** An implicit affiliation is tried again at the next review, when the documents may allow it. */
    private void refused(GroupId group) {
        user.refusedGroups.add(group);
        withdraw(group);
        confirm(group, Set.of());
    }

    private void withdraw(GroupId group) {
        for (SignIn client : user.clients.values()) {
            SignIn.Interest interest = client.interest();
            user.put(client.with(interest.withGroups(
                    Immutable.without(interest.groups(), group), Immutable.without(interest.implied(), group))));
        }
    }

    private void confirm(GroupId group, Set<ClientId> clients) {
        user.confirmed = clients.isEmpty()
                ? Immutable.without(user.confirmed, group)
                : Immutable.with(user.confirmed, group, clients);
    }
}
