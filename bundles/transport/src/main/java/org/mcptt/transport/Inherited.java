package org.mcptt.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.message.SIPRequest;
import io.netty.channel.EventLoop;
import java.text.ParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.succession.TransportSuccession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The requests that an earlier transport received, and that this one answers. It runs on the event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // The timer is never cancelled.
final class Inherited {
    private static final Logger LOG = LoggerFactory.getLogger(Inherited.class);
    /** Longer than a call may ring. */
    private static final int KEEP_SECONDS = 240;

    /** A request, and the last response to it. */
    private static final class Open {
        final TransportSuccession.OpenRequest given;
        final SIPRequest parsed;
        final Flow flow;
        byte @Nullable [] response;

        Open(TransportSuccession.OpenRequest given, Endpoint endpoint) {
            this.given = given;
            parsed = (SIPRequest)
                    WireMessage.ofHead(given.head().getBytes(UTF_8)).parsed();
            flow = new Flow(endpoint, given.peer(), parsed.getTopmostVia().getHost(), null);
        }
    }

    private final Map<String, Open> byToken = new HashMap<>();
    private final Map<String, Open> byBranch = new HashMap<>();

    static TransportSuccession.OpenRequest describe(String token, SIPRequest request, Flow flow) {
        String head = Stream.of(
                        request.getRequestLine(),
                        request.getViaHeaders(),
                        request.getFrom(),
                        request.getTo(),
                        request.getCallId(),
                        request.getCSeq())
                .map(Object::toString)
                .collect(Collectors.joining("", "", "\r\n"));
        return new TransportSuccession.OpenRequest(
                token, flow.getTransport(), flow.endpoint.listener.address(), flow.peer, head);
    }

    void take(List<TransportSuccession.OpenRequest> requests, List<Endpoint> endpoints, EventLoop loop) {
        for (TransportSuccession.OpenRequest request : requests) {
            endpoints.stream()
                    .filter(endpoint -> endpoint.getTransport().equalsIgnoreCase(request.transport())
                            && endpoint.listener.address().equals(request.local()))
                    .map(endpoint -> new Open(request, endpoint))
                    .forEach(open -> {
                        byToken.put(request.transaction(), open);
                        byBranch.put(open.parsed.getTransactionId(), open);
                    });
        }
        loop.schedule(
                () -> {
                    byToken.clear();
                    byBranch.clear();
                },
                KEEP_SECONDS,
                TimeUnit.SECONDS);
    }

    /** Those that have had no response, for yet another transport. */
    Stream<TransportSuccession.OpenRequest> unanswered() {
        return byToken.values().stream().filter(open -> open.response == null).map(open -> open.given);
    }

    /** False if the request is no repetition of one of these. */
    boolean absorbs(SIPRequest request) {
        Open open = byBranch.isEmpty() ? null : byBranch.get(request.getTransactionId());
        if (open == null || !open.parsed.getMethod().equals(request.getMethod())) {
            return false;
        }
        if (open.response != null) {
            open.flow.write(open.response);
        }
        return true;
    }

    void respond(String token, SipResponse response) {
        Open open = byToken.get(token);
        if (open != null) {
            try {
                byte[] bytes =
                        JainMessages.response(response, open.parsed, open.flow).encodeAsBytes(open.flow.getTransport());
                open.response = response.isFinal() ? bytes : null;
                open.flow.write(bytes);
            } catch (ParseException unsendable) {
                LOG.warn("A {} response to {} could not be written", response.status(), open.flow.peer);
            }
        }
    }
}
