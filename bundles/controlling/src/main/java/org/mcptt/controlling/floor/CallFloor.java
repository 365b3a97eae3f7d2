package org.mcptt.controlling.floor;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.floor.Floor;
import org.mcptt.api.floor.FloorAction;
import org.mcptt.api.floor.FloorControl;
import org.mcptt.api.floor.FloorInput;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.floor.FloorParticipant;
import org.mcptt.api.floor.FloorSettings;
import org.mcptt.api.floor.FloorTimer;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.operations.FloorRevocation;
import org.mcptt.api.state.CallLeg;
import org.mcptt.toolkit.focus.Negotiation;
import org.mcptt.toolkit.sdp.Speech;

/** The floor of a call: it feeds floor control, and carries out what that asks. */
public final class CallFloor {
    public static final String TIMER = "floor:";

    /** What a participant may do on the floor. */
    public record Rights(int priority, boolean receiveOnly, boolean seesPrivate, Urgency urgency) {}

    private final UnaryOperator<FloorSettings> particulars;
    private final SessionIdentity session;
    private final Step step;
    private Floor floor;
    private boolean inactive;

    /** The particulars turn the service's settings into this call's. */
    public CallFloor(SessionIdentity session, Floor floor, UnaryOperator<FloorSettings> particulars, Step step) {
        this.particulars = particulars;
        this.session = session;
        this.floor = floor;
        this.step = step;
    }

    public Floor state() {
        return floor;
    }

    /** Whether T4, the hang timer, ran out in this event. */
    public boolean isInactive() {
        return inactive;
    }

    private void feed(FloorInput input) {
        apply(input);
        floor.participants().keySet().stream()
                .filter(participant -> TrunkFloor.isBehindTrunk(participant)
                        && !isHeldBy(participant)
                        && floor.queue().stream().noneMatch(claim -> claim.leg().equals(participant)))
                .forEach(idle -> apply(new FloorInput.Leave(idle)));
    }

    /** An operator takes the floor away. The talker has the usual grace, T3. */
    public void revoke() {
        if (floor.talker().isEmpty()) {
            throw new IllegalArgumentException("nobody has the floor");
        }
        if (!(step.floorControl() instanceof FloorRevocation control)) {
            throw new IllegalArgumentException("this floor control takes no orders");
        }
        carryOut(control.revoke(floor, settings()));
    }

    private FloorSettings settings() {
        return particulars.apply(step.directory().service().floor());
    }

    private void apply(FloorInput input) {
        carryOut(step.floorControl().handle(floor, input, settings()));
    }

    private void carryOut(FloorControl.Outcome outcome) {
        floor = outcome.floor();
        for (FloorAction action : outcome.actions()) {
            if (action instanceof FloorAction.Send send) {
                TrunkFloor.onWire(send.leg(), send.message(), floor.talker())
                        .ifPresent(message -> step.media().send(TrunkFloor.legOf(send.leg()), message));
            } else if (action instanceof FloorAction.Start start) {
                step.startTimer(TIMER + start.timer(), start.after());
            } else if (action instanceof FloorAction.Stop stop) {
                step.stopTimer(TIMER + stop.timer());
            } else if (action instanceof FloorAction.Relay relay) {
                step.media().relay(session, relay.talker().map(TrunkFloor::legOf));
            } else if (action instanceof FloorAction.Inactive) {
                inactive = true;
            }
        }
    }

    /** Takes a floor message, voice, or one of its own timers, and ignores any other event. */
    public void handle(Event event) {
        if (event instanceof Event.FloorPacket packet) {
            feed(new FloorInput.Received(packet.leg(), packet.message()));
        } else if (event instanceof Event.Voice voice) {
            feed(new FloorInput.Voice(floor.talker()
                    .filter(talker -> TrunkFloor.legOf(talker).equals(voice.leg()))
                    .orElse(voice.leg())));
        } else if (event instanceof Event.TimerExpired timer && timer.name().startsWith(TIMER)) {
            expired(timer.name());
        }
    }

    private void expired(String name) {
        feed(new FloorInput.Expired(
                FloorTimer.valueOf(name.substring(TIMER.length())),
                floor.talker().map(TrunkFloor::legOf).flatMap(step.media()::silence)));
    }

    /** Adds a connected leg to the floor, or gives the floor its new terms. */
    public void admit(CallLeg leg, Rights rights, boolean implicitRequest) {
        Speech speech = leg.theirs().flatMap(Speech::in).orElseThrow();
        feed(new FloorInput.Join(
                new FloorParticipant(
                        leg.id(),
                        leg.user(),
                        leg.shownAs(),
                        rights.seesPrivate(),
                        Math.min(rights.priority(), speech.terms().priority().orElse(rights.priority())),
                        speech.terms().queueing() && Negotiation.supportsQueueing(step),
                        rights.receiveOnly()
                                || !speech.sends()
                                || speech.peer().floor().isEmpty(),
                        speech.peer().voiceSsrc(),
                        rights.urgency(),
                        leg.alias()),
                implicitRequest));
    }

    public boolean isHeldBy(LegId leg) {
        return floor.talker().equals(Optional.of(leg));
    }

    /** A message from a member behind a trunk. */
    public void receiveFrom(FloorParticipant member, FloorMessage message) {
        if (message.type() == FloorMessage.Type.REQUEST || !floor.participants().containsKey(member.leg())) {
            apply(new FloorInput.Join(member, false));
        }
        feed(new FloorInput.Received(member.leg(), message));
    }

    /** A leg leaves, with any members behind it. Those who wait go first, so that none of them is given the floor. */
    public void leave(LegId leg) {
        floor.participants().keySet().stream()
                .filter(participant -> TrunkFloor.legOf(participant).equals(leg))
                .sorted(Comparator.comparing(this::isHeldBy))
                .forEach(participant -> feed(new FloorInput.Leave(participant)));
    }

    /**
     * After a failure nobody knows who had the floor. Each leg joins it anew when it answers, and is then told that it
     * is idle. T7 repeats that, since the first message may find a peer that has not yet learnt our ports.
     */
    public void resume(boolean orderly) {
        if (orderly) {
            step.media().relay(session, floor.talker().map(TrunkFloor::legOf));
            return;
        }
        stop();
        floor = new Floor(Floor.START.general(), Map.of(), List.of(), Map.of(), floor.sequence());
        step.startTimer(TIMER + FloorTimer.T7, settings().of(FloorTimer.T7));
    }

    public void stop() {
        for (FloorTimer timer : FloorTimer.values()) {
            step.stopTimer(TIMER + timer);
        }
    }

    /** T4 is the hang time of the group, or of private calls (TS 24.380 clause 11.1.3). */
    public static FloorSettings withHangTime(FloorSettings general, Optional<Duration> hangTime) {
        return hangTime.map(hang -> general.with(FloorTimer.T4, hang)).orElse(general);
    }
}
