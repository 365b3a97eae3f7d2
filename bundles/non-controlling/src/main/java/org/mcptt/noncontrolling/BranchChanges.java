package org.mcptt.noncontrolling;

import java.util.Optional;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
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
                Body.of(onward).with(request.body().find(LocationInfo.Report.class)),
                Optional.of(id));
    }

    private void fromController(RequestId id, SipRequest request, Optional<McpttInfo> indications) {
        if (!branch.isSpliced()) {
            new Negotiation(branch, step).reoffer(id, request, Headers.NONE);
        } else {
            // The two legs are spliced, so their descriptions never change.
            step.respond(
                    id, SipResponse.of(200).withBody(Body.of(branch.trunk.ours().orElseThrow())));
        }
        indications.ifPresent(news -> {
            Urgency before = branch.urgency();
            branch.news = news.without(Field.CLIENT_ID);
            branch.connected()
                    .forEach(leg -> new Reinvitations(branch, step).reinvite(leg, branch.infoFor(leg.user())));
            if (branch.urgency().isAbove(before)) {
                branch.document().ifPresent(document -> new Gathering(step).inviteAbsent(branch, document));
            }
        });
    }

    /** A member's offer is answered here, once the controlling function has accepted what came with it. */
    void answered(Event.Response event) {
        SipResponse response = event.response();
        if (event.cause().isEmpty()) {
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
                        SipResponse.of(403)
                                .with(warnings)
                                .withBody(Body.EMPTY.with(response.body().find(McpttInfo.class))));
            }
        }
    }
}
