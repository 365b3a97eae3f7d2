package org.mcptt.client;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.sdp.Descriptions;
import org.mcptt.toolkit.sdp.Speech;

/** The offers and answers of one dialog (RFC 3264). It runs on the fleet's thread. */
final class SessionChanges {
    private final Radio radio;
    private final RadioMedia media;
    private final Consumer<McpttInfo> news;
    private final Deque<CompletableFuture<SipResponse>> awaited = new ArrayDeque<>();
    private @Nullable Sdp ours;

    SessionChanges(Radio radio, RadioMedia media, Consumer<McpttInfo> news) {
        this.news = news;
        this.radio = radio;
        this.media = media;
    }

    /** Makes an SDP the current local one, and gives it the right version number. */
    Sdp next(Sdp description) {
        ours = ours == null ? description : Descriptions.following(ours, description);
        return ours;
    }

    Sdp answer(Speech offer) {
        media.connect(offer);
        return next(radio.options().answer(offer, media.local));
    }

    void offer(LegId leg, Sdp changed, CompletableFuture<SipResponse> outcome) {

        awaited.add(outcome);
        radio.agent.dialogs.send(leg, "INVITE", Headers.NONE, Body.of(next(changed)), Optional.empty());
    }

    void indicate(LegId leg, McpttInfo indications, CompletableFuture<SipResponse> outcome) {
        awaited.add(outcome);
        radio.agent.dialogs.send(
                leg, "INVITE", Headers.NONE, Body.of(requireNonNull(ours), indications), Optional.empty());
    }

    void handle(Event event) {
        if (event instanceof Event.Response answered && answered.response().isFinal()) {
            Speech.in(answered.response()).ifPresent(media::connect);
            Optional.ofNullable(awaited.poll()).ifPresent(outcome -> RadioAgent.settle(outcome, answered.response()));
        } else if (event instanceof Event.InDialogRequest change) {
            change.request().body().find(McpttInfo.class).ifPresent(news);
            radio.agent.dialogs.respond(change.id(), responseTo(change.request()));
        } else if (event instanceof Event.LateAnswer late) {
            Speech.in(late.sdp()).ifPresent(media::connect);
        }
    }

    private SipResponse responseTo(SipRequest change) {
        Optional<Speech> offer = Speech.in(change);
        if (offer.isEmpty()) {
            return SipResponse.of(
                    change.is("INVITE") || change.body().find(Sdp.class).isPresent() ? 488 : 200);
        }
        return SipResponse.of(200).withBody(Body.of(answer(offer.get())));
    }

    void abandon() {
        awaited.forEach(outcome -> RadioAgent.settle(outcome, SipResponse.of(481)));
        awaited.clear();
    }
}
