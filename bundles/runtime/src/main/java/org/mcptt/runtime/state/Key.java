package org.mcptt.runtime.state;

import org.mcptt.api.id.McpttId;
import org.mcptt.api.procedure.SharedSlice;

/** What one mailbox and one slice of state belong to: a user, group or call, at one procedure. */
public record Key(String procedure, String id) {
    public static Key of(SharedSlice<?> slice, String id) {
        return new Key(slice.procedure(), id);
    }

    public static Key ofUser(McpttId user) {
        return of(SharedSlice.USERS, user.uri());
    }

    public boolean isIn(SharedSlice<?> slice) {
        return procedure.equals(slice.procedure());
    }

    public boolean isShared() {
        return SharedSlice.ownedBy(procedure).isPresent();
    }

    /** Whether it may hold a call as its focus. Requests to any other key come from one user's radios. */
    public boolean isFocus() {
        return !isIn(SharedSlice.USERS) && isShared();
    }
}
