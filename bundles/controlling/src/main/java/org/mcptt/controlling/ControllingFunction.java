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
import org.mcptt.api.operations.Order;
import org.mcptt.api.operations.Steerable;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.routing.Role;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.GroupState;
import org.mcptt.toolkit.focus.Endpoint;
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
            return group.toState();
        } else if (event instanceof Event.InDialogRequest request) {
            Call call = group.call().orElseThrow(() -> new Refusal(481, "the call has ended"));
            CallLeg leg = new Negotiation(call, step).checkReoffer(request.id(), request.request());
            new EmergencyRequests(
                            group,
                            new Trunks(call, step)
                                    .senderOn(leg.id(), request.request())
                                    .orElse(Endpoint.of(leg)),
                            request.request(),
                            step)
                    .reinvite(request.id(), call);
        } else if (event instanceof Event.Response response
                && response.request().is("MESSAGE")) {
            new Alerts(group, step).answered(response);
        } else {
            if (event instanceof Event.TimerExpired timer) {
                new GroupEmergency(group, step).expired(timer.name());
                new Alerts(group, step).expired(timer.name());
            }
            group.call().ifPresent(call -> during(call, event, step));
        }
        group.call().ifPresent(call -> new CallProgress(call, step).advance());
        return group.toState();
    }

    @Override
    public GroupState obey(String key, GroupState state, Order order, Step step) {
        OwnedGroup group = new OwnedGroup(new GroupId(key), state, step);
        if (order instanceof Order.CancelEmergency cancel) {
            cancelEmergency(cancel.alertOf(), group, step);
            return group.toState();
        }
        Call call = group.call().orElseThrow(() -> new IllegalArgumentException("the group has no call"));
        if (order instanceof Order.EndCall) {
            call.release();
        } else {
            call.floor.revoke();
        }
        return group.toState();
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
            new CallProgress(call, step).advance();
        });
        return group.toState();
    }

    /** The members are told that the controlling function itself has cancelled each alert. */
    private static void cancelEmergency(Optional<McpttId> alertOf, OwnedGroup group, Step step) {
        List<McpttId> alerts = group.emergency.alerts().keySet().stream()
                .filter(user -> alertOf.map(user::equals).orElse(true))
                .toList();
        boolean state = alertOf.isEmpty() && group.emergency.urgency() != Urgency.NORMAL;
        if (alerts.isEmpty() && !state) {
            throw new IllegalArgumentException(alertOf.map(user -> user + " has no alert in the group")
                    .orElse("the group has no emergency or alert"));
        }
        McpttId server = new McpttId(
                step.settings().identity(ServiceIdentity.CONTROLLING).toString());
        alerts.forEach(user -> new Alerts(group, step).cancel(user, server));
        if (state) {
            new GroupEmergency(group, step).end(Optional.empty(), false);
        }
    }

    private static void begin(Event.InitialRequest initial, OwnedGroup group, Step step) {
        switch (initial.kind()) {
            case GROUP_INVITE -> new Admission(group, step).invite(initial.id(), initial.request());
            case GROUP_CONFERENCE_SUBSCRIBE ->
                new ConferenceSubscriptions(group, step).subscribe(initial.id(), initial.request());
            case GROUP_AFFILIATION_PUBLISH ->
                new GroupAffiliations(group, step).publish(initial.id(), initial.request());
            case GROUP_EMERGENCY_MESSAGE ->
                new EmergencyRequests(group, Endpoint.calling(McpttInfo.of(initial.request())), initial.request(), step)
                        .message(initial.id());
            default -> throw new IllegalArgumentException(initial.kind() + " is not for the controlling function");
        }
    }

    private static void during(Call call, Event event, Step step) {
        if (event instanceof Event.Response response && response.initial()) {
            new Invitations(call, step).answered(response);
        } else if (event instanceof Event.Response response) {
            new Reinvitations(call, step).answered(response);
        } else if (event instanceof Event.LateAnswer answer) {
            new Negotiation(call, step).lateAnswer(answer.leg(), answer.sdp());
        } else if (event instanceof Event.LegEnded ended) {
            call.drop(ended.leg());
        } else if (event instanceof Event.TimerExpired timer) {
            new CallProgress(call, step).expired(timer.name());
        }
        call.onFloorEvent(event);
    }

    @Override
    public EventPackage eventPackage(String name, String key, GroupState state, Context context) {
        return Trunks.notifications(new GroupId(key), state.call(), context);
    }
}
