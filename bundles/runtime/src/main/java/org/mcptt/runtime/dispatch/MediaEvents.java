package org.mcptt.runtime.dispatch;

import java.util.Optional;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.MediaRelay;
import org.mcptt.runtime.cell.Cells;

/**
 * Takes what the media relay reports to its cell. Floor packets are repeated by their senders, so a full mailbox drops
 * them.
 */
public record MediaEvents(Cells cells) implements MediaRelay.Listener {
    @Override
    public void onFloorMessage(LegId leg, FloorMessage message) {
        offer(leg, new Event.FloorPacket(leg, message));
    }

    @Override
    public void onCallControl(LegId session, CallControlMessage message) {
        offer(session, new Event.CallControlPacket(session, message));
    }

    @Override
    public void onVoice(LegId leg) {
        offer(leg, new Event.Voice(leg));
    }

    private void offer(LegId leg, Event event) {
        cells.ownerOf(leg)
                .ifPresent(
                        owner -> cells.offer(owner, true, Optional.empty(), cell -> cell.events.add(event), () -> {}));
    }
}
