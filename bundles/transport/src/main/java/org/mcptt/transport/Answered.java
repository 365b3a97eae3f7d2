package org.mcptt.transport;

import io.netty.channel.EventLoop;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;

/**
 * The requests that JAIN-SIP no longer holds: those that have had their final response, and those of an earlier
 * transport. Each keeps little more than its response's bytes, since at any real rate they fill most of the heap.
 */
final class Answered {
    /** Longer than a call may ring. */
    private static final int INHERITED_SECONDS = 240;

    /** One request. An INVITE's 2xx is repeated by its dialog, and so is not kept here. */
    static final class Kept {
        final String token;
        final String key;
        final String vias;
        final Flow flow;
        byte @Nullable [] response;

        Kept(String token, String key, String vias, Flow flow) {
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

    private final Lapsing<byte[]> responses;
    private final Lapsing<Kept> accepted;
    private final Lapsing<Kept> inherited;

    Answered(EventLoop loop) {
        responses = new Lapsing<>(loop, Lapsing.TRANSACTION_SECONDS);
        accepted = new Lapsing<>(loop, Lapsing.TRANSACTION_SECONDS);
        inherited = new Lapsing<>(loop, INHERITED_SECONDS);
    }

    /** A CANCEL shares its INVITE's branch. */
    static String keyOf(String transactionId, String method) {
        return transactionId + ' ' + method;
    }

    void keep(String key, byte[] response) {
        responses.put(key, response);
    }

    void accept(Kept invite) {
        accepted.put(invite.key, invite);
        accepted.put(invite.token, invite);
    }

    /** One that came to another member of a cluster has no listener of its own here. */
    void inherit(List<TransportSuccession.OpenRequest> requests, List<Endpoint> endpoints) {
        requests.forEach(request -> endpoints.stream()
                .filter(endpoint ->
                        endpoint.getTransport().equalsIgnoreCase(request.way().transport()))
                .max(Comparator.comparing(endpoint ->
                        endpoint.listener.address().equals(request.way().local())))
                .map(endpoint -> new Kept(
                        request.transaction(),
                        request.key(),
                        request.vias(),
                        new Flow(endpoint, request.way().peer(), request.way().name(), null)))
                .ifPresent(open -> List.of(open.key, open.token).forEach(name -> inherited.put(name, open))));
    }

    /** By its key or its token. */
    @Nullable
    Kept find(String name) {
        Kept open = accepted.get(name);
        return open == null ? inherited.get(name) : open;
    }

    boolean has(String key) {
        return responses.get(key) != null || find(key) != null;
    }

    /** Answers a repetition again. False if the request is none. */
    boolean absorbs(String key, Flow flow) {
        Kept open = find(key);
        byte[] response = open == null ? responses.get(key) : open.response;
        if (response != null) {
            flow.write(response);
        }
        return response != null || open != null;
    }

    void respond(String token, SipResponse response) {
        Kept open = response.isSuccess() ? find(token) : inherited.get(token);
        if (open != null) {
            byte[] bytes = WireText.response(response, open.vias, open.flow);
            open.response = response.isFinal() && inherited.get(token) != null ? bytes : null;
            open.flow.write(bytes);
        }
    }

    /** Those that may yet be answered, for another transport. */
    Stream<TransportSuccession.OpenRequest> open() {
        return Stream.concat(accepted.values(), inherited.values())
                .distinct()
                .filter(kept -> kept.response == null)
                .map(Kept::describe);
    }
}
