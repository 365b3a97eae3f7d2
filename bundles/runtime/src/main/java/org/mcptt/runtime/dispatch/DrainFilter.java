package org.mcptt.runtime.dispatch;

import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.SharedStates;
import org.mcptt.toolkit.mcptt.RequestPriority;

/** Refuses new ordinary calls while the server is draining. */
public final class DrainFilter {
    private final Cells cells;
    private volatile boolean on;

    public DrainFilter(Cells cells) {
        this.cells = cells;
    }

    public boolean isOn() {
        return on;
    }

    public void setOn(boolean draining) {
        on = draining;
    }

    /** Those who come to the aid of a group in an emergency are let in as well. */
    public void check(SipRequest request) {
        if (on
                && RequestPriority.asksForCall(request)
                && !RequestPriority.isUrgent(request)
                && !joinsUrgentCall(request)) {
            throw new Refusal(
                    SipResponse.of(503).with("Retry-After", 5),
                    "the server is draining, and takes only emergency calls");
        }
    }

    private boolean joinsUrgentCall(SipRequest request) {
        return request.body()
                .find(McpttInfo.class)
                .flatMap(info -> info.get(McpttInfo.Field.REQUEST_URI))
                .flatMap(SipUri::tryParseIdentity)
                .flatMap(group -> cells.stateOf(
                        Key.of(SharedSlice.GROUPS, group.canonical().toString())))
                .flatMap(SharedStates::urgencyOfCall)
                .filter(urgency -> urgency != Urgency.NORMAL)
                .isPresent();
    }
}
