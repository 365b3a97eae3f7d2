package org.mcptt.noncontrolling;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.cluster.Resumable;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.McpttFunction;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.ConstituentState;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Participants;
import org.mcptt.toolkit.focus.Relocation;
import org.osgi.service.component.annotations.Component;

/** Gives each event of a constituent group to the procedure that it is for. */
@Component(service = McpttFunction.class)
public final class NonControllingFunction implements McpttFunction<ConstituentState>, Resumable<ConstituentState> {
    @Override
    public Role role() {
        return Role.NON_CONTROLLING;
    }

    @Override
    public ConstituentState emptyState() {
        return ConstituentState.EMPTY;
    }

    @Override
    public String keyOf(RequestClass kind, SipRequest request, Origin origin, Context context) {
        Participants.requireAsSender(origin);
        return McpttInfo.of(request).requestedGroup().uri();
    }

    @Override
    public ConstituentState handle(String key, ConstituentState state, Event event, Step step) {
        GroupId group = new GroupId(key);
        Optional<Branch> ongoing = state.call().map(call -> new Branch(group, call, step));
        if (event instanceof Event.InitialRequest initial && initial.kind() == RequestClass.CONSTITUENT_INVITE) {
            // A controlling function that invites again has lost the earlier call.
            ongoing.ifPresent(Branch::release);
            return new Gathering(step)
                    .invite(group, initial.id(), initial.request())
                    .toState();
        }
        if (event instanceof Event.InitialRequest initial
                && initial.kind() == RequestClass.CONSTITUENT_EMERGENCY_MESSAGE) {
            new AlertRelay(new Constituent(group, step), step).pass(initial.id(), initial.request());
            return state;
        }
        if (event instanceof Event.InitialRequest initial) {
            new BranchRoster(ongoing.orElseThrow(() -> new Refusal(Reason.NO_SUCH_CALL)), step)
                    .subscribe(initial.id(), initial.request());
            return state;
        }
        if (event instanceof Event.Response response && response.request().is("MESSAGE")) {
            return state;
        }
        ongoing.ifPresent(branch -> {
            if (!new BranchRoster(branch, step).takes(event)) {
                during(branch, event, step);
            }
            new Gathering(step).advance(branch);
        });
        return ongoing.map(Branch::toState).orElse(state);
    }

    /** The floor is the controlling function's, which frees it if the talker is not heard again. */
    @Override
    public ConstituentState resume(String key, ConstituentState state, boolean orderly, Step step) {
        Branch branch = new Branch(new GroupId(key), state.call().orElseThrow(), step);
        List<CallLeg> portless = Stream.concat(Stream.of(branch.trunk), branch.members.values().stream())
                .filter(leg -> !new Relocation(branch, step).move(leg, true))
                .toList();
        step.media().relay(branch.identity(), branch.talker.or(() -> Optional.of(branch.trunk.id())));
        portless.forEach(leg -> branch.drop(leg.id()));
        new Gathering(step).advance(branch);
        return branch.toState();
    }

    private static void during(Branch branch, Event event, Step step) {
        if (event instanceof Event.Response response && response.initial()) {
            new Gathering(step).answered(branch, response);
        } else if (event instanceof Event.Response response) {
            new BranchChanges(branch, step).answered(response);
        } else if (event instanceof Event.InDialogRequest request) {
            new BranchChanges(branch, step).request(request.id(), request.request());
        } else if (event instanceof Event.LateAnswer answer) {
            new Negotiation(branch, step).lateAnswer(answer.leg(), answer.sdp());
        } else if (event instanceof Event.LegEnded ended) {
            branch.drop(ended.leg());
        } else if (event instanceof Event.TimerExpired) {
            branch.members.values().stream()
                    .filter(leg -> leg.phase() == CallLeg.Phase.INVITED)
                    .forEach(leg -> branch.drop(leg.id()));
        } else if (event instanceof Event.AffiliationChanged change) {
            new Gathering(step).follow(branch, change);
        } else if (event instanceof Event.Review) {
            new Gathering(step).review(branch);
        } else {
            new FloorProxy(branch, step).handle(event);
        }
    }

    @Override
    public EventPackage eventPackage(String name, String key, ConstituentState state, Context context) {
        return BranchRoster.notifications(new GroupId(key), state, context);
    }
}
