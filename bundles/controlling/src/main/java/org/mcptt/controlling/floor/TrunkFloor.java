package org.mcptt.controlling.floor;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.floor.FloorParticipant;
import org.mcptt.api.function.Context;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.toolkit.focus.Negotiation;

/**
 * The members behind a non-controlling function, as the floor sees them (TS 24.380 clause 6.5). One is a participant only
 * while it has the floor or waits for it, under a name made of its trunk and its Track Info.
 */
public final class TrunkFloor {
    public static final int HIGHEST_PRIORITY = 255;

    private static final String SEPARATOR = "#";

    private TrunkFloor() {}

    public static LegId nameOf(LegId trunk, FloorMessage.Track track) {
        return new LegId(trunk
                + SEPARATOR
                + (track.queueing() ? 1 : 0)
                + track.references().stream()
                        .map(reference -> SEPARATOR + reference)
                        .collect(Collectors.joining()));
    }

    static boolean isBehindTrunk(LegId participant) {
        return participant.tag().contains(SEPARATOR);
    }

    /** The leg that a participant's packets travel on. */
    public static LegId legOf(LegId participant) {
        return isBehindTrunk(participant) ? new LegId(participant.tag().split(SEPARATOR, 2)[0]) : participant;
    }

    static Optional<FloorMessage.Track> trackOf(LegId participant) {
        List<String> parts = List.of(participant.tag().split(SEPARATOR, -1));
        return parts.size() == 1
                ? Optional.empty()
                : Optional.of(new FloorMessage.Track(
                        parts.get(1).equals("1"),
                        parts.stream().skip(2).map(Long::valueOf).toList()));
    }

    /** The non-controlling function has lowered the priority to what the member's own group allows. */
    public static FloorParticipant participant(
            LegId name, McpttId user, FloorMessage request, Urgency declared, boolean broadcast, Context context) {
        return new FloorParticipant(
                name,
                user,
                user,
                false,
                request.get(FloorMessage.Field.PRIORITY).orElse(0L).intValue(),
                trackOf(name).filter(FloorMessage.Track::queueing).isPresent() && Negotiation.supportsQueueing(context),
                broadcast && declared == Urgency.NORMAL,
                Optional.empty(),
                declared,
                request.text(FloorMessage.Text.FUNCTIONAL_ALIAS));
    }

    /** What goes on the wire for a message to a participant. A trunk hears an announcement once, for all behind it. */
    static Optional<FloorMessage> onWire(LegId to, FloorMessage message, Optional<LegId> talker) {
        if (!isBehindTrunk(to) && talker.filter(TrunkFloor::isBehindTrunk).isEmpty()) {
            return Optional.of(message);
        }
        boolean announcement = message.type() == FloorMessage.Type.IDLE || message.type() == FloorMessage.Type.TAKEN;
        if (trackOf(to).isPresent()) {
            return announcement ? Optional.empty() : Optional.of(message.withTrack(trackOf(to)));
        }
        return Optional.of(message.withTrack(talker.filter(holder -> message.type() == FloorMessage.Type.TAKEN
                        && legOf(holder).equals(to))
                .flatMap(TrunkFloor::trackOf)));
    }
}
