package org.mcptt.floor;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.floor.Floor;
import org.mcptt.api.floor.FloorAction;
import org.mcptt.api.floor.FloorControl;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.floor.FloorMessage.Field;
import org.mcptt.api.floor.FloorParticipant;
import org.mcptt.api.floor.FloorSettings;
import org.mcptt.api.floor.FloorTimer;
import org.mcptt.api.id.LegId;

/** The floor while one input is handled: the state as it changes, and the messages and timers that result. */
final class Turn {
    private static final int NORMAL_CALL = 0x8000;
    private static final int BROADCAST_CALL = 0x4000;
    private static final int EMERGENCY_CALL = 0x1000;
    private static final int IMMINENT_PERIL_CALL = 0x0800;
    private static final int QUEUEING_SUPPORTED = 0x0400;
    private static final int NOT_QUEUED = 254;
    private static final int POSITION_UNKNOWN = 255;
    private static final int SOURCE_CONTROLLING_FUNCTION = 2;

    final FloorSettings settings;
    final List<Floor.Claim> queue;
    Floor.General general;
    Map<LegId, FloorParticipant> participants;
    Map<LegId, Integer> intruders;

    private final List<FloorAction> actions = new ArrayList<>();
    private int sequence;

    Turn(Floor floor, FloorSettings settings) {
        this.settings = settings;
        general = floor.general();
        participants = floor.participants();
        queue = new ArrayList<>(floor.queue());
        intruders = floor.intruders();
        sequence = floor.sequence();
    }

    FloorControl.Outcome outcome() {
        return new FloorControl.Outcome(
                new Floor(general, participants, List.copyOf(queue), intruders, sequence), List.copyOf(actions));
    }

    Optional<FloorParticipant> participant(LegId leg) {
        return Optional.ofNullable(participants.get(leg));
    }

    Optional<Floor.Claim> holder() {
        return general.granted();
    }

    boolean holds(LegId leg) {
        return holder().filter(claim -> claim.leg().equals(leg)).isPresent();
    }

    /** The place in the queue, from 0, or -1. */
    int placeOf(LegId leg) {
        return queue.stream().map(Floor.Claim::leg).toList().indexOf(leg);
    }

    void act(FloorAction action) {
        actions.add(action);
    }

    void start(FloorTimer timer) {
        Duration time = settings.of(timer);
        act(time.isZero() && timer != FloorTimer.T3 ? new FloorAction.Stop(timer) : new FloorAction.Start(timer, time));
    }

    void stop(FloorTimer... timers) {
        Arrays.stream(timers).forEach(timer -> act(new FloorAction.Stop(timer)));
    }

    /** Clause 8.2.5. */
    void sendGranted(Floor.Claim claim, boolean acknowledge) {
        FloorMessage granted = FloorMessage.of(FloorMessage.Type.GRANTED)
                .with(Field.DURATION, talkingSeconds())
                .with(Field.PRIORITY, claim.priority())
                .with(Field.GRANTED_SSRC, claim.ssrc());
        send(claim.leg(), acknowledge ? granted.askingForAcknowledgement() : granted);
    }

    /** Clause 8.2.6. */
    void sendDeny(LegId leg, int cause) {
        send(leg, FloorMessage.of(FloorMessage.Type.DENY).with(Field.REJECT_CAUSE, cause));
    }

    /** Clause 8.2.10. */
    void sendRevoke(LegId leg, int cause) {
        send(leg, FloorMessage.of(FloorMessage.Type.REVOKE).with(Field.REJECT_CAUSE, cause));
    }

    /** Clause 8.2.12. */
    void sendQueuePosition(LegId leg) {
        int place = placeOf(leg);
        int position = place < 0 ? NOT_QUEUED : (place + 1 < NOT_QUEUED ? place + 1 : POSITION_UNKNOWN);
        send(
                leg,
                FloorMessage.of(FloorMessage.Type.QUEUE_POSITION_INFO)
                        .with(Field.QUEUE_POSITION, position)
                        .with(
                                Field.QUEUE_PRIORITY,
                                place < 0 ? 0 : queue.get(place).priority()));
    }

    /** Clause 8.2.13. */
    void sendAck(LegId leg, FloorMessage.Type acknowledged) {
        act(new FloorAction.Send(
                leg,
                FloorMessage.of(FloorMessage.Type.ACK)
                        .with(Field.SOURCE, SOURCE_CONTROLLING_FUNCTION)
                        .with(Field.MESSAGE_TYPE, acknowledged.subtype())));
    }

    /** Sends Floor Idle (clause 8.2.8) or Floor Taken (clause 8.2.9), whichever applies, to all but the holder. */
    void announce(Collection<FloorParticipant> audience) {
        sequence = (sequence + 1) & 0xFFFF;
        Floor.Claim holder = holder().orElse(null);
        for (FloorParticipant listener : audience) {
            if (holder == null) {
                send(listener.leg(), FloorMessage.of(FloorMessage.Type.IDLE).with(Field.SEQUENCE_NUMBER, sequence));
            } else if (!holder.leg().equals(listener.leg())) {
                send(listener.leg(), taken(holder, listener));
            }
        }
    }

    private FloorMessage taken(Floor.Claim holder, FloorParticipant listener) {
        FloorParticipant talker = requireNonNull(participants.get(holder.leg()));
        return FloorMessage.of(FloorMessage.Type.TAKEN)
                .withGrantedParty((listener.seesPrivate() ? talker.user() : talker.shownAs()).uri())
                .with(FloorMessage.Text.FUNCTIONAL_ALIAS, talker.alias())
                .with(Field.PERMISSION_TO_REQUEST, listener.receiveOnly() ? 0 : 1)
                .with(Field.SEQUENCE_NUMBER, sequence)
                .with(Field.GRANTED_SSRC, holder.ssrc());
    }

    private void send(LegId leg, FloorMessage message) {
        participant(leg)
                .ifPresent(to -> act(new FloorAction.Send(
                        leg,
                        message.with(Field.FLOOR_INDICATOR, kindOfCall() | (to.queueing() ? QUEUEING_SUPPORTED : 0)))));
    }

    /** Clause 8.2.3.15. */
    private int kindOfCall() {
        int broadcast = settings.broadcast() ? BROADCAST_CALL : 0;
        return switch (settings.urgency()) {
            case EMERGENCY -> broadcast | EMERGENCY_CALL;
            case IMMINENT_PERIL -> broadcast | IMMINENT_PERIL_CALL;
            case NORMAL -> settings.broadcast() ? broadcast : NORMAL_CALL;
        };
    }

    /** The field has 16 bits, and its largest value stands in for no limit. */
    private long talkingSeconds() {
        Duration limit = settings.of(FloorTimer.T2);
        return limit.isZero() ? 0xFFFF : Math.min(0xFFFF, limit.toSeconds());
    }
}
