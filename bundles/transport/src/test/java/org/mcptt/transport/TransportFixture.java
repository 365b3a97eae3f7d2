package org.mcptt.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.transport.SipListener;
import org.mcptt.api.transport.SipTransports;
import org.mcptt.api.transport.WireTap;

/** A transport on loopback, a peer, and what the transport has passed up. */
@Tag("sockets")
abstract class TransportFixture implements SipListener {
    /** A request as the transport passed it up. */
    record Arrival(String transaction, SipRequest request) {}

    final BlockingQueue<Arrival> requests = new LinkedBlockingQueue<>();
    final BlockingQueue<String> cancels = new LinkedBlockingQueue<>();
    final BlockingQueue<SipResponse> responses = new LinkedBlockingQueue<>();
    SipTransports.Opened transport;
    Peer peer;
    int port;

    /** Keys beside the usual ones, or in their place. */
    Map<String, String> keys() throws Exception {
        return Map.of();
    }

    @BeforeEach
    void open() throws Exception {
        peer = new Peer("127.0.0.1");
        port = Peer.freePort();
        Map<String, String> all = new HashMap<>(Map.of(
                "sip.listen", "udp:127.0.0.1:" + port + ", tcp:127.0.0.1:" + port, "sip.max-message-bytes", "8000"));
        all.putAll(keys());
        transport = new JainTransports().open(all, WireTap.NONE);
        transport.deliverTo(this);
    }

    void message(String token, String to) {
        transport.send(
                token,
                SipRequest.of("MESSAGE", SipUri.parse(to))
                        .with("From", "<sip:a@example.org>;tag=1")
                        .with("To", "<sip:b@example.org>")
                        .with("Call-ID", token)
                        .with("CSeq", "1 MESSAGE"));
    }

    String options(String over, String branch) {
        return "OPTIONS sip:b@example.org SIP/2.0\nVia: SIP/2.0/" + over + " 127.0.0.1:" + peer.port()
                + ";branch=z9hG4bK" + branch
                + "\nFrom: <sip:a@example.org>;tag=1\nTo: <sip:b@example.org>\nCall-ID: c\nCSeq: 1 OPTIONS\nContent-Length: 0\n\n";
    }

    @AfterEach
    void close() {
        transport.close();
        peer.close();
    }

    static <T> T next(BlockingQueue<T> queue) throws InterruptedException {
        T item = queue.poll(5, TimeUnit.SECONDS);
        assertThat(item).isNotNull();
        return item;
    }

    @Override
    public void onRequest(String transaction, SipRequest request) {
        requests.add(new Arrival(transaction, request));
    }

    @Override
    public void onCancel(String transaction, SipRequest invite) {
        cancels.add(transaction);
    }

    @Override
    public void onResponse(SipResponse response) {
        responses.add(response);
    }
}
