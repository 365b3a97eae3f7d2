package org.mcptt.toolkit.emergency;

import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.id.LegId;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Endpoint;

/** A call, as {@link CallReconciler} sees and steers it. */
public interface UrgentCall {
    /** What every leg is to be told. The first gives the call its urgency. */
    Set<Declaration> declarations();

    Collection<CallLeg> legs();

    /** Those who belong in the call while it is urgent. */
    Stream<Endpoint> members();

    /** False while nobody is to be invited. Who has hung up is remembered all the same. */
    default boolean invitesMembers() {
        return true;
    }

    /**
     * Whether the far end is told of each declaration in its dialog. So it is with a constituent
     * group, and with the parties to a private call. A radio in a group call learns only the urgency there.
     */
    boolean isSoleDialog(Endpoint endpoint);

    /** Whether the far end may be invited afresh beside a leg that does not confirm. */
    default boolean mayReplace(Endpoint endpoint) {
        return !isSoleDialog(endpoint);
    }

    /** Nothing if the member may not join, or no ports are left. */
    Optional<LegId> invite(Endpoint member);

    /** Tells a leg how things stand, given what it last confirmed. */
    void reinvite(CallLeg leg, Set<Declaration> confirmed);

    void drop(LegId leg);
}
