package org.mcptt.controlling;

import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.cluster.Resumable;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.McpttFunction;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.operations.Order;
import org.mcptt.api.operations.Steerable;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.routing.Role;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupState;
import org.mcptt.toolkit.dialog.Endings;
import org.mcptt.toolkit.emergency.InfoPackage;
import org.mcptt.toolkit.emergency.Retries;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Participants;
import org.mcptt.toolkit.focus.Reinvitations;
import org.mcptt.toolkit.focus.Relocation;
import org.osgi.service.component.annotations.Component;

/** Gives each event of a group to the procedure that it is for. */
@Component(service = McpttFunction.class)
public final class ControllingFunction
        implements McpttFunction<GroupState>, Steerable<GroupState>, Resumable<GroupState> {
    @Override
    public Role role() {
        return Role.CONTROLLING;
    }

    @Override
    public GroupState emptyState() {
        return GroupState.EMPTY;
    }

    @Override
    public String keyOf(RequestClass kind, SipRequest request, Origin origin, Context context) {
        Participants.requireAsSender(origin);
        return McpttInfo.of(request).requestedGroup().uri();
    }

    @Override
    public GroupState handle(String key, GroupState state, Event event, Step step) {
        OwnedGroup group = new OwnedGroup(new GroupId(key), state, step);
        if (event instanceof Event.InitialRequest initial) {
            begin(initial, group, step);
        } else if (event instanceof Event.Review) {
            new DocumentReview(group, step).review();
        } else if (group.call()
                .filter(call -> new Trunks(call, step).takes(event))
                .isPresent()) {
            return group.unreconciled();
        } else if (event instanceof Event.FloorPacket || event instanceof Event.Voice) {
            group.call().ifPresent(call -> call.onFloorEvent(event));
            return group.unreconciled();
        } else if (event instanceof Event.InDialogRequest request) {
            inDialog(request, group, step);
        } else {
            if (event instanceof Event.Response response) {
                group.knowledge.answered(response);
            } else if (event instanceof Event.LegEnded ended
                    && group.call().flatMap(call -> call.leg(ended.leg())).isEmpty()) {
                group.knowledge.finished(ended.leg(), 408);
            } else if (event.equals(new Event.TimerExpired(GroupEmergency.TIMER))) {
                new GroupEmergency(group, step).expired();
            }
            group.call().ifPresent(call -> during(group, call, event, step));
        }
        return group.reconciled(Retries.isRound(event));
    }

    private static void inDialog(Event.InDialogRequest event, OwnedGroup group, Step step) {
        SipRequest request = event.request();
        if (request.is("INFO")) {
            throw InfoPackage.notTaken();
        }
        Call call = group.call().orElseThrow(() -> new Refusal(481, "the call has ended"));
        CallLeg leg = new Negotiation(call, step).checkReoffer(event.id(), request);
        new EmergencyRequests(
                        group,
                        new Trunks(call, step).senderOn(leg.id(), request).orElse(Endpoint.of(leg)),
                        request,
                        step)
                .reinvite(event.id(), call);
    }

    @Override
    public GroupState obey(String key, GroupState state, Order order, Step step) {
        OwnedGroup group = new OwnedGroup(new GroupId(key), state, step);
        if (order instanceof Order.CancelEmergency cancel) {
            cancelEmergency(cancel.alertOf(), group, step);
            return group.reconciled(false);
        }
        Call call = group.call().orElseThrow(() -> new IllegalArgumentException("the group has no call"));
        if (order instanceof Order.EndCall) {
            call.release();
        } else {
            call.floor.revoke();
        }
        return group.reconciled(false);
    }

    @Override
    public GroupState resume(String key, GroupState state, boolean orderly, Step step) {
        OwnedGroup group = new OwnedGroup(new GroupId(key), state, step);
        group.call().ifPresent(call -> {
            List<CallLeg> portless = call.legs.values().stream()
                    .filter(leg -> !new Relocation(call, step).move(leg, orderly))
                    .toList();
            call.floor.resume(orderly);
            portless.forEach(leg -> call.drop(leg.id()));
        });
        return group.reconciled(false);
    }

    /** The members are told that the controlling function itself has cancelled each alert. */
    private static void cancelEmergency(Optional<McpttId> alertOf, OwnedGroup group, Step step) {
        List<Declaration> alerts = group.emergency.standing().stream()
                .filter(each ->
                        each.isAlert() && alertOf.map(each.user()::equals).orElse(true))
                .toList();
        boolean state = alertOf.isEmpty() && group.emergency.urgency() != Urgency.NORMAL;
        List<McpttId> below = new PatchLinks(group, step)
                .alertingInConstituents()
                .filter(user -> alertOf.map(user::equals).orElse(true)
                        && !group.emergency.alerts().containsKey(user))
                .toList();
        if (alerts.isEmpty() && below.isEmpty() && !state) {
            throw new IllegalArgumentException(alertOf.map(user -> user + " has no alert in the group")
                    .orElse("the group has no emergency or alert"));
        }
        McpttId server = new McpttId(
                step.settings().identity(ServiceIdentity.CONTROLLING).toString());
        GroupEmergency emergency = new GroupEmergency(group, step);
        for (Declaration alert : alerts) {
            emergency.end(alert, server);
            group.knowledge.exposeOwnClients(alert);
        }
        below.forEach(user -> emergency.endInConstituents(user, server));
        if (state) {
            emergency.endState(Optional.empty());
        }
    }

    private static void begin(Event.InitialRequest initial, OwnedGroup group, Step step) {
        switch (initial.kind()) {
            case GROUP_INVITE -> new Admission(group, step).invite(initial.id(), initial.request());
            case GROUP_CONFERENCE_SUBSCRIBE ->
                new ConferenceSubscriptions(group, step).subscribe(initial.id(), initial.request());
            case GROUP_AFFILIATION_PUBLISH ->
                new GroupAffiliations(group, step).publish(initial.id(), initial.request());
            case GROUP_EMERGENCY_MESSAGE -> message(initial.id(), initial.request(), group, step);
            default -> throw new IllegalArgumentException(initial.kind() + " is not for the controlling function");
        }
    }

    /** A participating function names no calling group, so a request that has one is from another group of the patch. */
    private static void message(RequestId id, SipRequest message, OwnedGroup group, Step step) {
        McpttInfo info = McpttInfo.of(message);
        if (info.get(McpttInfo.Field.CALLING_GROUP_ID).isPresent()) {
            new PatchLinks(group, step).receive(id, message);
        } else {
            new EmergencyRequests(group, Endpoint.calling(info), message, step).message(id);
        }
    }

    private static void during(OwnedGroup group, Call call, Event event, Step step) {
        if (event instanceof Event.Response response && response.initial()) {
            new Invitations(group, call, step).answered(response);
        } else if (event instanceof Event.Response response
                && response.response().isFinal()) {
            call.leg(response.leg())
                    .ifPresent(leg -> group.attendance.answered(
                            leg, response.request(), response.response(), group.emergency.declarations()));
            new Reinvitations(call, step).answered(response);
        } else if (event instanceof Event.LateAnswer answer) {
            new Negotiation(call, step).lateAnswer(answer.leg(), answer.sdp());
        } else if (event instanceof Event.LegEnded ended) {
            call.leg(ended.leg()).ifPresent(leg -> legEnded(group, call, leg, ended.why(), step));
        } else if (event instanceof Event.TimerExpired timer) {
            new CallProgress(group, call, step).expired(timer.name());
            call.onFloorEvent(event);
        }
    }

    /** A constituent group has no user who could hang up for it. */
    private static void legEnded(OwnedGroup group, Call call, CallLeg leg, String why, Step step) {
        if (call.urgency() != Urgency.NORMAL) {
            group.attendance.ended(
                    leg,
                    Endings.isDeliberate(why) && !call.trunks.containsKey(leg.id()),
                    new UrgentGroupCall(group, call, step));
        }
        call.drop(leg.id());
    }

    @Override
    public EventPackage eventPackage(String name, String key, GroupState state, Context context) {
        return Trunks.notifications(new GroupId(key), state.call(), context);
    }
}
