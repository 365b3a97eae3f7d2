package org.mcptt.api.procedure;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.ConstituentState;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.PrivateCallState;
import org.mcptt.api.state.UserState;

/**
 * A slice whose type is part of the API, so that every procedure and the operator's tools can read it. These slices hold the
 * {@link Facts}. The runtime keeps each as an object, and not as bytes.
 *
 * @param procedure the name of the one procedure that changes it
 */
public record SharedSlice<S extends KeyState>(String procedure, ProcedureDefinition.Scope scope, Slice<S> slice) {
    /** A user's sign-ins, affiliations and calls. */
    public static final SharedSlice<UserState> USERS =
            of(Role.PARTICIPATING, ProcedureDefinition.Scope.USER, UserState.class, UserState.EMPTY);

    /** A group's affiliated members, emergencies and call. */
    public static final SharedSlice<GroupState> GROUPS =
            of(Role.CONTROLLING, ProcedureDefinition.Scope.GROUP, GroupState.class, GroupState.EMPTY);

    /** A call between two users. */
    public static final SharedSlice<PrivateCallState> PRIVATE_CALLS =
            of(Role.PRIVATE_CALL, ProcedureDefinition.Scope.CALL, PrivateCallState.class, PrivateCallState.EMPTY);

    /** A group's part in the call of a temporary group. */
    public static final SharedSlice<ConstituentState> CONSTITUENTS =
            of(Role.NON_CONTROLLING, ProcedureDefinition.Scope.GROUP, ConstituentState.class, ConstituentState.EMPTY);

    public static final List<SharedSlice<?>> ALL = List.of(USERS, GROUPS, PRIVATE_CALLS, CONSTITUENTS);

    private static <S extends KeyState> SharedSlice<S> of(
            Role role, ProcedureDefinition.Scope scope, Class<S> type, S empty) {
        return new SharedSlice<>(role.procedure(), scope, Slice.of(type, empty));
    }

    public static Optional<SharedSlice<?>> ownedBy(String procedure) {
        for (SharedSlice<?> shared : ALL) {
            if (shared.procedure.equals(procedure)) {
                return Optional.of(shared);
            }
        }
        return Optional.empty();
    }

    /** The definition of a procedure that changes this slice. It gives the SIP method of each endpoint. */
    public ProcedureDefinition<S> definition(Map<String, String> endpoints) {
        return new ProcedureDefinition<>(procedure, scope, slice, endpoints, Set.of(), Set.of());
    }
}
