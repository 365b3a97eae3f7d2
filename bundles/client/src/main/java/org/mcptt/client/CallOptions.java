package org.mcptt.client;

import java.util.Optional;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.media.LocalMedia;
import org.mcptt.api.media.VoiceFormat;
import org.mcptt.api.sip.Headers;
import org.mcptt.toolkit.sdp.CallVoice;
import org.mcptt.toolkit.sdp.Descriptions;
import org.mcptt.toolkit.sdp.FloorTerms;
import org.mcptt.toolkit.sdp.OfferAnswer;
import org.mcptt.toolkit.sdp.Speech;

/**
 * How a radio takes part in calls.
 *
 * @param priority the highest floor priority that it asks for
 * @param privacy whether it asks to be anonymous
 * @param implicitRequest whether starting a call also asks for the floor
 */
public record CallOptions(
        VoiceFormat format, int priority, boolean queueing, boolean privacy, boolean implicitRequest) {
    public static final CallOptions DEFAULTS =
            new CallOptions(new VoiceFormat(96, false, false), 255, false, false, false);

    Headers headers() {
        return privacy ? Headers.NONE.with("Privacy", "id") : Headers.NONE;
    }

    Sdp offer(LocalMedia local) {
        return Descriptions.offer(
                local,
                format,
                new FloorTerms(
                        queueing,
                        Optional.of(priority),
                        implicitRequest,
                        implicitRequest,
                        Optional.of(local.floorSsrc())));
    }

    Sdp answer(Speech offer, LocalMedia local) {
        return OfferAnswer.at(local)
                .answer(
                        offer,
                        CallVoice.plain(offer.peer().format()),
                        new FloorTerms(
                                queueing && offer.terms().queueing(),
                                offer.terms().priority().map(offered -> Math.min(offered, priority)),
                                false,
                                false,
                                Optional.of(local.floorSsrc())));
    }

    public CallOptions withFormat(VoiceFormat other) {
        return new CallOptions(other, priority, queueing, privacy, implicitRequest);
    }

    public CallOptions withQueueing() {
        return new CallOptions(format, priority, true, privacy, implicitRequest);
    }

    public CallOptions withPrivacy() {
        return new CallOptions(format, priority, queueing, true, implicitRequest);
    }

    public CallOptions withImplicitRequest() {
        return new CallOptions(format, priority, queueing, privacy, true);
    }
}
