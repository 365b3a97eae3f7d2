package org.mcptt.floor;

import static org.mcptt.api.floor.FloorTimer.T1;
import static org.mcptt.api.floor.FloorTimer.T2;
import static org.mcptt.api.floor.FloorTimer.T20;
import static org.mcptt.api.floor.FloorTimer.T3;
import static org.mcptt.api.floor.FloorTimer.T4;
import static org.mcptt.api.floor.FloorTimer.T7;
import static org.mcptt.api.floor.FloorTimer.T8;

import java.time.Duration;
import java.util.Optional;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.Floor;
import org.mcptt.api.floor.FloorAction;
import org.mcptt.api.floor.FloorParticipant;
import org.mcptt.api.floor.FloorTimer;
import org.mcptt.api.id.LegId;
import org.mcptt.api.state.Immutable;

/** General floor control operation (TS 24.380 clause 6.3.4): who has the floor, and who is next. */
final class Arbitration {
    private final Turn turn;

    Arbitration(Turn turn) {
        this.turn = turn;
    }

    /**
     * A request from a participant who may talk and does not have the floor.
     *
     * @param unexpected true for an implicit request, whose grant may overtake the SIP answer
     */
    void request(Floor.Claim claim, FloorParticipant requester, boolean unexpected) {
        Floor.Claim holder = turn.holder().orElse(null);
        // A user in an emergency or imminent peril may begin to talk while the others are being invited.
        if (turn.participants.size() == 1 && claim.urgency() == Urgency.NORMAL) {
            turn.sendDeny(claim.leg(), Causes.DENY_ONLY_ONE_PARTICIPANT);
        } else if (holder == null) {
            enterTaken(claim, unexpected);
        } else {
            requestWhileTaken(claim, requester, holder);
        }
    }

    /** Clauses 6.3.4.4.7 and 6.3.5.4.4: pre-empt, queue or deny. A repeated request keeps its place. */
    private void requestWhileTaken(Floor.Claim claim, FloorParticipant requester, Floor.Claim holder) {
        int place = turn.placeOf(claim.leg());
        boolean repeated = place >= 0
                && !claim.outranks(turn.queue.get(place))
                && !turn.queue.get(place).outranks(claim);
        if (!repeated) {
            withdraw(claim.leg());
            boolean preEmpts = claim.outranks(holder) && turn.queue.stream().allMatch(claim::outranks);
            if (!preEmpts && (!requester.queueing() || turn.queue.size() >= turn.settings.queueDepth())) {
                turn.sendDeny(
                        claim.leg(),
                        requester.queueing() ? Causes.DENY_QUEUE_FULL : Causes.DENY_ANOTHER_HAS_PERMISSION);
                return;
            }
            enqueue(claim);
            if (preEmpts) {
                revoke(Causes.REVOKE_PRE_EMPTED);
            }
        }
        if (requester.queueing()) {
            turn.sendQueuePosition(claim.leg());
        }
    }

    /**
     * Queues by priority, then by arrival. A participant without queueing may wait only at the head of the queue, for a
     * floor that it has pre-empted.
     */
    private void enqueue(Floor.Claim claim) {
        int place = (int)
                turn.queue.stream().filter(waiting -> !claim.outranks(waiting)).count();
        turn.queue.add(place, claim);
        if (place == 0 && turn.queue.size() > 1) {
            LegId displaced = turn.queue.get(1).leg();
            if (turn.participant(displaced).filter(FloorParticipant::queueing).isEmpty()) {
                refuseQueued(displaced, Causes.DENY_ANOTHER_HAS_PERMISSION);
            }
        }
    }

    /** Updates a participant's grant or place in the queue when it declares an emergency or its emergency ends. */
    void rerank(FloorParticipant participant) {
        int place = turn.placeOf(participant.leg());
        if (turn.general instanceof Floor.Taken taken && turn.holds(participant.leg())) {
            turn.general = new Floor.Taken(taken.holder().with(participant.urgency()), taken.grants(), taken.talking());
        } else if (place >= 0 && turn.queue.get(place).urgency() != participant.urgency()) {
            request(turn.queue.get(place).with(participant.urgency()), participant, false);
        }
    }

    void withdraw(LegId leg) {
        turn.queue.removeIf(waiting -> waiting.leg().equals(leg));
    }

    void refuseQueued(LegId leg, int cause) {
        if (turn.placeOf(leg) >= 0) {
            withdraw(leg);
            turn.sendDeny(leg, cause);
        }
    }

    /** Clause 6.3.4.4.2: enter 'G: Floor Taken'. */
    private void enterTaken(Floor.Claim claim, boolean unexpected) {
        turn.stop(T4, T7);
        turn.general = new Floor.Taken(claim, 1, false);
        turn.intruders = Immutable.without(turn.intruders, claim.leg());
        // The relay opens before the grant leaves, so that the first syllable is not lost.
        turn.act(new FloorAction.Relay(Optional.of(claim.leg())));
        turn.sendGranted(claim, false);
        turn.announce(turn.participants.values());
        turn.start(T1);
        if (unexpected) {
            turn.start(T20);
        }
    }

    /** Clause 6.3.4.5.2: enter 'G: pending Floor Revoke', unless the floor is there already. */
    void revoke(int cause) {
        if (turn.general instanceof Floor.Taken taken) {
            turn.stop(T2, T20);
            turn.general = new Floor.PendingRevoke(taken.holder(), cause);
            turn.sendRevoke(taken.holder().leg(), cause);
            turn.start(T3);
            turn.start(T8);
        }
    }

    /** Clause 6.3.4.3.2: enter 'G: Floor Idle', or pass the floor straight to the head of the queue. */
    void release() {
        turn.stop(T1, T2, T3, T20);
        turn.general = new Floor.Idle(1);
        if (turn.participants.size() == 1) {
            turn.participants.keySet().forEach(leg -> refuseQueued(leg, Causes.DENY_ONLY_ONE_PARTICIPANT));
        }
        if (!turn.queue.isEmpty()) {
            enterTaken(turn.queue.remove(0), true);
            return;
        }
        turn.act(new FloorAction.Relay(Optional.empty()));
        turn.announce(turn.participants.values());
        turn.start(T4);
        turn.start(T7);
    }

    /** Clause 6.3.4.4.5: the first voice packet of the floor's holder has arrived. */
    void talking() {
        if (turn.general instanceof Floor.Taken taken && !taken.talking()) {
            turn.general = new Floor.Taken(taken.holder(), taken.grants(), true);
            turn.stop(T20);
            turn.start(T2);
        }
    }

    void expire(FloorTimer timer, Optional<Duration> silence) {
        if (turn.general instanceof Floor.Idle idle) {
            expireWhileIdle(timer, idle);
        } else if (timer == T1) {
            endOfMedia(silence);
        } else if (turn.general instanceof Floor.Taken taken) {
            expireWhileTaken(timer, taken);
        } else if (timer == T3) {
            release();
        }
    }

    /** Clauses 6.3.4.3.4 and 6.3.4.3.5. */
    private void expireWhileIdle(FloorTimer timer, Floor.Idle idle) {
        if (timer == T7 && idle.announcements() < turn.settings.idleLimit()) {
            turn.general = new Floor.Idle(idle.announcements() + 1);
            turn.announce(turn.participants.values());
            turn.start(T7);
        } else if (timer == T4) {
            turn.start(T4);
            turn.act(new FloorAction.Inactive());
        }
    }

    /** Clauses 6.3.4.4.4, 6.3.4.4.9 and 6.3.4.4.10. */
    private void expireWhileTaken(FloorTimer timer, Floor.Taken taken) {
        if (timer == T2) {
            revoke(Causes.REVOKE_BURST_TOO_LONG);
        } else if (timer == T20 && !taken.talking() && taken.grants() < turn.settings.grantedLimit()) {
            turn.general = new Floor.Taken(taken.holder(), taken.grants() + 1, false);
            turn.sendGranted(taken.holder(), true);
            turn.start(T20);
        }
    }

    /**
     * Clause 6.3.4.4.3. The standard restarts T1 on every packet. Asking the relay how long the talker has been silent
     * when T1 expires has the same effect.
     */
    private void endOfMedia(Optional<Duration> silence) {
        Duration left = turn.settings.of(T1).minus(silence.orElse(turn.settings.of(T1)));
        if (left.isZero() || left.isNegative()) {
            release();
        } else {
            talking();
            turn.act(new FloorAction.Start(T1, left));
        }
    }
}
