package org.mcptt.toolkit.dialog;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.sip.Body;
import org.mcptt.toolkit.sdp.Descriptions;

/**
 * The session descriptions that a dialog has sent. They may come from several authors, and the peer must see one series.
 *
 * @param whole each section as it last was before any port of zero, which is all that we could offer
 */
record SentDescriptions(Sdp last, Sdp whole, Awaited awaited) {
    /** Whether the last one is an offer in a 2xx, whose answer is to come in the ACK. */
    enum Awaited {
        NOTHING,
        FIRST_ANSWER,
        LATER_ANSWER
    }

    /** Gives the description in a body its place in the series (RFC 3264 clause 8), and notes it. */
    static Body next(Leg leg, Body body, Awaited awaited) {
        return leg.local || body.find(Sdp.class).isEmpty()
                ? body
                : body.mapping(Sdp.class, given -> {
                    SentDescriptions earlier = leg.descriptions;
                    Sdp sent = earlier == null ? given : Descriptions.following(earlier.last(), given);
                    leg.descriptions =
                            new SentDescriptions(sent, earlier == null ? sent : earlier.reopening(sent), awaited);
                    return sent;
                });
    }

    private Sdp reopening(Sdp sent) {
        List<Sdp.Media> sections = new ArrayList<>(sent.media());
        for (int i = 0; i < Math.min(sections.size(), whole.media().size()); i++) {
            Sdp.Media before = whole.media().get(i);
            if (sections.get(i).port() == 0
                    && before.type().equals(sections.get(i).type())
                    && sent.media().stream()
                            .noneMatch(
                                    other -> other.port() != 0 && other.type().equals(before.type()))) {
                sections.set(i, before);
            }
        }
        return new Sdp(sent.origin(), sent.attributes(), sections);
    }

    /** RFC 6337 clause 5.2.5: a peer that asks for an offer gets all that we would have. */
    static Optional<Sdp> offerOn(Leg leg) {
        return Optional.ofNullable(leg.descriptions)
                .map(SentDescriptions::whole)
                .or(() -> Optional.ofNullable(leg.ourSdp))
                .map(Descriptions::asOffer);
    }

    static Awaited awaitedOn(Leg leg) {
        return leg.descriptions == null || leg.unacknowledged == null ? Awaited.NOTHING : leg.descriptions.awaited();
    }
}
