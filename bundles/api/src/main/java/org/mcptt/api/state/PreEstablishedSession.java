package org.mcptt.api.state;

import java.util.Map;
import java.util.Optional;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;

/**
 * A pre-established session at the participating function (TS 24.379 clause 8).
 *
 * @param dialog what a Target-Dialog header field must say, with the leg's own tag, to name it
 * @param privacy whether the user asked to be anonymous
 * @param use absent while it carries no call
 * @param referrals how its last few REFER requests have fared, for those who subscribed to that
 * @param priority the Resource-Priority header fields of its INVITE
 */
public record PreEstablishedSession(
        LegId leg,
        ClientId client,
        SessionIdentity identity,
        DialogName dialog,
        boolean privacy,
        Media media,
        Optional<Use> use,
        Map<LegId, SipResponse> referrals,
        Optional<Takeover> takeover,
        Optional<Headers> priority) {

    public PreEstablishedSession(
            LegId leg,
            ClientId client,
            SessionIdentity identity,
            DialogName dialog,
            boolean privacy,
            Media media,
            Optional<Use> use,
            Map<LegId, SipResponse> referrals) {
        this(leg, client, identity, dialog, privacy, media, use, referrals, Optional.empty(), Optional.empty());
    }

    /**
     * An urgent call that takes the session from its present call, unless the controlling function refuses it. Its
     * REFER is not answered yet.
     */
    public record Takeover(RequestId refer, UserState.Bridge bridge, Use use) {}

    /** The dialog's Call-ID and the radio's tag. */
    public record DialogName(String callId, String remoteTag) {}

    /** Our ports, the session descriptions in force, and an offer that awaits the controlling function's answer. */
    public record Media(LocalMedia ports, Sdp ours, Sdp theirs, Optional<Sdp> proposed) {
        public Media(LocalMedia ports, Sdp ours, Sdp theirs) {
            this(ports, ours, theirs, Optional.empty());
        }

        public Media proposing(Optional<Sdp> offer) {
            return new Media(ports, ours, theirs, offer);
        }
    }

    /** The states of TS 24.380 clause 9.3.2, with 'in use' divided by what is awaited. */
    public enum Phase {
        /** The controlling function's answer is awaited. */
        CALLING,
        /** The acknowledgement of Connect is awaited. */
        CONNECTING,
        IN_USE,
        /** The acknowledgement of Disconnect is awaited. */
        RELEASING
    }

    /** What a call began with: the radio's REFER, or a controlling function's INVITE. */
    public sealed interface Cause {}

    /** A REFER, with the session description in it. */
    public record Referred(LegId refer, Optional<Sdp> wishes) implements Cause {}

    /** An INVITE, which is answered once the radio has acknowledged Connect. */
    public record Invited(RequestId id, SipRequest invite) implements Cause {}

    /**
     * A call on the session.
     *
     * @param message the last Connect or Disconnect
     * @param sent how often it has been sent
     * @param onward our ports towards a controlling function on another server
     */
    public record Use(
            Phase phase, Cause cause, Optional<CallControlMessage> message, int sent, Optional<LocalMedia> onward) {
        public Use in(Phase next) {
            return new Use(next, cause, message, sent, onward);
        }
    }

    public boolean isIn(Phase phase) {
        return use.filter(current -> current.phase() == phase).isPresent();
    }

    public PreEstablishedSession withUse(Optional<Use> changed) {
        return new PreEstablishedSession(
                leg, client, identity, dialog, privacy, media, changed, referrals, takeover, priority);
    }

    public PreEstablishedSession withMedia(Media changed) {
        return new PreEstablishedSession(
                leg, client, identity, dialog, privacy, changed, use, referrals, takeover, priority);
    }

    public PreEstablishedSession withReferrals(Map<LegId, SipResponse> changed) {
        return new PreEstablishedSession(
                leg, client, identity, dialog, privacy, media, use, changed, takeover, priority);
    }

    public PreEstablishedSession withTakeover(Optional<Takeover> changed) {
        return new PreEstablishedSession(
                leg, client, identity, dialog, privacy, media, use, referrals, changed, priority);
    }
}
