package org.mcptt.toolkit.focus;

import java.util.Optional;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.Step;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.RemoteMedia;
import org.mcptt.api.sip.Body;
import org.mcptt.api.state.CallLeg;
import org.mcptt.toolkit.sdp.OfferAnswer;

/** Moves the legs of a call to this server's relay. */
public final class Relocation {
    private final Session call;
    private final Step step;

    public Relocation(Session call, Step step) {
        this.call = call;
        this.step = step;
    }

    /**
     * False if no ports are left.
     *
     * @param atOnce whether its media flows before the answer; if not, what the radio sends waits in the socket
     */
    public boolean move(CallLeg leg, boolean atOnce) {
        Optional<RemoteMedia> peer =
                leg.theirs().map(described -> OfferAnswer.of(leg).agreed());
        LocalMedia ports = step.media()
                .open(
                        leg.id(),
                        call.identity(),
                        peer.map(theirs -> theirs.voice().getAddress()))
                .orElse(null);
        if (ports == null) {
            return false;
        }
        Optional<Sdp> offer =
                leg.ours().map(earlier -> OfferAnswer.of(leg.withMedia(ports)).offerAgain());
        call.put(new CallLeg(
                leg.id(),
                leg.user(),
                leg.client(),
                leg.shownAs(),
                leg.phase(),
                ports,
                offer,
                leg.theirs(),
                leg.alias()));
        peer.filter(theirs -> atOnce && leg.phase() == CallLeg.Phase.CONNECTED)
                .ifPresent(theirs -> step.media()
                        .connect(
                                leg.id(),
                                theirs,
                                call.protectsMedia() || theirs.format().secure()));
        offer.ifPresent(sdp -> step.send(
                leg.id(),
                "INVITE",
                Reinvitations.priorityIfUrgent(call.urgency(), step),
                Body.of(sdp),
                Optional.empty()));
        return true;
    }
}
