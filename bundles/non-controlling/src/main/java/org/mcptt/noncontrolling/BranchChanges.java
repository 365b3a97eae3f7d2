package org.mcptt.noncontrolling;

import java.util.Optional;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.toolkit.emergency.InfoPackage;
import org.mcptt.toolkit.focus.GroupDocuments;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.focus.Reinvitations;

/** Re-INVITE and UPDATE in a constituent group's legs. Emergencies are the controlling function's to decide. */
final class BranchChanges {
    private final Branch branch;
    private final Step step;

    BranchChanges(Branch branch, Step step) {
        this.branch = branch;
        this.step = step;
    }

    void request(RequestId id, SipRequest request) {
        Optional<McpttInfo> indications = request.body().find(McpttInfo.class).filter(McpttInfo::hasIndication);
        if (request.is("INFO")) {
            explain(id, request);
            return;
        }
        if (id.leg().equals(branch.trunk.id())) {
            fromController(id, request, indications);
            return;
        }
        CallLeg member = new Negotiation(branch, step).checkReoffer(id, request);
        if (indications.isEmpty()) {
            new Negotiation(branch, step).reoffer(id, request, Headers.NONE);
            return;
        }
        McpttInfo onward =
                indications.get().with(Field.CALLING_USER_ID, member.user()).with(Field.CLIENT_ID, member.client());
        step.send(
                branch.trunk.id(),
                "UPDATE",
                request.headers().only("Resource-Priority"),
                Body.of(
                                allowsHere(onward, member.user())
                                        ? onward.with(Field.ASSOCIATED_GROUP_ID, branch.group)
                                        : onward)
                        .with(request.body().find(LocationInfo.Report.class)),
                Optional.of(id));
    }

    /**
     * A partner's controlling function cannot read this group's document, so naming the group vouches for what that
     * allows.
     */
    private boolean allowsHere(McpttInfo asked, McpttId user) {
        return branch.document()
                .filter(document -> GroupDocuments.allowIndications(asked, user, document, step))
                .isPresent();
    }

    /** The controlling function's INFO is for the member whose request it explains. */
    private void explain(RequestId id, SipRequest request) {
        if (!id.leg().equals(branch.trunk.id())) {
            throw InfoPackage.notTaken();
        }
        McpttInfo info = McpttInfo.of(request);
        branch.connected()
                .filter(leg -> leg.user().equals(info.requestedUser())
                        && info.client().map(leg.client()::equals).orElse(true))
                .forEach(leg -> InfoPackage.send(leg.id(), info, step));
        step.respond(id, SipResponse.of(200));
    }

    private void fromController(RequestId id, SipRequest request, Optional<McpttInfo> indications) {
        if (!branch.isSpliced()) {
            new Negotiation(branch, step).reoffer(id, request, Headers.NONE);
        } else {
            // The trunk's two ends are joined in memory, so their descriptions never change.
            step.respond(
                    id, SipResponse.of(200).withBody(Body.of(branch.trunk.ours().orElseThrow())));
        }
        indications.ifPresent(news -> {
            // Each leg is told only of the end of what it has had itself.
            branch.news = news.without(Field.CLIENT_ID, Field.EMERGENCY, Field.IMMINENT_PERIL)
                    .indicating(news.urgency());
            branch.declarations = UrgentBranch.declaredIn(request);
        });
    }

    /** A member's offer is answered here, once the controlling function has accepted what came with it. */
    void answered(Event.Response event) {
        SipResponse response = event.response();
        if (event.cause().isEmpty()) {
            Optional.ofNullable(branch.members.get(event.leg()))
                    .filter(leg -> response.isFinal())
                    .ifPresent(leg -> branch.attendance.answered(leg, event.request(), response, branch.declarations));
            new Reinvitations(branch, step).answered(event);
        } else if (response.isFinal()) {
            RequestId id = event.cause().get();
            Headers warnings = response.headers().only("Warning");
            Optional<SipRequest> waiting = step.unanswered(id).filter(request -> branch.members.containsKey(id.leg()));
            if (response.isSuccess() && waiting.isPresent()) {
                new Negotiation(branch, step).reoffer(id, waiting.get(), warnings);
            } else {
                step.respond(
                        id,
                        SipResponse.of(response.status() == 403 ? 403 : 500)
                                .with(warnings)
                                .withBody(Body.EMPTY.with(response.body().find(McpttInfo.class))));
            }
        }
    }
}
