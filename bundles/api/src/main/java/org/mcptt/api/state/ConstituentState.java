package org.mcptt.api.state;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.sip.Headers;

/**
 * What the non-controlling function knows of a constituent group.
 *
 * @param declarations those of the temporary group that its call last told of
 * @param confirmations they outlive the group's part in an urgent call, which may be invited again
 */
public record ConstituentState(
        Optional<Ongoing> call, Optional<Set<Declaration>> declarations, Optional<Confirmations> confirmations)
        implements KeyState {
    public static final ConstituentState EMPTY = new ConstituentState(Optional.empty());

    public ConstituentState(Optional<Ongoing> call) {
        this(call, Optional.empty(), Optional.empty());
    }

    /**
     * The group's part in a temporary group call.
     *
     * @param invite the controlling function's, until it has been answered
     * @param trunk the leg towards the controlling function
     * @param news what the controlling function last said of the call
     * @param talker the member who has been granted the floor
     * @param announcement the last Floor Idle or Floor Taken
     * @param warnings those of the members' responses, for the 200 that the controlling function awaits
     */
    public record Ongoing(
            Patch patch,
            Optional<RequestId> invite,
            CallLeg trunk,
            Map<LegId, CallLeg> members,
            McpttInfo news,
            Optional<LegId> talker,
            Optional<FloorMessage> announcement,
            RosterFeed feed,
            Optional<Headers> warnings) {
        public Ongoing(
                Patch patch,
                Optional<RequestId> invite,
                CallLeg trunk,
                Map<LegId, CallLeg> members,
                McpttInfo news,
                Optional<LegId> talker,
                Optional<FloorMessage> announcement,
                RosterFeed feed) {
            this(patch, invite, trunk, members, news, talker, announcement, feed, Optional.empty());
        }
    }

    /** The temporary group, with the controlling function's session identity and our own. */
    public record Patch(GroupId temporary, SessionIdentity controlling, SessionIdentity session) {}

    @Override
    public boolean isEmpty() {
        return call.isEmpty() && confirmations.isEmpty();
    }
}
