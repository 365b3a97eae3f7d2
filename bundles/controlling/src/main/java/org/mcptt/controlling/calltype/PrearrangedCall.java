package org.mcptt.controlling.calltype;

import java.util.Optional;
import java.util.Set;
import org.mcptt.api.directory.Group;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.procedure.CallAttempt;
import org.mcptt.api.procedure.CallStatus;
import org.mcptt.api.procedure.CallType;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.warning.Reason;
import org.osgi.service.component.annotations.Component;

/** Every affiliated member is invited (TS 24.379 clause 10.1.1.4.2). */
@Component(property = "mcptt.never-blocks=true")
public class PrearrangedCall implements CallType {
    @Override
    public String name() {
        return PREARRANGED;
    }

    @Override
    public void checkStart(CallAttempt attempt, ProcedureContext context) {
        GroupRights.require(Permission.INITIATE_GROUP_CALL, attempt, context, Reason.MAY_NOT_INITIATE_CALL);
    }

    @Override
    public void checkJoin(CallAttempt attempt, ProcedureContext context) {
        GroupRights.require(Permission.JOIN_GROUP_CALL, attempt, context, Reason.MAY_NOT_JOIN_CALL);
    }

    /** An ordinary call is refused if too few members are affiliated, or if one who must be is not. */
    @Override
    public Optional<Set<McpttId>> invitees(CallAttempt attempt, ProcedureContext context) {
        Group document = attempt.group().orElseThrow();
        boolean keyMemberAbsent = document.members().values().stream()
                .anyMatch(member ->
                        member.mustBeAffiliated() && !attempt.affiliated().contains(member.id()));
        if (!attempt.urgent()
                && (keyMemberAbsent
                        || attempt.affiliated().size() < document.calls().minimumAffiliated())) {
            throw new Refusal(Reason.ABANDONED_WITHOUT_REQUIRED_MEMBERS);
        }
        return Optional.of(attempt.candidates());
    }

    /** Clause 6.3.8.1. The call needs two, counting those who may still come. */
    @Override
    public boolean isOver(CallStatus call) {
        return call.inactive() || (call.parties().size() < 2 && !call.expectsOthers());
    }
}
