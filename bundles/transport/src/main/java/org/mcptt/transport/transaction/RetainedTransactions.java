package org.mcptt.transport.transaction;

import io.netty.channel.EventLoop;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.transport.socket.Endpoint;
import org.mcptt.transport.socket.Flow;
import org.mcptt.transport.socket.MessageWriter;

/**
 * Transactions that JAIN-SIP no longer holds: those that have had their final response, and those of an earlier
 * transport. Each keeps little more than its response's bytes, since at any real rate they fill most of the heap.
 */
final class RetainedTransactions {
    /** How long an earlier transport's requests are kept. It is longer than a call may ring. */
    private static final int INHERITED_SECONDS = 240;

    /** One request. An INVITE's 2xx is repeated by its dialog, and so is not kept here. */
    static final class Entry {
        final String token;
        final String key;
        final String vias;
        final Flow flow;
        byte @Nullable [] response;

        Entry(String token, String key, String vias, Flow flow) {
            this.token = token;
            this.key = key;
            this.vias = vias;
            this.flow = flow;
        }

        TransportSuccession.OpenRequest describe() {
            return new TransportSuccession.OpenRequest(
                    token,
                    key,
                    vias,
                    new TransportSuccession.Way(
                            flow.getTransport(), flow.endpoint.listener.address(), flow.peer, flow.name));
        }
    }

    private final ExpiringMap<byte[]> responses;
    private final ExpiringMap<Entry> accepted;
    private final ExpiringMap<Entry> inherited;

    RetainedTransactions(EventLoop loop) {
        responses = new ExpiringMap<>(loop, ExpiringMap.TRANSACTION_SECONDS);
        accepted = new ExpiringMap<>(loop, ExpiringMap.TRANSACTION_SECONDS);
        inherited = new ExpiringMap<>(loop, INHERITED_SECONDS);
    }

    /** A CANCEL shares its INVITE's branch. */
    static String keyOf(String transactionId, String method) {
        return transactionId + ' ' + method;
    }

    void keep(String key, byte[] response) {
        responses.put(key, response);
    }

    void accept(Entry invite) {
        accepted.put(invite.key, invite);
        accepted.put(invite.token, invite);
    }

    /**
     * Takes over another transport's open requests. If one came to another cluster member, any listener with the same
     * protocol answers it.
     */
    void inherit(List<TransportSuccession.OpenRequest> requests, List<Endpoint> endpoints) {
        requests.forEach(request -> endpoints.stream()
                .filter(endpoint ->
                        endpoint.getTransport().equalsIgnoreCase(request.way().transport()))
                .max(Comparator.comparing(endpoint ->
                        endpoint.listener.address().equals(request.way().local())))
                .map(endpoint -> new Entry(
                        request.transaction(),
                        request.key(),
                        request.vias(),
                        new Flow(endpoint, request.way().peer(), request.way().name(), null)))
                .ifPresent(open -> List.of(open.key, open.token).forEach(name -> inherited.put(name, open))));
    }

    /** Finds an accepted or inherited request by its key or its token. */
    @Nullable
    Entry find(String name) {
        Entry open = accepted.get(name);
        return open == null ? inherited.get(name) : open;
    }

    boolean has(String key) {
        return responses.get(key) != null || find(key) != null;
    }

    /** Sends the last response again, if there is one. Returns false if the request is not a retransmission. */
    boolean resendIfRetransmitted(String key, Flow flow) {
        Entry open = find(key);
        byte[] response = open == null ? responses.get(key) : open.response;
        if (response != null) {
            flow.write(response);
        }
        return response != null || open != null;
    }

    void respond(String token, SipResponse response) {
        Entry open = response.isSuccess() ? find(token) : inherited.get(token);
        if (open != null) {
            byte[] bytes = MessageWriter.response(response, open.vias, open.flow);
            open.response = response.isFinal() && inherited.get(token) != null ? bytes : null;
            open.flow.write(bytes);
        }
    }

    /** The requests that may still get a response, for another transport to take over. */
    Stream<TransportSuccession.OpenRequest> open() {
        return Stream.concat(accepted.values(), inherited.values())
                .distinct()
                .filter(kept -> kept.response == null)
                .map(Entry::describe);
    }
}
