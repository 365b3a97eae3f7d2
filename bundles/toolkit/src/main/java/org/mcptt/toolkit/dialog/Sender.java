package org.mcptt.toolkit.dialog;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;

/** The requests that we send on a leg, their responses, and the ways of ending it. */
final class Sender {
    /** Timer C, and a little more: how long an INVITE may ring. */
    private static final Duration RINGING_TIME = Duration.ofSeconds(200);

    private static final Duration REFRESH_RETRY = Duration.ofSeconds(10);

    private final Legs legs;
    private final DialogHost host;
    private final SessionTimers timers;
    private final ReliableProvisionals provisionals;

    Sender(Legs legs, SessionTimers timers, ReliableProvisionals provisionals) {
        this.provisionals = provisionals;
        this.legs = legs;
        this.host = legs.host;
        this.timers = timers;
    }

    void open(LegId id, SipRequest request, boolean local, Optional<RequestId> cause) {
        String callId = request.headers().first("Call-ID").orElseGet(host::newToken);
        Leg leg = new Leg(id, request, Dialog.toSend(request, id, callId), true, local);
        legs.add(leg);
        Headers rest = request.headers().without("From", "To", "Route", "Call-ID");
        transmit(leg, new Leg.Draft(request.method(), rest, request.body(), cause, false), true);
        host.startTimer(id, LegTimer.GIVE_UP, RINGING_TIME);
    }

    /**
     * One offer at a time (RFC 3261 clause 14.1). Only an urgent relayed offer waits, or two could wait for each other.
     */
    void send(Leg leg, Leg.Draft draft) {
        if (draft.offers()
                && draft.cause()
                        .map(cause -> host.givesWayTo(cause.leg(), draft.body()))
                        .orElse(true)) {
            leg.deferredOffers.add(draft);
            sendDeferred(leg);
        } else if (draft.offers() && (leg.owesAnswer() || leg.awaitsAnswer())) {
            legs.fail(draft.cause(), 491);
        } else if (draft.method().equals("INFO")
                && (!leg.confirmed || leg.unacknowledged != null || leg.owesAnswer())) {
            // It explains our 200, and so follows that 200's ACK.
            leg.deferredOffers.add(draft);
        } else if (draft.offers() && leg.unacknowledged != null) {
            // If our 2xx was lost, the peer does not know the dialog yet.
            leg.deferredOffers.add(draft);
        } else {
            transmit(leg, draft, false);
        }
    }

    void sendDeferred(Leg leg) {
        boolean free = leg.confirmed && !leg.released && !leg.backingOff && leg.unacknowledged == null;
        while (free && !leg.deferredOffers.isEmpty() && !leg.owesAnswer() && !leg.awaitsAnswer()) {
            transmit(leg, leg.deferredOffers.remove(), false);
        }
    }

    void refresh(Leg leg) {
        Sdp sdp = leg.ourSdp;
        boolean update = leg.peerTakesUpdate || sdp == null;
        if (!leg.awaitsAnswer() && leg.deferredOffers.isEmpty()) {
            send(
                    leg,
                    new Leg.Draft(
                            update ? "UPDATE" : "INVITE",
                            Headers.NONE,
                            update ? Body.EMPTY : Body.of(requireNonNull(sdp)),
                            Optional.empty(),
                            true));
        } else {
            host.startTimer(leg.id, LegTimer.REFRESH, REFRESH_RETRY);
        }
    }

    private void transmit(Leg leg, Leg.Draft draft, boolean initial) {
        leg.dialog = leg.dialog.afterSending();
        SipRequest request = leg.dialog
                .request(draft.method(), leg.dialog.localSequence())
                .with(draft.headers())
                .withBody(SentDescriptions.next(leg, draft.body(), SentDescriptions.Awaited.NOTHING));
        Optional<String> contact = draft.headers().first("Contact");
        if (contact.isPresent()) {
            leg.contact = contact.get();
        } else if (leg.contact != null && Leg.refreshesTarget(draft.method())) {
            request = request.with("Contact", leg.contact);
        }
        if (request.is("INVITE") || request.is("UPDATE")) {
            request = timers.offer(
                    leg, request.is("INVITE") ? request.with("Allow", UserAgent.IN_CALL_METHODS) : request);
        }
        leg.terminated |= Leg.terminates(request);
        Hop hop = host.newHop(leg.local);
        leg.sent.put(leg.dialog.localSequence(), new Leg.Sent(hop, request, draft, initial));
        host.send(hop, request);
    }

    void receive(Leg leg, SipResponse response) {
        Leg.Sent open = leg.sent.get(response.sequence());
        if (open == null
                || !open.request().is(response.method())
                || (!open.initial() && fromAnotherFork(leg, response))) {
            unmatched(leg, response);
        } else if (!response.isFinal()) {
            provisional(leg, open, response);
        } else {
            leg.sent.remove(response.sequence());
            SipResponse whole = provisionals.complete(leg, response);
            if (whole.isSuccess()) {
                succeeded(leg, open, whole);
            } else {
                failed(leg, open, whole);
            }
            legs.closeIfTerminated(leg);
            sendDeferred(leg);
        }
    }

    private static boolean fromAnotherFork(Leg leg, SipResponse response) {
        return !response.to().tag().equals(leg.dialog.remoteTag());
    }

    /** RFC 3261 clause 13.2.2.4: every 2xx gets an ACK, and a second dialog from a fork is ended. */
    private void unmatched(Leg leg, SipResponse response) {
        if (!response.isSuccess() || !response.method().equals("INVITE")) {
            return;
        }
        SipRequest ack = leg.lastAck;
        if (fromAnotherFork(leg, response)) {
            UserAgent.hangUpOn(
                    response, host::newToken, (token, request) -> host.send(new Hop(token, leg.local), request));
        } else if (ack != null && ack.sequence() == response.sequence()) {
            host.send(new Hop(host.newToken(), leg.local), ack);
        }
    }

    private void provisional(Leg leg, Leg.Sent open, SipResponse response) {
        if (response.status() > 100 && provisionals.receive(leg, response)) {
            tell(leg, open, response);
        }
    }

    private void succeeded(Leg leg, Leg.Sent open, SipResponse response) {
        SipRequest request = open.request();
        if (open.initial()) {
            host.stopTimer(leg.id, LegTimer.GIVE_UP);
            leg.dialog = leg.confirmed ? leg.dialog : leg.dialog.answeredBy(response);
            leg.confirmed = true;
            leg.peerTakesUpdate = response.headers().lists("Allow", "UPDATE");
        } else if (Leg.refreshesTarget(request.method())) {
            leg.dialog = leg.dialog.retargetedBy(response);
        }
        if (request.is("INVITE")) {
            SipRequest ack = leg.dialog.request("ACK", response.sequence());
            leg.lastAck = ack;
            host.send(new Hop(host.newToken(), leg.local), ack);
        }
        if (request.is("INVITE") || request.is("UPDATE")) {
            request.body().find(Sdp.class).ifPresent(sdp -> leg.ourSdp = sdp);
            timers.accepted(leg, response);
        } else if (request.is("SUBSCRIBE")) {
            legs.superviseSubscription(leg, response);
        }
        if (open.draft().refresh()) {
            response.body().find(Sdp.class).ifPresent(sdp -> legs.tell(leg, new Event.LateAnswer(leg.id, sdp)));
        }
        tell(leg, open, response);
        if (open.initial() && (leg.released || leg.usage == Leg.Usage.NONE)) {
            end(leg);
        }
    }

    private void failed(Leg leg, Leg.Sent open, SipResponse response) {
        int status = response.status();
        if (!leg.released && retried(leg, open, response)) {
            return;
        }
        tell(leg, open, response);
        if (open.initial() && leg.usage == Leg.Usage.NONE) {
            legs.close(leg);
        } else if (open.initial() || status == 481 || endsSubscription(open.request(), status)) {
            legs.release(leg, open.request().method() + " failed with " + status);
            legs.close(leg);
        } else if (status == 408 && !open.request().is("INFO")) {
            legs.release(leg, open.request().method() + " was not answered");
            end(leg);
        } else if (open.draft().refresh()) {
            leg.peerTakesUpdate &= status != 405 && status != 501;
            host.startTimer(leg.id, LegTimer.REFRESH, REFRESH_RETRY);
        }
    }

    /** RFC 6665 clause 4.2.2. */
    private static boolean endsSubscription(SipRequest request, int status) {
        return request.is("NOTIFY")
                && (Set.of(404, 405, 408, 410, 416, 489, 501, 604).contains(status)
                        || (status >= 480 && status <= 485));
    }

    private boolean retried(Leg leg, Leg.Sent open, SipResponse response) {
        if (response.status() == 422 && SessionTimers.raise(leg, response)) {
            transmit(leg, open.draft(), open.initial());
            return true;
        }
        Optional<Header> wanted = demandedBy(open.request(), response);
        if (wanted.isPresent()) {
            transmit(leg, open.draft().with(wanted.get()), open.initial());
            return true;
        }
        if (response.status() != 491 || open.initial() || open.draft().cause().isPresent()) {
            return false;
        }
        // RFC 3261 clause 14.1: the side that made the Call-ID waits longer.
        int jitter = Math.floorMod(host.newToken().hashCode(), 190) * 10;
        leg.backingOff = true;
        leg.deferredOffers.addFirst(open.draft());
        host.startTimer(leg.id, LegTimer.GLARE, Duration.ofMillis(leg.weOpened ? 2100L + jitter : jitter));
        return true;
    }

    /** Reliable provisional responses cost a round trip, so they are offered only to a peer that insists. */
    private Optional<Header> demandedBy(SipRequest request, SipResponse refusal) {
        if (refusal.status() == 421
                && refusal.headers().lists("Require", ReliableProvisionals.TAG)
                && !request.headers().lists("Supported", ReliableProvisionals.TAG)) {
            return Optional.of(new Header(
                    "Supported",
                    String.join(
                            ", ",
                            request.headers().with("Supported", ReliableProvisionals.TAG).values("Supported").stream()
                                    .filter(tag -> !tag.equals("timer"))
                                    .toList())));
        }
        return refusal.status() == 401 || refusal.status() == 407
                ? host.credentials(request, refusal)
                : Optional.empty();
    }

    private void tell(Leg leg, Leg.Sent open, SipResponse response) {
        if (leg.released && !open.initial()) {
            legs.fail(open.draft().cause(), 481);
        } else if (!open.draft().refresh()) {
            legs.tell(
                    leg,
                    new Event.Response(
                            leg.id,
                            open.request(),
                            response,
                            open.initial(),
                            open.draft().cause()));
        }
    }

    /** The peer has had its time. The owner of an unanswered initial request hears 408. */
    void giveUp(Leg leg) {
        Optional<Leg.Sent> initial =
                leg.sent.values().stream().filter(Leg.Sent::initial).findFirst();
        if (initial.isPresent() && !leg.released) {
            tell(leg, initial.get(), SipResponse.of(408));
            legs.release(leg, "no final response came");
            end(leg);
        } else {
            legs.close(leg);
        }
    }

    /** Ends a leg whose initial request we sent or have accepted. */
    void end(Leg leg) {
        leg.released = true;
        if (leg.usage == Leg.Usage.CALL) {
            endCall(leg);
        } else if (leg.usage == Leg.Usage.SUBSCRIPTION && !leg.terminated) {
            endSubscription(leg);
        } else {
            legs.close(leg);
        }
    }

    /** RFC 3261 clause 15: CANCEL before the answer, and no BYE before the ACK of ours. */
    private void endCall(Leg leg) {
        if (!leg.confirmed) {
            leg.sent.values().forEach(open -> host.cancel(open.hop(), open.request()));
            host.startTimer(leg.id, LegTimer.GIVE_UP, Legs.TRANSACTION_TIME);
        } else if (leg.unacknowledged == null) {
            transmit(leg, new Leg.Draft("BYE", leg.farewell, Body.EMPTY, Optional.empty(), false), false);
            legs.close(leg);
        }
    }

    private void endSubscription(Leg leg) {
        Headers event = Headers.NONE.with("Event", leg.event);
        if (!leg.weOpened) {
            Headers last = event.with("Subscription-State", "terminated;reason=noresource");
            transmit(leg, new Leg.Draft("NOTIFY", last, Body.EMPTY, Optional.empty(), false), false);
            legs.close(leg);
            return;
        }
        if (leg.confirmed) {
            transmit(
                    leg,
                    new Leg.Draft("SUBSCRIBE", event.with("Expires", 0), Body.EMPTY, Optional.empty(), false),
                    false);
        }
        host.startTimer(leg.id, LegTimer.GIVE_UP, Legs.TRANSACTION_TIME);
    }
}
