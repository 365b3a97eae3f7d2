package org.mcptt.toolkit.sdp;

import java.util.Optional;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.MediaPlane;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;

/** The check that every offer to the server must pass. */
public final class Offers {
    private Offers() {}

    public static Speech speechIn(SipRequest request) {
        return Speech.in(request)
                .orElseThrow(() -> new Refusal(488, "the offer has no AMR-WB speech that the server can carry"));
    }

    public static Speech acceptable(SipRequest request, MediaPlane relay) {
        Speech offer = speechIn(request);
        if (!relay.mayReach(offer.peer())) {
            throw new Refusal(488, "the offer's address is one that the media relay may not send to");
        }
        return offer;
    }

    /** A leg keeps its ports, so its peer must stay in their address family. */
    public static Optional<Speech> usable(Optional<Sdp> description, LocalMedia ports, MediaPlane relay) {
        return description
                .flatMap(Speech::in)
                .filter(speech -> relay.mayReach(speech.peer()))
                .filter(speech -> speech.audio().address().contains(":")
                        == ports.address().contains(":"));
    }

    public static Refusal unusable() {
        return new Refusal(488, "the offer has no AMR-WB speech that the server can carry to that address");
    }

    public static Refusal withoutKey() {
        return new Refusal(488, "the offer has RTP/SAVP, and the call has no key for it");
    }

    public static Refusal otherFormat() {
        return new Refusal(
                488, "protected voice cannot be repacked, and the offer lacks the call's payload type and format");
    }

    public static Refusal noPorts() {
        return new Refusal(SipResponse.of(500).with("Retry-After", 5), "no media ports are left");
    }
}
