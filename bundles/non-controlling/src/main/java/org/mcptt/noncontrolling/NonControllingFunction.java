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
import org.mcptt.api.id.LegId;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.ConstituentState;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.dialog.Endings;
import org.mcptt.toolkit.emergency.Retries;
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
        ConstituentGroup group = new ConstituentGroup(new GroupId(key), state, step);
        NoticeRelay notices = new NoticeRelay(new Constituent(group.id, step), step);
        if (event instanceof Event.InitialRequest initial) {
            begin(initial, group, notices, step);
        } else if (event instanceof Event.Response response
                && response.request().is("MESSAGE")) {
            response.cause().ifPresent(cause -> notices.answered(cause, response.request(), response.response()));
            return state;
        } else if (event instanceof Event.FloorPacket || event instanceof Event.Voice) {
            group.branch.ifPresent(branch -> new FloorProxy(branch, step).handle(event));
            return group.unreconciled();
        } else {
            if (event instanceof Event.AffiliationChanged change) {
                group.follow(change);
            }
            group.branch
                    .filter(branch -> !new BranchRoster(branch, step).takes(event))
                    .ifPresent(branch -> during(branch, event, step));
        }
        return group.reconciled(Retries.isRound(event));
    }

    private static void begin(Event.InitialRequest initial, ConstituentGroup group, NoticeRelay notices, Step step) {
        switch (initial.kind()) {
            case CONSTITUENT_INVITE -> group.invited(initial.id(), initial.request());
            case CONSTITUENT_EMERGENCY_MESSAGE -> {
                notices.pass(initial.id(), initial.request());
                group.noticed(McpttInfo.of(initial.request()));
            }
            case CONSTITUENT_CONFERENCE_SUBSCRIBE ->
                new BranchRoster(group.branch.orElseThrow(() -> new Refusal(Reason.NO_SUCH_CALL)), step)
                        .subscribe(initial.id(), initial.request());
            default -> throw new IllegalArgumentException(initial.kind() + " is not for the non-controlling function");
        }
    }

    /** The floor is the controlling function's, which frees it if the talker is not heard again. */
    @Override
    public ConstituentState resume(String key, ConstituentState state, boolean orderly, Step step) {
        ConstituentGroup group = new ConstituentGroup(new GroupId(key), state, step);
        Branch branch = group.branch.orElse(null);
        if (branch == null) {
            return state;
        }
        List<CallLeg> portless = Stream.concat(Stream.of(branch.trunk), branch.members.values().stream())
                .filter(leg -> !new Relocation(branch, step).move(leg, true))
                .toList();
        step.media().relay(branch.identity(), branch.talker.or(() -> Optional.of(branch.trunk.id())));
        portless.forEach(leg -> branch.drop(leg.id()));
        return group.reconciled(false);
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
            Optional.ofNullable(branch.members.get(ended.leg()))
                    .ifPresent(leg -> branch.attendance.ended(
                            leg, Endings.isDeliberate(ended.why()), new UrgentBranch(branch, step)));
            branch.drop(ended.leg());
        } else if (event instanceof Event.TimerExpired timer && timer.name().startsWith(Branch.INVITATION_TIMER)) {
            branch.drop(new LegId(timer.name().substring(Branch.INVITATION_TIMER.length())));
        } else if (event instanceof Event.AffiliationChanged change) {
            new Gathering(step).follow(branch, change);
        } else if (event instanceof Event.Review) {
            new Gathering(step).review(branch);
        }
    }

    @Override
    public EventPackage eventPackage(String name, String key, ConstituentState state, Context context) {
        return BranchRoster.notifications(new GroupId(key), state, context);
    }
}
