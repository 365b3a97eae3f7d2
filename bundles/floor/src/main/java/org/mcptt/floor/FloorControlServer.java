package org.mcptt.floor;

import org.mcptt.api.floor.Floor;
import org.mcptt.api.floor.FloorControl;
import org.mcptt.api.floor.FloorInput;
import org.mcptt.api.floor.FloorSettings;
import org.mcptt.api.floor.FloorTimer;
import org.mcptt.api.operations.FloorRevocation;
import org.osgi.service.component.annotations.Component;

/** Gives each input to the state machine that it is for. */
@Component(service = FloorControl.class)
public final class FloorControlServer implements FloorControl, FloorRevocation {
    @Override
    public Outcome revoke(Floor floor, FloorSettings settings) {
        Turn turn = new Turn(floor, settings);
        new Arbitration(turn).revoke(Causes.REVOKE_OTHER);
        return turn.outcome();
    }

    @Override
    public Outcome handle(Floor floor, FloorInput input, FloorSettings settings) {
        Turn turn = new Turn(floor, settings);
        Arbitration general = new Arbitration(turn);
        ParticipantOperation basic = new ParticipantOperation(turn, general);
        if (input instanceof FloorInput.Join join) {
            basic.join(join.participant(), join.implicitRequest());
        } else if (input instanceof FloorInput.Leave leave) {
            basic.leave(leave.leg());
        } else if (input instanceof FloorInput.Received received) {
            turn.participant(received.leg()).ifPresent(sender -> basic.receive(sender, received.message()));
        } else if (input instanceof FloorInput.Voice voice) {
            turn.participant(voice.leg()).ifPresent(basic::voice);
        } else if (input instanceof FloorInput.Expired expired) {
            if (expired.timer() == FloorTimer.T8) {
                basic.repeatRevokes();
            } else {
                general.expire(expired.timer(), expired.silence());
            }
        }
        return turn.outcome();
    }
}
