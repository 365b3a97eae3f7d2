package org.mcptt.participating.call;

import java.util.Optional;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.participating.user.Radios;
import org.mcptt.toolkit.sdp.Descriptions;
import org.mcptt.toolkit.sdp.OfferAnswer;

/**
 * Serves a radio whose INVITE has no offer (RFC 3261 clause 13.2.1). A controlling function needs one, so it is given one
 * that has no address. Its answer goes to the radio as the offer, and the radio's answer in the ACK follows by UPDATE.
 */
final class LateOffers {
    private LateOffers() {}

    private static boolean hasNoOffer(SipRequest invite) {
        return invite.body().find(Sdp.class).isEmpty();
    }

    static SipRequest completed(SipRequest invite) {
        return hasNoOffer(invite)
                ? invite.withBody(invite.body().with(Optional.of(OfferAnswer.unmadeOffer())))
                : invite;
    }

    /** The body of the 200 to a radio's INVITE. */
    static Body replying(Body answered, SipRequest invite) {
        return hasNoOffer(invite)
                ? answered.mapping(
                        Sdp.class,
                        answer -> Radios.suiting(
                                Descriptions.asOffer(answer), invite.contact().map(Address::sipUri)))
                : answered;
    }
}
