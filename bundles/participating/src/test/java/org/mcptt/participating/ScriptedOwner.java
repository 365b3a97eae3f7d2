package org.mcptt.participating;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.GroupState;

/**
 * Stands in for every group's controlling function. It keeps each request, and answers with the status that a test has
 * set.
 */
final class ScriptedOwner implements Procedure<GroupState> {
    final List<SipRequest> requests = new ArrayList<>();
    int status = 200;

    @Override
    public ProcedureDefinition<GroupState> definition() {
        return SharedSlice.GROUPS.definition(Map.of("affiliation-publish", "PUBLISH", "group-invite", "INVITE"));
    }

    @Override
    public String keyOf(Arrival arrival, ProcedureContext context) {
        return McpttInfo.of(arrival.request()).requestedGroup().uri();
    }

    @Override
    public GroupState begin(String key, GroupState state, RequestId id, Arrival arrival, ProcedureStep step) {
        requests.add(arrival.request());
        step.respond(id, SipResponse.of(status));
        return state;
    }

    @Override
    public GroupState handle(String key, GroupState state, Event event, ProcedureStep step) {
        return state;
    }
}
