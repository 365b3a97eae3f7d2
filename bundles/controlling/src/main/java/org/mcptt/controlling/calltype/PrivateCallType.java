package org.mcptt.controlling.calltype;

import java.util.Optional;
import java.util.Set;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.procedure.CallAttempt;
import org.mcptt.api.procedure.CallStatus;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.warning.Reason;
import org.osgi.service.component.annotations.Component;

/** One user calls another (TS 24.379 clause 11.1.1.4.2). */
@Component(property = "mcptt.never-blocks=true")
public final class PrivateCallType implements CallType {
    @Override
    public String name() {
        return PRIVATE;
    }

    @Override
    public void checkStart(CallAttempt attempt, ProcedureContext context) {
        // The rights are in the two users' profiles, which their participating functions check.
    }

    @Override
    public void checkJoin(CallAttempt attempt, ProcedureContext context) {
        throw new Refusal(Reason.NO_SUCH_CALL);
    }

    @Override
    public Optional<Set<McpttId>> invitees(CallAttempt attempt, ProcedureContext context) {
        return Optional.of(attempt.affiliated());
    }

    @Override
    public boolean isOver(CallStatus call) {
        return call.inactive();
    }
}
