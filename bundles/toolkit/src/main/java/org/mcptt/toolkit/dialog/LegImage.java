package org.mcptt.toolkit.dialog;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;

/** A leg at one moment, from which another server can go on. */
public record LegImage(
        LegId id,
        Nature nature,
        Dialog dialog,
        Progress progress,
        Session session,
        Transactions open,
        Provisionals provisionals) {
    record Nature(Leg.Usage usage, boolean weOpened, boolean local, String event) {}

    record Progress(boolean confirmed, boolean released, boolean terminated, boolean backingOff) {}

    record Session(
            boolean peerTakesUpdate,
            long seconds,
            long minimumSeconds,
            boolean weRefresh,
            @Nullable String contact,
            @Nullable Sdp ourSdp,
            Optional<SentDescriptions> descriptions) {}

    record Transactions(
            Map<Long, Leg.Received> received,
            Map<Long, Leg.Sent> sent,
            List<Leg.Draft> deferredOffers,
            Leg.@Nullable Unacknowledged unacknowledged,
            @Nullable SipRequest lastAck) {}

    record Provisionals(
            long responseSequence,
            Leg.@Nullable Unacknowledged unconfirmed,
            @Nullable SipResponse next,
            Map<String, Leg.Early> early) {}

    static LegImage of(Leg leg) {
        return new LegImage(
                leg.id,
                new Nature(leg.usage, leg.weOpened, leg.local, leg.event),
                leg.dialog,
                new Progress(leg.confirmed, leg.released, leg.terminated, leg.backingOff),
                new Session(
                        leg.peerTakesUpdate,
                        leg.sessionSeconds,
                        leg.minimumSessionSeconds,
                        leg.weRefresh,
                        leg.contact,
                        leg.ourSdp,
                        Optional.ofNullable(leg.descriptions)),
                new Transactions(
                        Map.copyOf(leg.received),
                        Map.copyOf(leg.sent),
                        List.copyOf(leg.deferredOffers),
                        leg.unacknowledged,
                        leg.lastAck),
                new Provisionals(leg.responseSequence, leg.unconfirmed, leg.nextProvisional, Map.copyOf(leg.early)));
    }

    Leg toLeg() {
        Leg leg = new Leg(id, nature, dialog);
        leg.confirmed = progress.confirmed();
        leg.released = progress.released();
        leg.terminated = progress.terminated();
        leg.backingOff = progress.backingOff();
        leg.peerTakesUpdate = session.peerTakesUpdate();
        leg.sessionSeconds = session.seconds();
        leg.minimumSessionSeconds = session.minimumSeconds();
        leg.weRefresh = session.weRefresh();
        leg.contact = session.contact();
        leg.ourSdp = session.ourSdp();
        leg.descriptions = session.descriptions().orElse(null);
        leg.received.putAll(new TreeMap<>(open.received()));
        leg.sent.putAll(new TreeMap<>(open.sent()));
        leg.deferredOffers.addAll(open.deferredOffers());
        leg.unacknowledged = open.unacknowledged();
        leg.lastAck = open.lastAck();
        leg.responseSequence = provisionals.responseSequence();
        leg.unconfirmed = provisionals.unconfirmed();
        leg.nextProvisional = provisionals.next();
        leg.early = new HashMap<>(provisionals.early());
        return leg;
    }
}
