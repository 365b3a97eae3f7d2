package org.mcptt.noncontrolling;

import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.directory.Group;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.floor.FloorMessage.Field;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.Step;
import org.mcptt.api.id.LegId;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.state.CallLeg;
import org.mcptt.toolkit.sdp.Speech;

/**
 * Passes floor messages between the members and the one floor, which is the controlling function's (TS 24.380 clause
 * 6.5).
 */
final class FloorProxy {
    private static final int DENY_RECEIVE_ONLY = 5;
    private static final int REVOKE_NO_PERMISSION = 3;
    private static final int QUEUEING_SUPPORTED = 0x0400;

    private final Branch branch;
    private final Step step;

    FloorProxy(Branch branch, Step step) {
        this.branch = branch;
        this.step = step;
    }

    void handle(Event event) {
        if (event instanceof Event.FloorPacket packet && packet.leg().equals(branch.trunk.id())) {
            fromController(packet.message());
        } else if (event instanceof Event.FloorPacket packet) {
            member(packet.leg()).ifPresent(leg -> fromMember(leg, packet.message()));
        } else if (event instanceof Event.Voice voice && !branch.holdsFloor(voice.leg())) {
            member(voice.leg())
                    .ifPresent(leg -> send(
                            leg,
                            FloorMessage.of(FloorMessage.Type.REVOKE).with(Field.REJECT_CAUSE, REVOKE_NO_PERMISSION)));
        }
    }

    private Optional<CallLeg> member(LegId id) {
        return Optional.ofNullable(branch.members.get(id)).filter(leg -> leg.phase() == CallLeg.Phase.CONNECTED);
    }

    private static Speech speechOf(CallLeg leg) {
        return leg.theirs().flatMap(Speech::in).orElseThrow();
    }

    /** A leg's tag is random, so its hash is a reference that says nothing and is not used again. */
    private static long referenceOf(CallLeg leg) {
        return Integer.toUnsignedLong(leg.id().tag().hashCode());
    }

    /** In an emergency, the controlling function knows who may talk all the same. */
    private boolean onlyListens(CallLeg leg) {
        boolean byDocument = branch.document()
                .flatMap(found -> found.member(leg.user()))
                .map(Group.Member::receiveOnly)
                .orElse(true);
        return !speechOf(leg).sends() || ((byDocument || branch.isBroadcast()) && branch.urgency() == Urgency.NORMAL);
    }

    void fromMember(CallLeg leg, FloorMessage message) {
        if (message.type() == FloorMessage.Type.REQUEST && onlyListens(leg)) {
            send(leg, FloorMessage.of(FloorMessage.Type.DENY).with(Field.REJECT_CAUSE, DENY_RECEIVE_ONLY));
            return;
        }
        forward(leg, message);
        if (message.type() == FloorMessage.Type.RELEASE && !branch.holdsFloor(leg.id())) {
            announceTo(leg);
        }
    }

    /**
     * The fields that name the sender are set here, and never taken from the member. And an anonymous member stays so
     * across the trunk.
     */
    private void forward(CallLeg leg, FloorMessage message) {
        Speech speech = speechOf(leg);
        FloorMessage onward = new FloorMessage(
                        message.type(), message.acknowledgementRequired(), 0, message.numbers(), null)
                .withTrack(Optional.of(new FloorMessage.Track(speech.terms().queueing(), List.of(referenceOf(leg)))))
                .with(FloorMessage.Text.USER_ID, Optional.of(leg.shownAs().uri()))
                .with(FloorMessage.Text.FUNCTIONAL_ALIAS, leg.alias());
        if (message.type() == FloorMessage.Type.REQUEST) {
            int allowed = Math.min(
                    branch.priorityOf(leg.user()), speech.terms().priority().orElse(Integer.MAX_VALUE));
            onward = onward.with(
                            Field.PRIORITY,
                            Math.min(allowed, message.get(Field.PRIORITY).orElse((long) allowed)))
                    .with(
                            Field.GRANTED_SSRC,
                            message.get(Field.GRANTED_SSRC)
                                    .or(speech.peer()::voiceSsrc)
                                    .orElse(0L));
        }
        step.media().send(branch.trunk.id(), onward);
    }

    /** Gives up whatever a member who has gone held or waited for. */
    void left(CallLeg leg) {
        if (leg.phase() == CallLeg.Phase.CONNECTED) {
            forward(leg, FloorMessage.of(FloorMessage.Type.RELEASE));
        }
    }

    private void fromController(FloorMessage message) {
        Optional<CallLeg> addressed = message.track()
                .flatMap(track -> branch.connected()
                        .filter(leg -> track.references().contains(referenceOf(leg)))
                        .findFirst());
        FloorMessage plain = message.withTrack(Optional.empty());
        if (message.type() == FloorMessage.Type.IDLE || message.type() == FloorMessage.Type.TAKEN) {
            if (isFresh(message)) {
                boolean taken = message.type() == FloorMessage.Type.TAKEN;
                giveVoiceTo(addressed.filter(leg -> taken), taken);
                branch.announcement = Optional.of(plain);
                branch.connected().forEach(this::announceTo);
            }
            return;
        }
        if (message.type() == FloorMessage.Type.GRANTED && addressed.isPresent()) {
            giveVoiceTo(addressed, true);
        }
        addressed.ifPresent(leg -> send(leg, plain));
    }

    /** An announcement that a later one has overtaken would give the voice to the wrong leg. */
    private boolean isFresh(FloorMessage announcement) {
        return branch.announcement
                .flatMap(last -> last.get(Field.SEQUENCE_NUMBER))
                .flatMap(last -> announcement.get(Field.SEQUENCE_NUMBER).map(next -> (short) (next - last) > 0))
                .orElse(true);
    }

    private void giveVoiceTo(Optional<CallLeg> member, boolean taken) {
        branch.talker = member.map(CallLeg::id);
        step.media()
                .relay(
                        branch.identity(),
                        branch.talker.or(() -> Optional.of(branch.trunk.id()).filter(trunk -> taken)));
    }

    void announceTo(CallLeg leg) {
        branch.announcement.filter(last -> !branch.holdsFloor(leg.id())).ifPresent(last -> {
            FloorMessage shown = branch.talker
                    .flatMap(this::member)
                    .filter(talker -> branch.permits(Permission.SEE_PRIVATE_IDENTITIES, leg.user()))
                    .map(talker -> last.withGrantedParty(talker.user().uri()))
                    .orElse(last);
            send(
                    leg,
                    last.type() == FloorMessage.Type.TAKEN
                            ? shown.with(Field.PERMISSION_TO_REQUEST, onlyListens(leg) ? 0 : 1)
                            : last);
        });
    }

    private void send(CallLeg leg, FloorMessage message) {
        int queueing = speechOf(leg).terms().queueing() ? QUEUEING_SUPPORTED : 0;
        step.media()
                .send(
                        leg.id(),
                        message.get(Field.FLOOR_INDICATOR)
                                .map(bits ->
                                        message.with(Field.FLOOR_INDICATOR, (bits & ~QUEUEING_SUPPORTED) | queueing))
                                .orElse(message));
    }
}
