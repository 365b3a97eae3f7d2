package org.mcptt.api.state;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.floor.Floor;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.sip.Headers;

/**
 * A group call at the controlling function.
 *
 * @param legs everyone who is in the call or invited to it
 * @param setup present until the caller of a prearranged call has been answered
 * @param roster who is connected
 * @param firstParticipantDue until when a call that has no caller waits for its first participant
 * @param addedType the name of the call type that claimed the call, if it is not the standard type of its group
 */
public record GroupCall(
        SessionIdentity session,
        SessionType type,
        Initiator initiator,
        Map<LegId, CallLeg> legs,
        Optional<Setup> setup,
        Roster roster,
        Floor floor,
        Map<LegId, Trunk> trunks,
        Optional<Instant> firstParticipantDue,
        Optional<String> addedType) {
    public GroupCall(
            SessionIdentity session,
            SessionType type,
            Initiator initiator,
            Map<LegId, CallLeg> legs,
            Optional<Setup> setup,
            Roster roster,
            Floor floor,
            Map<LegId, Trunk> trunks) {
        this(session, type, initiator, legs, setup, roster, floor, trunks, Optional.empty(), Optional.empty());
    }

    /** A leg of a temporary group call that leads to the non-controlling function of a constituent group. */
    public record Trunk(GroupId group, RosterFeed feed) {}

    /**
     * Who started the call, and how.
     *
     * @param shownAs the ID under which others see that user
     * @param format the voice format that invitations offer
     * @param priority the Resource-Priority header fields of the INVITE
     */
    public record Initiator(
            McpttId user,
            McpttId shownAs,
            VoiceFormat format,
            List<String> infoExtensions,
            boolean broadcast,
            Headers priority) {}

    /**
     * A prearranged call whose caller waits.
     *
     * @param warnings those that its 200 is to have
     * @param awaited the required members who have not answered
     * @param requiredMissing whether the call has given up on a required member
     * @param declined whether a member turned the invitation down
     */
    public record Setup(
            RequestId invite, Headers warnings, Set<McpttId> awaited, boolean requiredMissing, boolean declined) {}
}
