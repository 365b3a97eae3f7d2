package org.mcptt.noncontrolling;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.ConstituentState;
import org.mcptt.api.state.Roster;
import org.mcptt.api.state.Subscription;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.focus.RosterFeeds;
import org.mcptt.toolkit.focus.RosterNotifications;
import org.mcptt.toolkit.focus.ShownIdentity;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** The conference event package at the non-controlling function (TS 24.379 clauses 10.1.3.5 and 6.3.4.4). */
final class BranchRoster {
    private final Branch branch;
    private final Step step;

    BranchRoster(Branch branch, Step step) {
        this.branch = branch;
        this.step = step;
    }

    static boolean isController(Subscription subscription, ConstituentState.Patch patch) {
        return subscription.subscriber().uri().equals(patch.temporary().uri());
    }

    /** Clause 10.1.3.5.1. */
    void subscribe(RequestId id, SipRequest subscribe) {
        if (SessionIdentity.in(subscribe.uri())
                .filter(named -> !named.token().equals(branch.identity().token()))
                .isPresent()) {
            throw new Refusal(Reason.NO_SUCH_CALL);
        }
        if (branch.isBroadcast()) {
            throw new Refusal(Reason.SUBSCRIPTION_IN_BROADCAST);
        }
        McpttInfo info = McpttInfo.of(subscribe);
        Optional<GroupId> group = RosterFeeds.subscribingGroup(info, branch.patch.temporary()::equals);
        Optional<CallLeg> subscriber = group.isPresent()
                ? Optional.of(branch.trunk)
                        .filter(trunk ->
                                group.get().equals(branch.patch.temporary()) && branch.showsRosterToController())
                : branch.connected()
                        .filter(leg -> leg.user().equals(info.callingUser())
                                && branch.permits(Permission.SUBSCRIBE_TO_ROSTER, leg.user()))
                        .max(Comparator.comparing(leg -> info.client().equals(Optional.of(leg.client()))));
        CallLeg leg = subscriber.orElseThrow(() -> new Refusal(Reason.MAY_NOT_SUBSCRIBE));
        step.acceptSubscription(
                id,
                Subscription.of(RosterNotifications.PACKAGE, leg.user(), leg.client(), Optional.empty()),
                ServiceTags.contact(branch.identity().uri()));
    }

    /**
     * Clauses 10.1.3.5.3 and 10.1.3.5.4. False for an event that does not concern the controlling function's roster.
     */
    boolean takes(Event event) {
        RosterFeeds feeds = new RosterFeeds(step);
        GroupId temporary = branch.patch.temporary();
        if (event instanceof Event.SubscribersChanged
                || event.equals(new Event.TimerExpired(RosterFeeds.RETRY_TIMER))) {
            branch.feed = feeds.follow(
                    branch.feed,
                    temporary,
                    () -> feeds.request(
                            ServiceIdentity.NON_CONTROLLING,
                            branch.group,
                            branch.patch.controlling().uri(),
                            temporary));
            return true;
        }
        if (event instanceof Event.OnLeg onLeg && branch.feed.subscription().equals(Optional.of(onLeg.leg()))) {
            branch.feed = feeds.handle(branch.feed, event);
            return true;
        }
        return false;
    }

    /** The controlling function hears only of our own members, so nothing that it told comes back to it. */
    static EventPackage notifications(GroupId group, ConstituentState state, Context context) {
        Map<McpttId, Roster.Entry> users = new LinkedHashMap<>();
        state.call().stream()
                .flatMap(call -> call.members().values().stream())
                .filter(leg -> leg.phase() == CallLeg.Phase.CONNECTED)
                .forEach(leg -> users.putIfAbsent(leg.user(), ShownIdentity.entryFor(leg)));
        Roster own = new Roster(Collections.unmodifiableMap(users));
        EventPackage forController = new RosterNotifications(ServiceIdentity.NON_CONTROLLING, group, own, context);
        EventPackage forMembers = new RosterNotifications(
                ServiceIdentity.NON_CONTROLLING,
                group,
                RosterFeeds.merged(own, state.call().map(ConstituentState.Ongoing::feed).stream()),
                context);
        return subscription -> (state.call()
                                .filter(call -> isController(subscription, call.patch()))
                                .isPresent()
                        ? forController
                        : forMembers)
                .notification(subscription);
    }
}
