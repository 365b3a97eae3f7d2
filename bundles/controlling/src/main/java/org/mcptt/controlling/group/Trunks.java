package org.mcptt.controlling.group;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.cluster.Placement;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.Splice;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.Roster;
import org.mcptt.api.state.RosterFeed;
import org.mcptt.api.warning.Reason;
import org.mcptt.controlling.floor.TrunkFloor;
import org.mcptt.controlling.rights.EmergencyRights;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Participants;
import org.mcptt.toolkit.focus.RosterFeeds;
import org.mcptt.toolkit.focus.RosterNotifications;
import org.mcptt.toolkit.mcptt.ServiceTags;

/** The legs of a temporary group call towards the non-controlling functions of its constituent groups. */
public final class Trunks {
    private final Call call;
    private final Step step;

    public Trunks(Call call, Step step) {
        this.call = call;
        this.step = step;
    }

    /** A temporary group's members are those of its constituents, as far as this server can know them. */
    static Group withMembers(Group temporary, Stream<McpttId> present, Context context) {
        Map<McpttId, Group.Member> members = new LinkedHashMap<>(temporary.members());
        for (GroupId constituent : temporary.constituents()) {
            if (context.settings().owner(constituent).isEmpty()) {
                context.directory()
                        .group(constituent)
                        .document()
                        .filter(document -> document.regroupedInto().equals(Optional.of(temporary.id())))
                        .ifPresent(document -> document.members().forEach(members::putIfAbsent));
            }
        }
        present.filter(user -> !members.containsKey(user)
                        && temporary.constituents().stream()
                                .anyMatch(constituent -> EmergencyRights.partnerSpeaksFor(user, constituent, context)))
                .forEach(guest -> members.putIfAbsent(guest, new Group.Member(guest, 0, false, false, false, "")));
        return temporary.withMembers(members);
    }

    /** A constituent that is itself temporary could lead back to this group. */
    public static void requireNoNesting(Group temporary, Context context) {
        boolean nested = temporary.constituents().stream()
                .filter(constituent -> context.settings().owner(constituent).isEmpty())
                .flatMap(constituent -> context.directory().group(constituent).document().stream())
                .anyMatch(Group::isTemporary);
        if (nested) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_GROUP_DEFINITION);
        }
    }

    static SipUri functionOf(GroupId constituent, Context context) {
        return context.settings()
                .target(ServiceIdentity.NON_CONTROLLING, context.settings().owner(constituent));
    }

    /** The constituents that are ours, or those of a partner with mutual aid. */
    public static Stream<GroupId> patchable(Group temporary, Context context) {
        return temporary.constituents().stream()
                .filter(constituent -> context.settings()
                        .owner(constituent)
                        .map(Partner::mutualAid)
                        .orElse(true));
    }

    /** TS 24.379 clause 10.1.1.4.1.2, for each constituent that is not in an ordinary call. */
    public void inviteAbsent(Group temporary) {
        patchable(temporary, step)
                .filter(constituent -> call.urgency() == Urgency.NORMAL)
                .filter(constituent -> call.trunks.values().stream()
                        .noneMatch(trunk -> trunk.group().equals(constituent)))
                .forEach(this::invite);
    }

    /** Nothing if no ports are left. */
    Optional<LegId> invite(GroupId constituent) {
        LegId id = new LegId(step.newToken());
        LocalMedia ports = step.media().open(id, call.session, Optional.empty()).orElse(null);
        if (ports == null) {
            return Optional.empty();
        }
        McpttId standIn = new McpttId(constituent.uri());
        Sdp offer = Negotiation.offer(ports, call.voice(), TrunkFloor.HIGHEST_PRIORITY, step);
        boolean local = step.settings().owner(constituent).isEmpty() && Placement.hasOneRelay(step.settings());
        step.open(
                id,
                Participants.request("INVITE", ServiceIdentity.CONTROLLING, functionOf(constituent, step), step)
                        .with("Contact", ServiceTags.focus(call.session))
                        .with(call.urgencyFields())
                        .withBody(Body.of(offer, call.infoFor(standIn))
                                .with(local ? Optional.of(new Splice(id)) : Optional.empty())),
                Optional.empty());
        call.trunks = Immutable.with(call.trunks, id, new GroupCall.Trunk(constituent, RosterFeed.NONE));
        call.put(CallLeg.invited(id, standIn, new ClientId(standIn.uri()), ports, offer));
        step.startTimer(Call.INVITATION_TIMER + id, step.settings().invitationTime());
        return Optional.of(id);
    }

    /** Clauses 10.1.3.4.3 and 10.1.3.4.4. */
    public void followRosters() {
        RosterFeeds feeds = new RosterFeeds(step);
        call.trunks.forEach((id, trunk) -> {
            if (call.leg(id)
                    .filter(leg -> leg.phase() == CallLeg.Phase.CONNECTED)
                    .isPresent()) {
                put(
                        id,
                        trunk,
                        feeds.follow(
                                trunk.feed(),
                                trunk.group(),
                                () -> feeds.request(
                                        ServiceIdentity.CONTROLLING,
                                        call.group,
                                        functionOf(trunk.group(), step),
                                        trunk.group())));
            }
        });
    }

    /** Takes an event that concerns the rosters of the constituents. False for any other. */
    public boolean takes(Event event) {
        if (event instanceof Event.SubscribersChanged) {
            followRosters();
            return true;
        }
        for (Map.Entry<LegId, GroupCall.Trunk> entry : call.trunks.entrySet()) {
            RosterFeed feed = entry.getValue().feed();
            if (event instanceof Event.OnLeg onLeg && feed.subscription().equals(Optional.of(onLeg.leg()))) {
                put(entry.getKey(), entry.getValue(), new RosterFeeds(step).handle(feed, event));
                return true;
            }
        }
        return false;
    }

    private void put(LegId id, GroupCall.Trunk trunk, RosterFeed feed) {
        call.trunks = Immutable.with(call.trunks, id, new GroupCall.Trunk(trunk.group(), feed));
    }

    /** The member that a non-controlling function passes a request on for.  */
    public Optional<Endpoint> senderOn(LegId leg, SipRequest request) {
        Optional<McpttInfo> info = request.body()
                .find(McpttInfo.class)
                .filter(given -> given.get(Field.CALLING_USER_ID).isPresent());
        return Optional.ofNullable(call.trunks.get(leg))
                .flatMap(trunk -> info.map(given -> {
                    if (step.settings().owner(trunk.group()).isPresent()
                            && !EmergencyRights.partnerSpeaksFor(given.callingUser(), trunk.group(), step)) {
                        throw new Refusal(Reason.NOT_ALLOWED_BY_ACCESS_POLICY);
                    }
                    return Endpoint.calling(given);
                }));
    }

    /** Each function hears of everyone but its own members, so nothing that it told comes back to it. */
    public static EventPackage notifications(GroupId group, Optional<GroupCall> call, Context context) {
        Roster own = call.map(GroupCall::roster).orElse(Roster.EMPTY);
        Collection<GroupCall.Trunk> trunks =
                call.map(ongoing -> ongoing.trunks().values()).orElse(List.of());
        Map<List<GroupCall.Trunk>, EventPackage> made = new HashMap<>();
        return subscription -> made.computeIfAbsent(
                        trunks.stream()
                                .filter(trunk -> trunk.group()
                                        .uri()
                                        .equals(subscription.subscriber().uri()))
                                .toList(),
                        leftOut -> new RosterNotifications(
                                ServiceIdentity.CONTROLLING,
                                group,
                                RosterFeeds.merged(
                                        own,
                                        trunks.stream()
                                                .filter(trunk -> !leftOut.contains(trunk))
                                                .map(GroupCall.Trunk::feed)),
                                context))
                .notification(subscription);
    }
}
