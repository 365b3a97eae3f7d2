package org.mcptt.runtime.state;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.LegId;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.UserState;
import org.mcptt.toolkit.mcptt.CallView;

/** What the runtime needs to know of the shared slices. For a procedure's own slice, each answer is no. */
public final class SharedStates {
    private SharedStates() {}

    /** Whether a leg is a pre-established session, in which a REFER starts a call. */
    public static boolean isSession(@Nullable KeyState state, LegId leg) {
        return state instanceof UserState user && user.sessions().containsKey(leg);
    }

    /** Whether the requests on a leg are a user's, and not a focus's. */
    public static boolean comesFromUser(Key key, @Nullable KeyState state, LegId leg) {
        return !key.isIn(SharedSlice.CONSTITUENTS)
                && !(state instanceof UserState user
                        && user.bridges().values().stream()
                                .anyMatch(bridge -> bridge.controller().equals(leg)));
    }

    /** Whether a user's affiliations are still on their way to the groups. */
    public static boolean isPublishing(KeyState state) {
        return state instanceof UserState user && !user.publishing().isEmpty();
    }

    /** A user's aliases come from the sign-ins, so most events need not work them out. */
    public static boolean haveSameSignIns(@Nullable KeyState before, KeyState after) {
        return before instanceof UserState earlier
                && after instanceof UserState later
                && earlier.clients().equals(later.clients());
    }

    /** Whether it has the call of a temporary group, whose members come from other groups' documents. */
    public static boolean hasPatchedCall(KeyState state) {
        return state instanceof GroupState group
                && group.call().filter(call -> !call.trunks().isEmpty()).isPresent();
    }

    /** How urgent a key's call is, if it has one. A user's slice does not say, so its calls count as ordinary. */
    public static Optional<Urgency> urgencyOfCall(KeyState state) {
        return state instanceof UserState user
                ? user.bridges().values().stream()
                        .filter(bridge -> bridge.call().isPresent())
                        .findAny()
                        .map(bridge -> Urgency.NORMAL)
                : CallView.of("", state).map(CallView::urgency);
    }
}
