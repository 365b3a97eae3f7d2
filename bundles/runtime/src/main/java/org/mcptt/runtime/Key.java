package org.mcptt.runtime;

import java.util.Optional;
import org.mcptt.api.routing.Role;

/**
 * What one mailbox and one state belong to: a user, group or call, at one function or procedure.
 *
 * @param procedure its name, if the role is {@link Role#PROCEDURE}
 */
record Key(Role role, String id, Optional<String> procedure) {
    Key(Role role, String id) {
        this(role, id, Optional.empty());
    }

    static Key ofProcedure(String procedure, String id) {
        return new Key(Role.PROCEDURE, id, Optional.of(procedure));
    }

    /** Whether its requests come from one user's radios. Any procedure's may, so each is held to a user's rate. */
    boolean facesRadios() {
        return role == Role.PARTICIPATING || role == Role.PROCEDURE;
    }

    /** Whether it holds a call as its focus. */
    boolean isFocus() {
        return !facesRadios();
    }
}
