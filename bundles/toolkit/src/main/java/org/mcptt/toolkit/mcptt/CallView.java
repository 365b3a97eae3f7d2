package org.mcptt.toolkit.mcptt;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.Floor;
import org.mcptt.api.floor.FloorParticipant;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.ConstituentState;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.Immutable;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.PrivateCallState;

/**
 * What the calls of groups, constituent groups and pairs of users have in common.
 *
 * @param target the group, or the called user
 * @param type "chat", "prearranged", "private" or "constituent"
 * @param floor absent where another function controls it
 */
public record CallView(
        SessionIdentity session,
        String target,
        String type,
        String initiator,
        Map<LegId, CallLeg> legs,
        Optional<Floor> floor,
        Optional<McpttId> talker,
        Urgency urgency) {
    public static Optional<CallView> of(String key, KeyState state) {
        if (state instanceof GroupState group) {
            return group.call()
                    .map(call -> new CallView(
                            call.session(),
                            key,
                            call.type().toString(),
                            call.initiator().user().uri(),
                            call.legs(),
                            Optional.of(call.floor()),
                            talkerOf(call.floor()),
                            group.emergency().urgency()));
        }
        if (state instanceof PrivateCallState pair) {
            return pair.call()
                    .map(call -> new CallView(
                            call.session(),
                            call.callee().user().uri(),
                            "private",
                            call.caller().user().uri(),
                            Immutable.with(
                                    Map.of(call.caller().id(), call.caller()),
                                    call.callee().id(),
                                    call.callee()),
                            Optional.of(call.floor()),
                            talkerOf(call.floor()),
                            call.inEmergency().isEmpty() ? Urgency.NORMAL : Urgency.EMERGENCY));
        }
        return state instanceof ConstituentState constituent
                ? constituent
                        .call()
                        .map(call -> new CallView(
                                call.patch().session(),
                                key,
                                "constituent",
                                call.patch().temporary().uri(),
                                call.members(),
                                Optional.empty(),
                                call.talker().map(call.members()::get).map(CallLeg::user),
                                call.news().urgency()))
                : Optional.empty();
    }

    private static Optional<McpttId> talkerOf(Floor floor) {
        return floor.talker().map(floor.participants()::get).map(FloorParticipant::user);
    }

    /** The legs that have been answered. */
    public Stream<CallLeg> connected() {
        return legs.values().stream().filter(leg -> leg.phase() == CallLeg.Phase.CONNECTED);
    }

    /** Who waits for the floor, the next first. */
    public List<McpttId> queue() {
        return floor.stream()
                .flatMap(known -> known.queue().stream()
                        .flatMap(claim -> Stream.ofNullable(known.participants().get(claim.leg()))))
                .map(FloorParticipant::user)
                .toList();
    }
}
