package org.mcptt.toolkit.dialog;

import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.mcptt.Endings;

/** The legs of one owner, and the one path by which they go. */
final class Legs {
    /** 64 times T1: how long any transaction may take. */
    static final Duration TRANSACTION_TIME = Duration.ofSeconds(32);

    final DialogHost host;
    private final Map<LegId, Leg> all = new LinkedHashMap<>();

    Legs(DialogHost host) {
        this.host = host;
    }

    void add(Leg leg) {
        all.put(leg.id, leg);
    }

    @Nullable
    Leg get(LegId id) {
        return all.get(id);
    }

    int size() {
        return all.size();
    }

    Collection<Leg> all() {
        return all.values();
    }

    Set<LegId> ids() {
        return Set.copyOf(all.keySet());
    }

    void tell(Leg leg, Event event) {
        if (!leg.released) {
            host.deliver(event);
        }
    }

    /** Tells the owner, once, that the leg has ended. */
    void release(Leg leg, String why) {
        leg.farewell = leg.released || Endings.isDeliberate(why) ? leg.farewell : Endings.lost(why);
        tell(leg, new Event.LegEnded(leg.id, why));
        leg.released = true;
    }

    /** Answers a request at once, with no effect on the dialog. */
    void reply(Hop hop, SipRequest request, SipResponse response) {
        host.respond(hop, host.complete(hop, request, response.answering(request, hop.transaction())));
    }

    /** Forgets a leg, leaving no request unanswered: neither its own, nor one that waits on it. */
    void close(Leg leg) {
        if (all.remove(leg.id) == null) {
            return;
        }
        leg.received
                .values()
                .forEach(open -> reply(
                        open.hop(),
                        open.request(),
                        SipResponse.of(open.request().is("INVITE") ? 487 : 481)));
        leg.received.clear();
        leg.sent.values().stream()
                .filter(open -> !open.initial())
                .forEach(open -> fail(open.draft().cause(), 481));
        leg.sent.clear();
        leg.deferredOffers.forEach(draft -> fail(draft.cause(), 481));
        for (LegTimer timer : LegTimer.values()) {
            host.stopTimer(leg.id, timer);
        }
        host.closed(leg.id);
    }

    /** Closes a subscription that has ended, once its last transaction has. */
    void closeIfTerminated(Leg leg) {
        if (leg.terminated && leg.idle()) {
            release(leg, "the subscription ended");
            close(leg);
        }
    }

    /** Refuses the request on another leg that something was sent for. */
    void fail(Optional<RequestId> cause, int status) {
        Leg leg = cause.map(RequestId::leg).map(all::get).orElse(null);
        Leg.Received open =
                leg == null ? null : leg.received.remove(cause.orElseThrow().sequence());
        if (leg != null && open != null) {
            reply(open.hop(), open.request(), SipResponse.of(status));
            closeIfTerminated(leg);
        }
    }

    /** A subscription lapses if the final NOTIFY has not come a while after its time was up. */
    void superviseSubscription(Leg leg, SipResponse accepted) {
        long seconds = accepted.headers().seconds("Expires").orElse(3600L);
        host.startTimer(leg.id, LegTimer.LAPSE, TRANSACTION_TIME.plusSeconds(seconds));
    }
}
