package org.mcptt.controlling.calltype;

import java.util.Optional;
import java.util.Set;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.procedure.CallAttempt;
import org.mcptt.api.procedure.CallStatus;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.warning.Reason;
import org.osgi.service.component.annotations.Component;

/** Members join by themselves, and the call waits for the next to come (TS 24.379 clause 10.1.2.4.1.1). */
@Component(property = "mcptt.never-blocks=true")
public final class ChatCall implements CallType {
    @Override
    public String name() {
        return CHAT;
    }

    @Override
    public void checkStart(CallAttempt attempt, ProcedureContext context) {
        checkJoin(attempt, context);
    }

    @Override
    public void checkJoin(CallAttempt attempt, ProcedureContext context) {
        GroupRights.require(Permission.JOIN_GROUP_CALL, attempt, context, Reason.MAY_NOT_JOIN_CHAT_GROUP);
    }

    @Override
    public Optional<Set<McpttId>> invitees(CallAttempt attempt, ProcedureContext context) {
        return Optional.empty();
    }

    @Override
    public boolean isOver(CallStatus call) {
        return false;
    }
}
