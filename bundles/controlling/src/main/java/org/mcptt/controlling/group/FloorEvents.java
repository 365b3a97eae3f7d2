package org.mcptt.controlling.group;

import java.util.Optional;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.SipUri;
import org.mcptt.controlling.floor.TrunkFloor;

/** Takes floor messages, voice and floor timers to a group call's floor. */
public record FloorEvents(OwnedGroup group, Call call, Step step) {
    /**
     * Only a trunk may send floor messages for other users. Its voice is never reported as sent without the floor,
     * since its own function checks that.
     */
    public void handle(Event event) {
        if (event instanceof Event.FloorPacket packet && call.trunks.containsKey(packet.leg())) {
            FloorMessage message = packet.message();
            McpttId user = new McpttId(message.text(FloorMessage.Text.USER_ID)
                    .filter(id -> SipUri.tryParseIdentity(id).isPresent())
                    .orElse("sip:anonymous@anonymous.invalid"));
            message.track()
                    .filter(track -> call.hasStarted())
                    .ifPresent(track -> call.floor.receiveFrom(
                            TrunkFloor.participant(
                                    TrunkFloor.nameOf(packet.leg(), track),
                                    user,
                                    message,
                                    group.emergency.urgencyOf(user),
                                    call.initiator.broadcast(),
                                    step),
                            message));
        } else if (!(event instanceof Event.Voice voice && call.trunks.containsKey(voice.leg()))
                || call.floor.state().talker().map(TrunkFloor::legOf).equals(Optional.of(voice.leg()))) {
            call.floor.handle(event);
        }
    }
}
