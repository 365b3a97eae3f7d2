package org.mcptt.toolkit.dialog;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.mcptt.SessionRefresh;

/** One dialog with its usage and open transactions, or one request that stands alone. It is data, and only data. */
final class Leg {
    /** What the dialog is for. */
    enum Usage {
        CALL,
        SUBSCRIPTION,
        NONE;

        static Usage of(SipRequest initial) {
            return switch (initial.method()) {
                case "INVITE" -> CALL;
                case "SUBSCRIBE" -> SUBSCRIPTION;
                case "REFER" -> initial.headers().lists("Refer-Sub", "false") ? NONE : SUBSCRIPTION;
                default -> NONE;
            };
        }
    }

    /** A request that we have not answered finally. */
    record Received(Hop hop, SipRequest request, boolean initial) {}

    /**
     * A request of ours before the dialog's fields are added. A refresh is the layer's own, and its owner is not told.
     */
    record Draft(String method, Headers headers, Body body, Optional<RequestId> cause, boolean refresh) {
        boolean offers() {
            return Leg.offers(method, body);
        }

        Draft with(Header field) {
            return new Draft(method, headers.set(field.name(), field.value()), body, cause, refresh);
        }
    }

    /** A request that has had no final response. */
    record Sent(Hop hop, SipRequest request, Draft draft, boolean initial) {}

    /** What one fork of our INVITE has said. Its sequence number is zero until it has said something reliably. */
    record Early(long responseSequence, Optional<Sdp> answer) {}

    /** A 2xx that awaits its ACK, or a reliable provisional response that awaits its PRACK. */
    record Unacknowledged(Hop hop, SipResponse response, Duration interval, Duration waited) {}

    final LegId id;
    final Usage usage;
    final boolean weOpened;
    final boolean local;
    final String event;
    final Map<Long, Received> received = new LinkedHashMap<>(2);
    final Map<Long, Sent> sent = new LinkedHashMap<>(2);
    final Deque<Draft> deferredOffers = new ArrayDeque<>(1);

    Dialog dialog;
    boolean confirmed;
    /** The owner has let go of it, or has been told that it ended. */
    boolean released;
    /** A NOTIFY has ended the subscription. */
    boolean terminated;

    /** The header fields of our BYE. */
    Headers farewell = Headers.NONE;

    boolean backingOff;
    boolean peerTakesUpdate;
    long sessionSeconds = SessionRefresh.DEFAULT_SECONDS;
    long minimumSessionSeconds = SessionTimers.MINIMUM_SECONDS;
    boolean weRefresh;

    @Nullable
    String contact;

    @Nullable
    Sdp ourSdp;

    @Nullable
    SentDescriptions descriptions;

    @Nullable
    Unacknowledged unacknowledged;

    @Nullable
    SipRequest lastAck;

    long responseSequence;

    @Nullable
    Unacknowledged unconfirmed;

    @Nullable
    SipResponse nextProvisional;

    Map<String, Early> early = Map.of();

    Leg(LegId id, SipRequest initial, Dialog dialog, boolean weOpened, boolean local) {
        this(
                id,
                new LegImage.Nature(
                        Usage.of(initial),
                        weOpened,
                        local,
                        initial.is("REFER")
                                ? "refer"
                                : initial.headers().first("Event").orElse("")),
                dialog);
    }

    Leg(LegId id, LegImage.Nature nature, Dialog dialog) {
        this.id = id;
        this.dialog = dialog;
        usage = nature.usage();
        event = nature.event();
        weOpened = nature.weOpened();
        local = nature.local();
    }

    static boolean offers(String method, Body body) {
        return method.equals("INVITE")
                || (method.equals("UPDATE") && body.find(Sdp.class).isPresent());
    }

    static boolean refreshesTarget(String method) {
        return Set.of("INVITE", "UPDATE", "SUBSCRIBE", "NOTIFY").contains(method);
    }

    static boolean terminates(SipRequest request) {
        return request.is("NOTIFY") && request.headers().lists("Subscription-State", "terminated");
    }

    boolean owesAnswer() {
        return received.values().stream()
                .anyMatch(open -> offers(open.request().method(), open.request().body()));
    }

    boolean awaitsAnswer() {
        return sent.values().stream().anyMatch(open -> open.draft().offers());
    }

    boolean idle() {
        return received.isEmpty() && sent.isEmpty();
    }
}
