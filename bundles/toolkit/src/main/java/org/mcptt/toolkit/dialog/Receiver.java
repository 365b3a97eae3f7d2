package org.mcptt.toolkit.dialog;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.HeaderValue;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.mcptt.Endings;

/** The requests that we receive on a leg, and our responses to them. */
final class Receiver {
    private static final Duration T1 = Duration.ofMillis(500);
    private static final Duration T2 = Duration.ofSeconds(4);

    private final Legs legs;
    private final DialogHost host;
    private final SessionTimers timers;
    private final Sender sender;
    private final ReliableProvisionals provisionals;

    Receiver(Legs legs, SessionTimers timers, Sender sender, ReliableProvisionals provisionals) {
        this.provisionals = provisionals;
        this.legs = legs;
        this.host = legs.host;
        this.timers = timers;
        this.sender = sender;
    }

    Optional<RequestId> initial(Hop hop, SipRequest request) {
        LegId id = new LegId(hop.transaction());
        Optional<SipResponse> refusal = request.is("INVITE") ? SessionTimers.refusal(request) : Optional.empty();
        if (refusal.isPresent()) {
            legs.reply(hop, request, refusal.get());
            host.closed(id);
            return Optional.empty();
        }
        Leg leg = new Leg(
                id, request, Dialog.received(request, id, Leg.Usage.of(request) != Leg.Usage.NONE), false, hop.local());
        leg.peerTakesUpdate = request.headers().lists("Allow", "UPDATE");
        leg.received.put(request.sequence(), new Leg.Received(hop, request, true));
        legs.add(leg);
        // An invitation that has no time at all is taken as one with no limit.
        request.headers()
                .seconds("Expires")
                .filter(seconds -> request.is("INVITE") && seconds > 0)
                .ifPresent(seconds -> host.startTimer(id, LegTimer.EXPIRES, Duration.ofSeconds(seconds)));
        return Optional.of(new RequestId(id, request.sequence()));
    }

    /** Whether the request has the dialog's Call-ID and remote tag, and came by the dialog's own way. */
    static boolean belongs(Leg leg, Hop hop, SipRequest request) {
        boolean overtakes =
                leg.weOpened && !leg.confirmed && leg.usage == Leg.Usage.SUBSCRIPTION && request.is("NOTIFY");
        return leg.usage != Leg.Usage.NONE
                && hop.local() == leg.local
                && request.callId().equals(leg.dialog.callId())
                && (overtakes || request.from().tag().equals(leg.dialog.remoteTag()));
    }

    /** Whether the request is from a peer that has accepted our INVITE, by a 2xx that has not arrived yet. */
    static boolean overtakesAnswer(Leg leg, Hop hop, SipRequest request) {
        return leg.weOpened
                && !leg.confirmed
                && !leg.released
                && leg.usage == Leg.Usage.CALL
                && hop.local() == leg.local
                && request.callId().equals(leg.dialog.callId());
    }

    /** A 481 would make the peer forget a call that we are about to believe in (RFC 3261 clauses 12.2.1.2 and 14.2). */
    void beforeAnswer(Leg leg, Hop hop, SipRequest request) {
        if (request.is("BYE")) {
            legs.reply(hop, request, SipResponse.of(200));
            legs.release(leg, Endings.causeOf(request));
            sender.end(leg);
        } else {
            legs.reply(hop, request, SipResponse.of(491));
        }
    }

    /** RFC 3261 clause 12.2.2. */
    void inDialog(Leg leg, Hop hop, SipRequest request) {
        if (request.sequence() <= leg.dialog.remoteSequence()) {
            legs.reply(hop, request, SipResponse.of(500));
            return;
        }
        boolean first = leg.dialog.remoteSequence() < 0;
        leg.dialog = leg.dialog.afterReceiving(request.sequence());
        if (request.is("OPTIONS")) {
            legs.reply(hop, request, SipResponse.of(200).with("Allow", UserAgent.IN_CALL_METHODS));
        } else if (leg.usage == Leg.Usage.CALL) {
            inCall(leg, hop, request);
        } else {
            inSubscription(leg, hop, request, first);
        }
    }

    private void inCall(Leg leg, Hop hop, SipRequest request) {
        if (request.is("BYE")) {
            legs.reply(hop, request, SipResponse.of(200));
            legs.release(leg, Endings.causeOf(request));
            legs.close(leg);
        } else if (request.is("PRACK")) {
            provisionals.confirm(leg, hop, request);
        } else if (leg.released || request.is("NOTIFY")) {
            legs.reply(hop, request, SipResponse.of(481));
        } else if (request.is("INVITE") || request.is("UPDATE")) {
            conflict(leg, request)
                    .or(() -> SessionTimers.refusal(request))
                    .ifPresentOrElse(
                            refusal -> legs.reply(hop, request, refusal), () -> modification(leg, hop, request));
        } else if (request.is("INFO")) {
            info(leg, hop, request);
        } else if (request.is("REFER") && host.takesRefer(leg.id)) {
            legs.tell(leg, new Event.InDialogRequest(hold(leg, hop, request), request));
        } else {
            legs.reply(hop, request, SipResponse.of(405).with("Allow", UserAgent.IN_CALL_METHODS));
        }
    }

    /** RFC 6086 clause 4.2.2. An empty one is a keep-alive. */
    private void info(Leg leg, Hop hop, SipRequest request) {
        if (request.headers().lists("Info-Package", "g.3gpp.mcptt-info")
                && request.body().find(McpttInfo.class).isPresent()) {
            legs.tell(leg, new Event.InDialogRequest(hold(leg, hop, request), request));
        } else {
            legs.reply(hop, request, SipResponse.of(request.body().isEmpty() ? 200 : 469));
        }
    }

    /** RFC 3261 clause 14.2 and RFC 3311 clause 5.2. */
    private Optional<SipResponse> conflict(Leg leg, SipRequest request) {
        if (!Leg.offers(request.method(), request.body())) {
            return Optional.empty();
        }
        if (leg.owesAnswer() || SentDescriptions.awaitedOn(leg) != SentDescriptions.Awaited.NOTHING) {
            return Optional.of(SipResponse.of(500)
                    .with("Retry-After", Math.floorMod(host.newToken().hashCode(), 11)));
        }
        return leg.awaitsAnswer() && !host.givesWayTo(leg.id, request.body())
                ? Optional.of(SipResponse.of(491))
                : Optional.empty();
    }

    /** A request without a body only refreshes. If it is an INVITE, the offer is ours to make. */
    private void modification(Leg leg, Hop hop, SipRequest request) {
        RequestId id = hold(leg, hop, request);
        if (request.body().isEmpty()) {
            Body offer = Body.EMPTY.with(SentDescriptions.offerOn(leg).filter(ours -> request.is("INVITE")));
            respond(leg, id.sequence(), SipResponse.of(200).withBody(offer));
        } else {
            legs.tell(leg, new Event.InDialogRequest(id, request));
        }
    }

    private void inSubscription(Leg leg, Hop hop, SipRequest request, boolean first) {
        if (leg.terminated
                || !request.is(leg.weOpened ? "NOTIFY" : "SUBSCRIBE")
                || !HeaderValue.parse(leg.event).is(request.event())) {
            legs.reply(hop, request, SipResponse.of(481));
            return;
        }
        if (leg.weOpened) {
            // RFC 6665 clause 4.4.1: the first NOTIFY makes the dialog. One from behind an older proxy has no
            // Record-Route.
            boolean makesDialog = !leg.confirmed
                    || (first && request.headers().first("Record-Route").isPresent());
            leg.dialog = (makesDialog ? leg.dialog.notifiedBy(request) : leg.dialog).retargetedBy(request);
            leg.confirmed = true;
        }
        leg.terminated = Leg.terminates(request);
        RequestId id = hold(leg, hop, request);
        if (leg.released) {
            respond(leg, id.sequence(), SipResponse.of(200));
        } else {
            legs.tell(leg, new Event.InDialogRequest(id, request));
        }
    }

    private static RequestId hold(Leg leg, Hop hop, SipRequest request) {
        leg.received.put(request.sequence(), new Leg.Received(hop, request, false));
        return new RequestId(leg.id, request.sequence());
    }

    void respond(Leg leg, long sequence, SipResponse given) {
        Leg.Received open = given.isFinal() ? leg.received.remove(sequence) : leg.received.get(sequence);
        if (open == null) {
            return;
        }
        SipResponse response = host.complete(open.hop(), open.request(), given.answering(open.request(), leg.id.tag()));
        if (response.status() < 300 && leg.usage != Leg.Usage.NONE) {
            response = forDialog(leg, open, response);
        }
        if (ReliableProvisionals.isRequired(open.request(), response)) {
            provisionals.send(leg, open.hop(), response);
            return;
        }
        if (response.isSuccess()) {
            response = accept(leg, open, response);
        }
        host.respond(open.hop(), response);
        if (open.initial() && response.isFinal() && (!response.isSuccess() || leg.usage == Leg.Usage.NONE)) {
            legs.close(leg);
        } else if (leg.released && leg.usage == Leg.Usage.CALL && response.isFinal()) {
            sender.end(leg);
        } else {
            legs.closeIfTerminated(leg);
            sender.sendDeferred(leg);
        }
    }

    private static SipResponse forDialog(Leg leg, Leg.Received open, SipResponse given) {
        SipResponse response = open.initial() || open.request().is("NOTIFY")
                ? given.withHeaders(
                        open.request().headers().only("Record-Route").with(given.headers()))
                : given;
        Optional<String> contact = response.headers().first("Contact");
        leg.contact = contact.orElse(leg.contact);
        return contact.isEmpty() && leg.contact != null ? response.with("Contact", leg.contact) : response;
    }

    private SipResponse accept(Leg leg, Leg.Received open, SipResponse given) {
        SipRequest request = open.request();
        SipResponse response = given;
        if (open.initial()) {
            leg.confirmed = true;
            host.stopTimer(leg.id, LegTimer.EXPIRES);
        }
        leg.dialog = leg.dialog.retargetedBy(request);
        if (request.is("INVITE") || request.is("UPDATE")) {
            response = response.withBody(SentDescriptions.next(leg, response.body(), awaitedAfter(open)));
            response.body().find(Sdp.class).ifPresent(sdp -> leg.ourSdp = sdp);
            response = timers.accept(leg, request, response);
        } else if (request.is("SUBSCRIBE")) {
            legs.superviseSubscription(leg, response);
        }
        if (request.is("INVITE")) {
            response = response.with("Allow", UserAgent.IN_CALL_METHODS);
            leg.unacknowledged = new Leg.Unacknowledged(open.hop(), response, T1, Duration.ZERO);
            host.startTimer(leg.id, LegTimer.REPEAT_ANSWER, T1);
        }
        return response;
    }

    private static SentDescriptions.Awaited awaitedAfter(Leg.Received open) {
        if (open.request().body().find(Sdp.class).isPresent()) {
            return SentDescriptions.Awaited.NOTHING;
        }
        return open.initial() ? SentDescriptions.Awaited.FIRST_ANSWER : SentDescriptions.Awaited.LATER_ANSWER;
    }

    /** RFC 3261 clause 13.3.1.4. */
    void repeatAnswer(Leg leg) {
        Leg.Unacknowledged answer = leg.unacknowledged;
        if (answer == null) {
            return;
        }
        Duration waited = answer.waited().plus(answer.interval());
        Duration left = Legs.TRANSACTION_TIME.minus(waited);
        if (left.isZero() || left.isNegative()) {
            leg.unacknowledged = null;
            legs.release(leg, "no ACK came");
            sender.end(leg);
            return;
        }
        Duration next = Collections.min(List.of(answer.interval().multipliedBy(2), T2, left));
        leg.unacknowledged = new Leg.Unacknowledged(answer.hop(), answer.response(), next, waited);
        host.startTimer(leg.id, LegTimer.REPEAT_ANSWER, next);
        if (!leg.local) {
            host.respond(answer.hop(), answer.response());
        }
    }

    void acknowledged(Leg leg, SipRequest ack) {
        Leg.Unacknowledged answer = leg.unacknowledged;
        if (answer == null || answer.response().sequence() != ack.sequence()) {
            return;
        }
        SentDescriptions.Awaited awaited = SentDescriptions.awaitedOn(leg);
        leg.unacknowledged = null;
        host.stopTimer(leg.id, LegTimer.REPEAT_ANSWER);
        Optional<Sdp> late = ack.body().find(Sdp.class);
        late.ifPresent(sdp -> legs.tell(leg, new Event.LateAnswer(leg.id, sdp)));
        if (late.isEmpty() && awaited == SentDescriptions.Awaited.FIRST_ANSWER) {
            legs.release(leg, "the ACK had no answer");
        }
        if (leg.released) {
            sender.end(leg);
        } else {
            sender.sendDeferred(leg);
        }
    }

    void expired(Leg leg) {
        List.copyOf(leg.received.keySet()).forEach(sequence -> cancelled(leg, sequence));
    }

    /** RFC 3261 clause 9.2. A re-INVITE is already being acted on, so it runs to its end. */
    void cancelled(Leg leg, long sequence) {
        Leg.Received open = leg.received.get(sequence);
        if (open != null && open.initial()) {
            legs.release(leg, Endings.CANCELLED);
            legs.close(leg);
        }
    }
}
