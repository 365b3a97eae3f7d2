package org.mcptt.floor;

import java.util.List;
import org.mcptt.api.floor.Floor;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.floor.FloorMessage.Field;
import org.mcptt.api.floor.FloorParticipant;
import org.mcptt.api.floor.FloorTimer;
import org.mcptt.api.id.LegId;
import org.mcptt.api.state.Immutable;

/** Basic floor control operation towards a floor participant (TS 24.380 clause 6.3.5). */
final class ParticipantOperation {
    /** How many Floor Revoke messages a sender without permission gets. Its next packet starts the count again. */
    private static final int MAX_REVOKES = 3;

    /**
     * The states of clause 6.3.5. Each is derived from the general floor state, so the two machines cannot disagree.
     */
    private enum State {
        NOT_PERMITTED_AND_FLOOR_IDLE,
        NOT_PERMITTED_AND_FLOOR_TAKEN,
        PERMITTED,
        PENDING_FLOOR_REVOKE,
        NOT_PERMITTED_BUT_SENDS_MEDIA
    }

    private final Turn turn;
    private final Arbitration general;

    ParticipantOperation(Turn turn, Arbitration general) {
        this.turn = turn;
        this.general = general;
    }

    private State stateOf(LegId leg) {
        if (turn.holds(leg)) {
            return turn.general instanceof Floor.PendingRevoke ? State.PENDING_FLOOR_REVOKE : State.PERMITTED;
        }
        if (turn.intruders.containsKey(leg)) {
            return State.NOT_PERMITTED_BUT_SENDS_MEDIA;
        }
        return turn.holder().isPresent() ? State.NOT_PERMITTED_AND_FLOOR_TAKEN : State.NOT_PERMITTED_AND_FLOOR_IDLE;
    }

    /** Clause 6.3.5.2.2. A new participant is told the floor's state, unless it has just been granted the floor. */
    void join(FloorParticipant participant, boolean implicitRequest) {
        LegId leg = participant.leg();
        boolean newcomer = !turn.participants.containsKey(leg);
        if (turn.participants.isEmpty()) {
            turn.start(FloorTimer.T4);
        }
        turn.participants = Immutable.with(turn.participants, leg, participant);
        if (!newcomer) {
            applyNewTerms(participant);
        }
        if (implicitRequest && !turn.holds(leg)) {
            request(participant, FloorMessage.of(FloorMessage.Type.REQUEST), true);
        }
        if (newcomer && !turn.holds(leg)) {
            turn.announce(List.of(participant));
        }
    }

    private void applyNewTerms(FloorParticipant participant) {
        if (participant.receiveOnly()) {
            general.refuseQueued(participant.leg(), Causes.DENY_RECEIVE_ONLY);
            if (turn.holds(participant.leg())) {
                general.revoke(Causes.REVOKE_NO_PERMISSION);
            }
        }
        general.rerank(participant);
    }

    /** Clauses 6.3.3 and 6.3.4.4.11. */
    void leave(LegId leg) {
        if (!turn.participants.containsKey(leg)) {
            return;
        }
        boolean held = turn.holds(leg);
        general.withdraw(leg);
        turn.participants = Immutable.without(turn.participants, leg);
        turn.intruders = Immutable.without(turn.intruders, leg);
        if (held) {
            general.release();
        } else if (turn.participants.size() == 1) {
            general.revoke(Causes.REVOKE_ONLY_ONE_CLIENT);
        }
    }

    void receive(FloorParticipant sender, FloorMessage message) {
        if (message.acknowledgementRequired() && message.type() != FloorMessage.Type.ACK) {
            turn.sendAck(sender.leg(), message.type());
        }
        switch (message.type()) {
            case REQUEST -> request(sender, message, false);
            case RELEASE -> release(sender);
            case QUEUE_POSITION_REQUEST -> turn.sendQueuePosition(sender.leg());
            case ACK -> acknowledged(sender, message);
            default -> {
                // Clause 6.3.5.1: a message for which there is no procedure is discarded.
            }
        }
    }

    private void request(FloorParticipant sender, FloorMessage message, boolean implicit) {
        switch (stateOf(sender.leg())) {
            // Clause 6.3.4.4.8: the grant was lost.
            case PERMITTED -> turn.sendGranted(turn.holder().orElseThrow(), false);
            case PENDING_FLOOR_REVOKE -> turn.sendRevoke(sender.leg(), ((Floor.PendingRevoke) turn.general).cause());
            case NOT_PERMITTED_AND_FLOOR_IDLE, NOT_PERMITTED_AND_FLOOR_TAKEN, NOT_PERMITTED_BUT_SENDS_MEDIA -> {
                if (sender.receiveOnly()) {
                    turn.sendDeny(sender.leg(), Causes.DENY_RECEIVE_ONLY);
                } else {
                    general.request(claim(sender, message), sender, implicit);
                }
            }
        }
    }

    /** A request may lower its sender's priority and never raise it. */
    private static Floor.Claim claim(FloorParticipant sender, FloorMessage request) {
        int priority =
                (int) Math.min(sender.priority(), request.get(Field.PRIORITY).orElse((long) sender.priority()));
        return new Floor.Claim(
                sender.leg(),
                sender.urgency(),
                priority,
                request.get(Field.GRANTED_SSRC).or(sender::voiceSsrc).orElse(request.ssrc()));
    }

    private void release(FloorParticipant sender) {
        switch (stateOf(sender.leg())) {
            // Clauses 6.3.5.5.3 and 6.3.5.6.5.
            case PERMITTED, PENDING_FLOOR_REVOKE -> general.release();
            // Clauses 6.3.5.3.7, 6.3.5.4.5 and 6.3.5.7.4: any queued request is cancelled, and the sender is told the
            // floor's state.
            case NOT_PERMITTED_AND_FLOOR_IDLE, NOT_PERMITTED_AND_FLOOR_TAKEN, NOT_PERMITTED_BUT_SENDS_MEDIA -> {
                general.withdraw(sender.leg());
                turn.intruders = Immutable.without(turn.intruders, sender.leg());
                turn.announce(List.of(sender));
            }
        }
    }

    private void acknowledged(FloorParticipant sender, FloorMessage ack) {
        boolean ofGrant = ack.get(Field.MESSAGE_TYPE)
                .filter(type -> (type & 0x0F) == FloorMessage.Type.GRANTED.subtype())
                .isPresent();
        if (ofGrant && stateOf(sender.leg()) == State.PERMITTED) {
            turn.stop(FloorTimer.T20);
        }
    }

    void voice(FloorParticipant sender) {
        switch (stateOf(sender.leg())) {
            case PERMITTED -> general.talking();
            // Clauses 6.3.5.3.8 and 6.3.5.4.6.
            case NOT_PERMITTED_AND_FLOOR_IDLE, NOT_PERMITTED_AND_FLOOR_TAKEN -> {
                if (turn.intruders.isEmpty() && !(turn.general instanceof Floor.PendingRevoke)) {
                    turn.start(FloorTimer.T8);
                }
                turn.intruders = Immutable.with(turn.intruders, sender.leg(), 1);
                turn.sendRevoke(sender.leg(), Causes.REVOKE_NO_PERMISSION);
            }
            case PENDING_FLOOR_REVOKE, NOT_PERMITTED_BUT_SENDS_MEDIA -> {
                // T8 is repeating the Floor Revoke message already.
            }
        }
    }

    /** Clauses 6.3.5.6.3 and 6.3.5.7.3. One T8 serves everyone who is being revoked. */
    void repeatRevokes() {
        if (turn.general instanceof Floor.PendingRevoke pending) {
            turn.sendRevoke(pending.holder().leg(), pending.cause());
        }
        turn.intruders.forEach((leg, told) -> {
            turn.intruders = told < MAX_REVOKES
                    ? Immutable.with(turn.intruders, leg, told + 1)
                    : Immutable.without(turn.intruders, leg);
            if (told < MAX_REVOKES) {
                turn.sendRevoke(leg, Causes.REVOKE_NO_PERMISSION);
            }
        });
        if (turn.general instanceof Floor.PendingRevoke || !turn.intruders.isEmpty()) {
            turn.start(FloorTimer.T8);
        }
    }
}
