package org.mcptt.toolkit.dialog;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.Immutable;

/** Reliable provisional responses (RFC 3262), in either direction, when the peer requires them. */
final class ReliableProvisionals {
    static final String TAG = "100rel";
    private static final Duration T1 = Duration.ofMillis(500);
    private static final int MAX_FORKS = 16;

    private final Legs legs;
    private final DialogHost host;

    ReliableProvisionals(Legs legs) {
        this.legs = legs;
        this.host = legs.host;
    }

    static boolean isRequired(SipRequest request, SipResponse response) {
        return request.is("INVITE")
                && response.status() > 100
                && !response.isFinal()
                && request.headers().lists("Require", TAG);
    }

    /** Clause 3: one at a time. It goes without SDP, so that the 2xx never has to wait for its PRACK. */
    void send(Leg leg, Hop hop, SipResponse response) {
        if (leg.unconfirmed != null) {
            leg.nextProvisional = response;
            return;
        }
        leg.responseSequence = leg.responseSequence == 0
                ? 1 + Math.floorMod(host.newToken().hashCode(), 1 << 30)
                : leg.responseSequence + 1;
        SipResponse reliable = response.with("Require", TAG)
                .with("RSeq", leg.responseSequence)
                .withBody(new Body(response.body().parts().stream()
                        .filter(part -> !(part instanceof Sdp))
                        .toList()));
        transmit(leg, new Leg.Unacknowledged(hop, reliable, T1, Duration.ZERO));
    }

    private void transmit(Leg leg, Leg.Unacknowledged sent) {
        leg.unconfirmed = sent;
        host.startTimer(leg.id, LegTimer.REPEAT_PROVISIONAL, sent.interval());
        host.respond(sent.hop(), sent.response());
    }

    void repeat(Leg leg) {
        Leg.Unacknowledged sent = leg.unconfirmed;
        Leg.Received invite =
                sent == null ? null : leg.received.get(sent.response().sequence());
        if (sent == null || invite == null) {
            return;
        }
        Duration waited = sent.waited().plus(sent.interval());
        Duration left = Legs.TRANSACTION_TIME.minus(waited);
        if (!left.isZero()) {
            transmit(
                    leg,
                    new Leg.Unacknowledged(
                            sent.hop(),
                            sent.response(),
                            Collections.min(List.of(sent.interval().multipliedBy(2), left)),
                            waited));
            return;
        }
        leg.unconfirmed = null;
        legs.fail(Optional.of(new RequestId(leg.id, sent.response().sequence())), 504);
        if (invite.initial()) {
            legs.release(leg, "no PRACK came");
            legs.close(leg);
        }
    }

    /** A PRACK is answered even after the final response. */
    void confirm(Leg leg, Hop hop, SipRequest prack) {
        Leg.Unacknowledged sent = leg.unconfirmed;
        if (sent == null
                || !prack.headers()
                        .first("RAck")
                        .orElse("")
                        .replaceAll("\\s+", " ")
                        .equals(acknowledgementOf(sent.response()))) {
            legs.reply(hop, prack, SipResponse.of(481));
            return;
        }
        SipResponse next = leg.nextProvisional;
        leg.unconfirmed = null;
        leg.nextProvisional = null;
        host.stopTimer(leg.id, LegTimer.REPEAT_PROVISIONAL);
        legs.reply(hop, prack, SipResponse.of(200));
        if (next != null && leg.received.containsKey(next.sequence())) {
            send(leg, sent.hop(), next);
        }
    }

    private static String acknowledgementOf(SipResponse response) {
        return response.headers().required("RSeq") + ' ' + response.sequence() + " INVITE";
    }

    /**
     * Clause 4: acknowledges a reliable response. False if it is a repetition or out of order, and so to be dropped.
     */
    boolean receive(Leg leg, SipResponse response) {
        Optional<Long> number = response.headers()
                .first("RSeq")
                .filter(text -> text.matches("\\d{1,10}"))
                .map(Long::valueOf);
        if (!response.method().equals("INVITE")) {
            return true;
        }
        String fork = forkOf(response);
        Leg.Early before = leg.early.get(fork);
        if (number.isEmpty() || !response.headers().lists("Require", TAG)) {
            Optional<Sdp> preview = response.body().find(Sdp.class);
            if (before == null && preview.isPresent() && leg.early.size() < MAX_FORKS) {
                leg.early = Immutable.with(leg.early, fork, new Leg.Early(0, preview));
            }
            return true;
        }
        if (before == null
                ? leg.early.size() >= MAX_FORKS
                : before.responseSequence() > 0 && number.get() != before.responseSequence() + 1) {
            return false;
        }
        leg.early = Immutable.with(
                leg.early,
                fork,
                new Leg.Early(
                        number.get(),
                        Optional.ofNullable(before)
                                .filter(reliable -> reliable.responseSequence() > 0
                                        || response.body().find(Sdp.class).isEmpty())
                                .flatMap(Leg.Early::answer)
                                .or(() -> response.body().find(Sdp.class))));
        leg.dialog = leg.dialog.afterSending();
        Dialog dialog = leg.confirmed ? leg.dialog : leg.dialog.answeredBy(response);
        host.send(
                new Hop(host.newToken(), leg.local),
                dialog.request("PRACK", leg.dialog.localSequence()).with("RAck", acknowledgementOf(response)));
        return true;
    }

    /** Clause 5: an answer that came reliably need not be repeated in the 2xx, where the leg's owner looks for it.
     * One that came unreliably must be, and some peers do not. */
    SipResponse complete(Leg leg, SipResponse last) {
        if (leg.early.isEmpty() || !last.method().equals("INVITE")) {
            return last;
        }
        Optional<Sdp> answer = Optional.ofNullable(leg.early.get(forkOf(last))).flatMap(Leg.Early::answer);
        leg.early = Map.of();
        return last.isSuccess() && last.body().find(Sdp.class).isEmpty()
                ? last.withBody(last.body().with(answer))
                : last;
    }

    private static String forkOf(SipResponse response) {
        return response.to().tag().orElse("");
    }
}
