package org.mcptt.api.state;

import java.util.Optional;
import java.util.Set;
import org.mcptt.api.floor.Floor;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.sip.Headers;

/**
 * What the controlling function knows of one private call.
 *
 * @param declarations its emergencies and alerts, if it has any
 * @param replacement an invitation to a party whose leg has not confirmed an emergency
 */
public record PrivateCallState(
        Optional<Ongoing> call,
        Optional<Set<Declaration>> declarations,
        Optional<Confirmations> confirmations,
        Optional<CallLeg> replacement)
        implements KeyState {
    public static final PrivateCallState EMPTY = new PrivateCallState(Optional.empty());

    public PrivateCallState(Optional<Ongoing> call) {
        this(call, Optional.empty(), Optional.empty(), Optional.empty());
    }

    /**
     * A call that is ringing or connected.
     *
     * @param invite the caller's, until it has been answered
     * @param priority the Resource-Priority header fields of that INVITE
     * @param floorControl false for a full-duplex call
     */
    public record Ongoing(
            SessionIdentity session,
            CallLeg caller,
            CallLeg callee,
            Optional<RequestId> invite,
            Headers priority,
            boolean floorControl,
            Set<McpttId> inEmergency,
            Floor floor) {}

    @Override
    public boolean isEmpty() {
        return call.isEmpty();
    }
}
