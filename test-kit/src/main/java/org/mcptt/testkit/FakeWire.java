package org.mcptt.testkit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.transport.SipListener;
import org.mcptt.api.transport.SipTransport;

/** A transaction layer without sockets, between the server and the phones. */
public final class FakeWire implements SipTransport {
    public final List<SipMessage> fromServer = new ArrayList<>();
    public final Map<String, Phone> phones = new LinkedHashMap<>();

    @SuppressWarnings("NullAway.Init") // The server sets it when it starts.
    public SipListener listener;

    private final VirtualTime time;
    private final Map<String, Exchange> exchanges = new HashMap<>();
    private final Map<String, Delivery> deliveries = new HashMap<>();

    public FakeWire(VirtualTime time) {
        this.time = time;
    }

    /** Hands the server a request, without letting it run. */
    public Exchange submit(SipRequest request) {
        Exchange exchange = expect(request);
        listener.onRequest(exchange.transaction(), request);
        return exchange;
    }

    public Exchange expect(SipRequest request) {
        Exchange exchange = new Exchange("t" + exchanges.size(), request, new ArrayList<>());
        exchanges.put(exchange.transaction(), exchange);
        return exchange;
    }

    @Override
    public void deliverTo(@Nullable SipListener taker) {
        listener = requireNonNullElse(taker, listener);
    }

    @Override
    public void send(String transaction, SipRequest request) {
        fromServer.add(request);
        Delivery delivery = new Delivery(request, this, time);
        deliveries.put(transaction, delivery);
        if (!request.is("ACK")) {
            time.schedule(Duration.ofSeconds(32), delivery::timeOut);
        }
        requireNonNull(phones.get(SipUri.parseIdentity(request.to().uri()).user()), "the test has no such phone")
                .receive(delivery);
    }

    @Override
    public void cancel(String transaction) {
        requireNonNull(deliveries.get(transaction)).cancel();
    }

    @Override
    public void respond(String transaction, SipResponse response) {
        fromServer.add(response);
        requireNonNull(exchanges.get(transaction)).responses().add(response);
    }
}
