package org.mcptt.toolkit.sdp;

import org.mcptt.api.function.Refusal;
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
