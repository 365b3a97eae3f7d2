package org.mcptt.toolkit.focus;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.ServiceConfiguration;
import org.mcptt.api.function.Context;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.state.CallLeg;

/** Tells a connected leg how urgent its call now is (TS 24.379 clauses 6.3.3.1.6 and 6.3.3.1.8). */
public final class Reinvitations {
    private final Session call;
    private final Step step;

    public Reinvitations(Session call, Step step) {
        this.call = call;
        this.step = step;
    }

    public static Headers priorityOf(Urgency urgency, Context context) {
        return Headers.NONE.with(
                "Resource-Priority", context.directory().service().emergencies().resourcePriority(urgency));
    }

    /** For an invitation. An ordinary call needs no Resource-Priority. */
    public static Headers priorityIfUrgent(Urgency urgency, Context context) {
        return urgency == Urgency.NORMAL ? Headers.NONE : priorityOf(urgency, context);
    }

    public void reinvite(CallLeg leg, McpttInfo info, Headers more) {
        step.send(
                leg.id(),
                "INVITE",
                priorityOf(call.urgency(), step).with(more),
                Body.of(new Negotiation(call, step).offerAgain(leg), info),
                Optional.empty());
    }

    /**
     * Corrects a request's Resource-Priority by UPDATE. That follows the 200, so that it never holds an emergency up.
     *
     * @param lowered whether the request has just made the call an ordinary one
     */
    public void correct(LegId id, Headers asked, boolean lowered) {
        ServiceConfiguration.Emergencies configured = step.directory().service().emergencies();
        Predicate<Urgency> claims = urgency -> asked.lists("Resource-Priority", configured.resourcePriority(urgency));
        boolean matters = lowered
                || call.urgency() != Urgency.NORMAL
                || Arrays.stream(Urgency.values()).anyMatch(claims);
        if (matters && !claims.test(call.urgency())) {
            call.leg(id)
                    .ifPresent(leg -> step.send(
                            id,
                            "UPDATE",
                            priorityOf(call.urgency(), step),
                            Body.of(new Negotiation(call, step).offerAgain(leg)),
                            Optional.empty()));
        }
    }

    /** The answer to either. A refusal leaves the leg in the call as it was. */
    public void answered(Event.Response event) {
        if (event.response().isSuccess()) {
            event.response()
                    .body()
                    .find(Sdp.class)
                    .ifPresent(answer -> new Negotiation(call, step).lateAnswer(event.leg(), answer));
        }
    }
}
