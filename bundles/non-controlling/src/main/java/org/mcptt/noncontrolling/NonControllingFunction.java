package org.mcptt.noncontrolling;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.ConstituentState;
import org.mcptt.api.warning.Reason;
import org.mcptt.toolkit.emergency.Retries;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Participants;
import org.mcptt.toolkit.focus.Relocation;
import org.mcptt.toolkit.mcptt.Endings;
import org.mcptt.toolkit.mcptt.EndpointTable;
import org.mcptt.toolkit.mcptt.PartnerRights;
import org.osgi.service.component.annotations.Component;

/** The non-controlling function (TS 24.379 clause 6.3.4). Each constituent group of a patch is a key. */
@Component(service = Procedure.class)
public final class NonControllingFunction implements Procedure<ConstituentState> {
    private static final EndpointTable<ConstituentGroup> ENDPOINTS = new EndpointTable<ConstituentGroup>()
            .with("invite", "INVITE", (group, id, request, step) -> group.invited(id, request))
            .with("emergency-message", "MESSAGE", NonControllingFunction::notice)
            .with("conference-subscribe", "SUBSCRIBE", NonControllingFunction::subscribe);

    @Override
    public ProcedureDefinition<ConstituentState> definition() {
        return SharedSlice.CONSTITUENTS.definition(ENDPOINTS.methods());
    }

    @Override
    public boolean admits(Partner partner, Arrival arrival, ProcedureContext context) {
        return new PartnerRights(partner, arrival, context.settings()).atNonControlling();
    }

    @Override
    public String keyOf(Arrival arrival, ProcedureContext context) {
        Participants.requireAsSender(arrival.origin());
        return McpttInfo.of(arrival.request()).requestedGroup().uri();
    }

    @Override
    public ConstituentState begin(
            String key, ConstituentState state, RequestId id, Arrival arrival, ProcedureStep step) {
        ConstituentGroup group = new ConstituentGroup(new GroupId(key), state, step);
        ENDPOINTS.take(group, id, arrival, step);
        return group.reconciled(false);
    }

    private static void notice(ConstituentGroup group, RequestId id, SipRequest message, Step step) {
        new NoticeRelay(new Constituent(group.id, step), step).pass(id, message);
        group.noticed(McpttInfo.of(message));
    }

    private static void subscribe(ConstituentGroup group, RequestId id, SipRequest subscribe, Step step) {
        new BranchRoster(group.branch.orElseThrow(() -> new Refusal(Reason.NO_SUCH_CALL)), step)
                .subscribe(id, subscribe);
    }

    @Override
    public ConstituentState handle(String key, ConstituentState state, Event event, ProcedureStep step) {
        ConstituentGroup group = new ConstituentGroup(new GroupId(key), state, step);
        if (event instanceof Event.Response response && response.request().is("MESSAGE")) {
            NoticeRelay notices = new NoticeRelay(new Constituent(group.id, step), step);
            response.cause().ifPresent(cause -> notices.answered(cause, response.request(), response.response()));
            return state;
        }
        if (event instanceof Event.FloorPacket || event instanceof Event.Voice) {
            group.branch.ifPresent(branch -> new FloorProxy(branch, step).handle(event));
            return group.unreconciled();
        }
        if (event instanceof Event.AffiliationChanged change) {
            group.follow(change);
        }
        group.branch
                .filter(branch -> !new BranchRoster(branch, step).takes(event))
                .ifPresent(branch -> during(branch, event, step));
        return group.reconciled(Retries.isRound(event));
    }

    /** The floor is the controlling function's, which frees it if the talker is not heard again. */
    @Override
    public ConstituentState resume(String key, ConstituentState state, boolean orderly, ProcedureStep step) {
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
            new BranchSetup(step).answered(branch, response);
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
        } else if (event instanceof Event.TimerExpired timer && timer.kind().equals(Branch.INVITATION_TIMER)) {
            branch.drop(new LegId(timer.name().substring(Branch.INVITATION_TIMER.length())));
        } else if (event instanceof Event.AffiliationChanged change) {
            new BranchSetup(step).follow(branch, change);
        } else if (event instanceof Event.Review) {
            new BranchSetup(step).review(branch);
        }
    }

    @Override
    public EventPackage eventPackage(String name, String key, ConstituentState state, ProcedureContext context) {
        return BranchRoster.notifications(new GroupId(key), state, context);
    }
}
