package org.mcptt.controlling;

import java.util.List;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.operations.Order;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupState;
import org.mcptt.controlling.group.FloorEvents;
import org.mcptt.controlling.group.OwnedGroup;
import org.mcptt.controlling.group.PatchLinks;
import org.mcptt.controlling.group.Trunks;
import org.mcptt.controlling.request.Admission;
import org.mcptt.controlling.request.ConferenceSubscriptions;
import org.mcptt.controlling.request.DocumentReview;
import org.mcptt.controlling.request.EmergencyRequests;
import org.mcptt.controlling.request.GroupAffiliations;
import org.mcptt.controlling.request.OperatorOrders;
import org.mcptt.toolkit.emergency.Retries;
import org.mcptt.toolkit.focus.Participants;
import org.mcptt.toolkit.focus.Relocation;
import org.mcptt.toolkit.mcptt.EndpointTable;
import org.mcptt.toolkit.mcptt.PartnerRights;
import org.osgi.service.component.annotations.Component;

/** The controlling function of groups (TS 24.379 clause 6.3.3). Each group is a key. */
@Component(service = Procedure.class)
public final class ControllingFunction implements Procedure<GroupState> {
    private static final EndpointTable<OwnedGroup> ENDPOINTS = new EndpointTable<OwnedGroup>()
            .with(
                    "conference-subscribe",
                    "SUBSCRIBE",
                    (group, id, request, step) -> new ConferenceSubscriptions(group, step).subscribe(id, request))
            .with(
                    "affiliation-publish",
                    "PUBLISH",
                    (group, id, request, step) -> new GroupAffiliations(group, step).publish(id, request))
            .with(
                    "group-invite",
                    "INVITE",
                    (group, id, request, step) -> new Admission(group, step).invite(id, request))
            .with("emergency-message", "MESSAGE", ControllingFunction::message);

    @Override
    public ProcedureDefinition<GroupState> definition() {
        return SharedSlice.GROUPS.definition(ENDPOINTS.methods());
    }

    @Override
    public boolean admits(Partner partner, Arrival arrival, ProcedureContext context) {
        return new PartnerRights(partner, arrival, context.settings()).atControlling();
    }

    @Override
    public String keyOf(Arrival arrival, ProcedureContext context) {
        Participants.requireAsSender(arrival.origin());
        return McpttInfo.of(arrival.request()).requestedGroup().uri();
    }

    @Override
    public GroupState begin(String key, GroupState state, RequestId id, Arrival arrival, ProcedureStep step) {
        OwnedGroup group = new OwnedGroup(new GroupId(key), state, step);
        ENDPOINTS.take(group, id, arrival, step);
        return group.reconciled(false);
    }

    /**
     * A participating function names no calling group, so a request that has one is from another group of the patch.
     */
    private static void message(OwnedGroup group, RequestId id, SipRequest message, Step step) {
        McpttInfo info = McpttInfo.of(message);
        if (info.get(McpttInfo.Field.CALLING_GROUP_ID).isPresent()) {
            new PatchLinks(group, step).receive(id, message);
        } else {
            new EmergencyRequests(group, Endpoint.calling(info), message, step).message(id);
        }
    }

    @Override
    public GroupState handle(String key, GroupState state, Event event, ProcedureStep step) {
        OwnedGroup group = new OwnedGroup(new GroupId(key), state, step);
        if (event instanceof Event.FloorPacket || event instanceof Event.Voice) {
            group.call().ifPresent(call -> new FloorEvents(group, call, step).handle(event));
            return group.unreconciled();
        }
        if (group.call().filter(call -> new Trunks(call, step).takes(event)).isPresent()) {
            return group.unreconciled();
        }
        GroupEvents events = new GroupEvents(group, step);
        if (event instanceof Event.Review) {
            new DocumentReview(group, step).review();
        } else if (event instanceof Event.TimerExpired timer) {
            events.expired(timer);
        } else if (event instanceof Event.InDialogRequest request) {
            events.request(request);
        } else if (event instanceof Event.Response response) {
            events.answered(response);
        } else if (event instanceof Event.LateAnswer answer) {
            events.lateAnswer(answer);
        } else if (event instanceof Event.LegEnded ended) {
            events.ended(ended);
        }
        return group.reconciled(Retries.isRound(event));
    }

    @Override
    public GroupState obey(String key, GroupState state, Order order, ProcedureStep step) {
        OwnedGroup group = new OwnedGroup(new GroupId(key), state, step);
        new OperatorOrders(group, step).obey(order);
        return group.reconciled(false);
    }

    @Override
    public GroupState resume(String key, GroupState state, boolean orderly, ProcedureStep step) {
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

    @Override
    public EventPackage eventPackage(String name, String key, GroupState state, ProcedureContext context) {
        return Trunks.notifications(new GroupId(key), state.call(), context);
    }
}
