package org.mcptt.toolkit.dialog;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;

/**
 * The state of a dialog (RFC 3261 clause 12).
 *
 * @param local our From or To value, with our tag
 * @param remote the peer's, with its tag once that is known
 * @param remoteSequence -1 until the peer has sent a request
 */
record Dialog(
        String callId,
        String local,
        String remote,
        SipUri target,
        List<String> routes,
        long localSequence,
        long remoteSequence) {

    /** Clause 12.1.1. */
    static Dialog received(SipRequest request, LegId leg, boolean lasting) {
        Headers headers = request.headers();
        return new Dialog(
                request.callId(),
                headers.required("To") + ";tag=" + leg,
                headers.required("From"),
                lasting ? Address.parse(headers.required("Contact")).sipUri() : request.uri(),
                headers.values("Record-Route"),
                0,
                request.sequence());
    }

    /** What is known before the first request has been answered. */
    static Dialog toSend(SipRequest request, LegId leg, String callId) {
        Headers headers = request.headers();
        return new Dialog(
                callId,
                headers.required("From") + ";tag=" + leg,
                headers.required("To"),
                request.uri(),
                headers.values("Route"),
                0,
                -1);
    }

    /** The dialog that a 2xx sets up, from the response alone. */
    static Dialog ofResponse(SipResponse response) {
        Headers headers = response.headers();
        SipUri target = targetIn(response).orElseThrow();
        return new Dialog(response.callId(), headers.required("From"), "", target, List.of(), response.sequence(), -1)
                .answeredBy(response);
    }

    static Optional<SipUri> targetIn(SipResponse response) {
        return response.contact()
                .flatMap(contact -> SipUri.tryParse(contact.uri()))
                .or(() -> SipUri.tryParseIdentity(response.to().uri()));
    }

    /** Clause 12.1.2. */
    Dialog answeredBy(SipResponse response) {
        List<String> reversed = new ArrayList<>(response.headers().values("Record-Route"));
        Collections.reverse(reversed);
        // With neither a route nor a Contact to follow, the ACK can only go the way that the request went.
        boolean noWay = reversed.isEmpty() && response.contact().isEmpty();
        return new Dialog(
                        callId,
                        local,
                        response.headers().required("To"),
                        target,
                        noWay ? routes : List.copyOf(reversed),
                        localSequence,
                        remoteSequence)
                .retargetedBy(response);
    }

    /** RFC 6665 clause 4.4.1: a NOTIFY that overtakes the 2xx sets the dialog up. */
    Dialog notifiedBy(SipRequest notify) {
        return new Dialog(
                callId,
                local,
                notify.headers().required("From"),
                target,
                notify.headers().values("Record-Route"),
                localSequence,
                remoteSequence);
    }

    /** Clause 12.2. A Contact that cannot be used leaves the target as it was. */
    Dialog retargetedBy(SipMessage message) {
        SipUri next = message.contact()
                .flatMap(contact -> SipUri.tryParse(contact.uri()))
                .orElse(target);
        return new Dialog(callId, local, remote, next, routes, localSequence, remoteSequence);
    }

    Dialog afterReceiving(long sequence) {
        return new Dialog(callId, local, remote, target, routes, localSequence, sequence);
    }

    Dialog afterSending() {
        return new Dialog(callId, local, remote, target, routes, localSequence + 1, remoteSequence);
    }

    Optional<String> remoteTag() {
        return Address.parse(remote).tag();
    }

    /** Clause 12.2.1.1, for loose and strict routers. */
    SipRequest request(String method, long sequence) {
        SipUri uri = target;
        List<String> path = new ArrayList<>(routes);
        if (!path.isEmpty() && !Address.parse(path.get(0)).sipUri().parameters().has("lr")) {
            uri = Address.parse(path.remove(0)).sipUri();
            path.add(Address.of(target).toString());
        }
        List<Header> headers = new ArrayList<>();
        path.forEach(route -> headers.add(new Header("Route", route)));
        headers.add(new Header("From", local));
        headers.add(new Header("To", remote));
        headers.add(new Header("Call-ID", callId));
        headers.add(new Header("CSeq", sequence + " " + method));
        return new SipRequest(method, uri, new Headers(headers), Body.EMPTY);
    }
}
