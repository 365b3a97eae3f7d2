package org.mcptt.toolkit.focus;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.api.body.ConferenceInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Question;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.Roster;
import org.mcptt.api.state.RosterFeed;
import org.mcptt.toolkit.mcptt.ServiceTags;

/**
 * One function's subscription to another's roster (TS 24.379 clauses 10.1.3.4.3, 10.1.3.4.4, 10.1.3.5.3 and
 * 10.1.3.5.4).
 */
public final class RosterFeeds {
    /** It runs after a subscription has been lost. Its expiry is the cue to {@link #follow} again. */
    public static final String RETRY_TIMER = "roster-feed";

    private static final Duration RETRY_TIME = Duration.ofSeconds(5);
    private static final int MAX_USERS = 10_000;
    private static final Headers TERMS = Headers.NONE
            .with("Event", RosterNotifications.PACKAGE)
            .with("Expires", Syntax.MAX_SECONDS)
            .with("Accept", ConferenceInfo.TYPE);

    private final Step step;

    public RosterFeeds(Step step) {
        this.step = step;
    }

    /**
     * The group whose function has sent a SUBSCRIBE, if it is one of these. A sender puts it in the calling group, and a
     * receiver looks in the calling user (clauses 10.1.3.4.3 step 8 and 10.1.3.4.1), so either will do.
     */
    public static Optional<GroupId> subscribingGroup(McpttInfo info, Predicate<GroupId> isPeer) {
        return info.get(McpttInfo.Field.CALLING_GROUP_ID)
                .map(GroupId::new)
                .or(() -> info.get(McpttInfo.Field.CALLING_USER_ID)
                        .map(GroupId::new)
                        .filter(isPeer));
    }

    /** Step 1 of clauses 10.1.3.4.1 and 10.1.3.5.1. The other group of a patch has what the rules give to members. */
    public static boolean allowsGroup(GroupId subscriber, Group document, Context context) {
        McpttId standIn = new McpttId(subscriber.uri());
        Group.Member member = new Group.Member(standIn, 0, false, false, false, "");
        return context.permits(
                Question.about(Permission.SUBSCRIBE_TO_ROSTER, standIn, document.withMembers(Map.of(standIn, member))));
    }

    /** A SUBSCRIBE from the function of one group to that of another. */
    public SipRequest request(ServiceIdentity from, GroupId own, SipUri target, GroupId other) {
        return SipRequest.of("SUBSCRIBE", target)
                .between(step.settings().identity(from), target.bare())
                .with("Contact", ServiceTags.contact(step.settings().contact(from)))
                .with("P-Asserted-Service", ServiceTags.ICSI)
                .with("P-Preferred-Service", ServiceTags.ICSI)
                .with(ServiceTags.ACCEPT_CONTACT)
                .with(TERMS)
                .withBody(Body.of(McpttInfo.EMPTY
                        .with(McpttInfo.Field.REQUEST_URI, other)
                        .with(McpttInfo.Field.CALLING_USER_ID, own)
                        .with(McpttInfo.Field.CALLING_GROUP_ID, own)));
    }

    /** Subscribes while anyone but the other function itself is a subscriber of ours, and no longer. */
    public RosterFeed follow(RosterFeed feed, GroupId other, Supplier<SipRequest> subscribe) {
        if (step.subscriptions().stream()
                .allMatch(subscription -> subscription.subscriber().uri().equals(other.uri()))) {
            return stop(feed);
        }
        return feed.subscription().isPresent()
                ? feed
                : new RosterFeed(Optional.of(step.open(subscribe.get(), Optional.empty())), -1, Roster.EMPTY);
    }

    public RosterFeed stop(RosterFeed feed) {
        feed.subscription().ifPresent(step::end);
        if (!feed.roster().users().isEmpty()) {
            step.changed(RosterNotifications.PACKAGE);
        }
        return RosterFeed.NONE;
    }

    /** Takes an event of the subscription's own leg. */
    public RosterFeed handle(RosterFeed feed, Event event) {
        if (event instanceof Event.InDialogRequest notify) {
            step.respond(notify.id(), SipResponse.of(200));
            return notify.request()
                    .body()
                    .find(ConferenceInfo.class)
                    .filter(roster -> roster.version() > feed.version())
                    .map(roster -> apply(feed, roster, notify.leg()))
                    .orElse(feed);
        }
        if (event instanceof Event.Response refusal && refusal.response().status() == 403) {
            // It stays as it is, and is not asked for again until the last subscriber has left.
            return new RosterFeed(Optional.of(new LegId(step.newToken())), -1, Roster.EMPTY);
        }
        if (event instanceof Event.LegEnded) {
            step.startTimer(RETRY_TIMER, RETRY_TIME);
            return stop(feed);
        }
        return feed;
    }

    /** RFC 4575 clause 4.6: after a missed version, a refresh brings the whole roster. */
    private RosterFeed apply(RosterFeed feed, ConferenceInfo roster, LegId subscription) {
        if (!roster.full() && (feed.version() < 0 || roster.version() != feed.version() + 1)) {
            step.send(subscription, "SUBSCRIBE", TERMS, Body.EMPTY, Optional.empty());
            return feed;
        }
        Map<McpttId, Roster.Entry> users =
                new LinkedHashMap<>(roster.full() ? Map.of() : feed.roster().users());
        for (ConferenceInfo.User user : roster.users()) {
            ConferenceInfo.Endpoint device = user.endpoint();
            if (device == null) {
                users.remove(user.entity());
            } else if (users.size() < MAX_USERS) {
                users.put(
                        user.entity(),
                        new Roster.Entry(user.entity(), device.entity(), device.status(), device.alias()));
            }
        }
        step.changed(RosterNotifications.PACKAGE);
        return new RosterFeed(feed.subscription(), roster.version(), new Roster(Collections.unmodifiableMap(users)));
    }

    /** Our own roster with what others have told. What we know ourselves of a user stands. */
    public static Roster merged(Roster own, Stream<RosterFeed> feeds) {
        List<RosterFeed> others = feeds.toList();
        if (others.isEmpty()) {
            return own;
        }
        Map<McpttId, Roster.Entry> users = new LinkedHashMap<>(own.users());
        others.forEach(feed -> feed.roster().users().forEach(users::putIfAbsent));
        return new Roster(Collections.unmodifiableMap(users));
    }
}
