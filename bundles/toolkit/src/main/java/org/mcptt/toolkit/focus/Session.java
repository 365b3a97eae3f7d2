package org.mcptt.toolkit.focus;

import java.util.Optional;
import java.util.stream.Stream;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.state.CallLeg;
import org.mcptt.toolkit.sdp.CallVoice;

/** What offers and answers need of a call, whether it is a group's or a private one. */
public interface Session {
    SessionIdentity identity();

    boolean holdsFloor(LegId leg);

    Optional<CallLeg> leg(LegId id);

    void put(CallLeg leg);

    /** Whether the caller has been answered. */
    boolean hasStarted();

    /** The highest floor priority that a user may have. */
    int priorityOf(McpttId user);

    /** How urgent the call is. */
    Urgency urgency();

    /** Whether the voice is protected from end to end. */
    boolean protectsMedia();

    /** The legs that have a description, and those that are still to give one. */
    Stream<CallLeg> allLegs();

    default CallVoice voice() {
        return CallVoice.among(allLegs().flatMap(leg -> leg.theirs().stream()), format(), protectsMedia());
    }

    /** The format that the call began with. */
    VoiceFormat format();

    /**
     * The relay changes no byte of protected voice, so every leg of such a call must have the same payload type and format.
     * In any other call, no leg can have SRTP, since the others could not decrypt it.
     */
    default boolean takes(VoiceFormat offered) {
        return protectsMedia() ? offered.equals(format()) : !offered.secure();
    }

    /** Adds a connected leg to the floor, or gives the floor its new terms. */
    void admit(CallLeg leg, boolean implicitRequest);

    /** Completes our answer to a leg with what is particular to the kind of call. */
    Sdp complete(CallLeg leg, Sdp answer);
}
