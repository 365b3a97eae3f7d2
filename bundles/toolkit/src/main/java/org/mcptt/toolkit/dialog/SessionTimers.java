package org.mcptt.toolkit.dialog;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.mcptt.SessionRefresh;

/** Session timers (RFC 4028). A leg between two local functions needs none. */
final class SessionTimers {
    static final long MINIMUM_SECONDS = 90;

    private final DialogHost host;
    private final boolean refreshWhenCalled;

    SessionTimers(DialogHost host, boolean refreshWhenCalled) {
        this.host = host;
        this.refreshWhenCalled = refreshWhenCalled;
    }

    private static boolean supported(SipRequest request) {
        return request.headers().lists("Supported", "timer")
                || request.headers().lists("Require", "timer");
    }

    /** Clause 9: the 422 for an interval that is too small, if the sender can understand one. */
    static Optional<SipResponse> refusal(SipRequest request) {
        boolean tooSmall =
                request.headers().seconds("Session-Expires").orElse(SessionRefresh.DEFAULT_SECONDS) < MINIMUM_SECONDS;
        return tooSmall && supported(request)
                ? Optional.of(SipResponse.of(422).with("Min-SE", MINIMUM_SECONDS))
                : Optional.empty();
    }

    /** Clause 9: completes our 2xx to an INVITE or UPDATE, and supervises the session. */
    SipResponse accept(Leg leg, SipRequest request, SipResponse response) {
        if (leg.local) {
            return response;
        }
        Headers headers = request.headers();
        leg.minimumSessionSeconds =
                Math.max(leg.minimumSessionSeconds, headers.seconds("Min-SE").orElse(0L));
        leg.sessionSeconds = Math.max(
                leg.minimumSessionSeconds, headers.seconds("Session-Expires").orElse(leg.sessionSeconds));
        leg.weRefresh = !supported(request)
                || refresher(request)
                        .or(() -> refresher(response))
                        .map(side -> side.equals("uas"))
                        .orElse(refreshWhenCalled);
        supervise(leg);
        SipResponse timed = response.withHeaders(response.headers()
                .set("Session-Expires", leg.sessionSeconds + (leg.weRefresh ? ";refresher=uas" : ";refresher=uac")));
        return supported(request) ? timed.with("Require", "timer") : timed;
    }

    /** Clauses 7.1 and 7.4: completes our INVITE or UPDATE. */
    SipRequest offer(Leg leg, SipRequest request) {
        if (leg.local) {
            return request;
        }
        String side = leg.weRefresh ? ";refresher=uac" : ";refresher=uas";
        SipRequest timed = request.with("Supported", "timer")
                .with("Session-Expires", leg.sessionSeconds + (leg.confirmed ? side : ""));
        return leg.minimumSessionSeconds > MINIMUM_SECONDS ? timed.with("Min-SE", leg.minimumSessionSeconds) : timed;
    }

    /** Clause 7.2. We refresh towards a peer that has no timers, since that is how a dead radio is found. */
    void accepted(Leg leg, SipResponse response) {
        if (!leg.local) {
            leg.sessionSeconds = Math.max(
                    MINIMUM_SECONDS,
                    response.headers().seconds("Session-Expires").orElse(leg.sessionSeconds));
            leg.weRefresh = refresher(response).map(side -> side.equals("uac")).orElse(true);
            supervise(leg);
        }
    }

    /** Clause 7.3: takes the minimum from a 422. False if trying again would be no use. */
    static boolean raise(Leg leg, SipResponse tooSmall) {
        long minimum = tooSmall.headers().seconds("Min-SE").orElse(0L);
        if (minimum <= leg.sessionSeconds) {
            return false;
        }
        leg.minimumSessionSeconds = minimum;
        leg.sessionSeconds = minimum;
        return true;
    }

    private static Optional<String> refresher(SipMessage message) {
        return message.headers()
                .parsed("Session-Expires")
                .flatMap(field -> field.parameters().get("refresher"))
                .map(side -> side.toLowerCase(Locale.ROOT));
    }

    /** Clause 10. */
    private void supervise(Leg leg) {
        long seconds = leg.sessionSeconds;
        if (leg.weRefresh) {
            host.startTimer(leg.id, LegTimer.REFRESH, Duration.ofSeconds(seconds / 2));
            host.startTimer(leg.id, LegTimer.LAPSE, Duration.ofSeconds(seconds));
        } else {
            host.stopTimer(leg.id, LegTimer.REFRESH);
            host.startTimer(leg.id, LegTimer.LAPSE, Duration.ofSeconds(seconds - Math.min(32, seconds / 3)));
        }
    }
}
