package org.mcptt.api.procedure;

import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.routing.Role;
import org.osgi.annotation.versioning.ProviderType;

/** Collects what a procedure wants done. It is all done, in order, once the procedure has returned. */
@ProviderType
public interface ProcedureStep extends Step, ProcedureContext {
    /** Gives an event to a key of another procedure, if that procedure and that key run on this server. */
    void tell(String procedure, String key, Event event);

    @Override
    default void tellNonControlling(GroupId group, Event.AffiliationChanged change) {
        tell(Role.NON_CONTROLLING.procedure(), group.uri(), change);
    }
}
