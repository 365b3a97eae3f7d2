package org.mcptt.transport.socket;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.settings.Listener;
import org.mcptt.transport.message.JainFields;
import org.mcptt.transport.message.LoadShedding;

/** Writes messages as bytes. */
public final class MessageWriter {
    private MessageWriter() {}

    /** With {@code streamOnly}, the request's own addresses name the flow's transport. */
    public static byte[] request(SipRequest request, String branch, Flow flow, boolean streamOnly) {
        Listener from = flow.endpoint.listener;
        StringBuilder head = new StringBuilder(1024)
                .append(request.method())
                .append(' ')
                .append(request.uri())
                .append(" SIP/2.0\r\nVia: SIP/2.0/")
                .append(from.transport())
                .append(' ')
                .append(flow.getViaHost())
                .append(':')
                .append(flow.getViaPort())
                .append(";branch=")
                .append(branch)
                .append(";rport\r\n");
        if (request.headers().first("Max-Forwards").isEmpty()) {
            head.append("Max-Forwards: 70\r\n");
        }
        return finish(head, request, streamOnly ? flow.endpoint : null);
    }

    public static byte[] response(SipResponse response, String vias, Flow flow) {
        return finish(statusLine(response.status()).append(vias), response, flow.isReliable() ? flow.endpoint : null);
    }

    /** A refusal made from the request's own fields, for when there is to be no transaction. */
    public static byte[] refusal(Headers request, SipResponse response) {
        StringBuilder head = statusLine(response.status());
        for (Header header :
                request.only("Via", "From", "To", "Call-ID", "CSeq").all()) {
            boolean untagged =
                    header.is("To") && !header.value().toLowerCase(Locale.ROOT).contains(";tag=");
            head.append(header.name())
                    .append(": ")
                    .append(header.value())
                    .append(untagged ? ";tag=" + LoadShedding.REFUSED_TAG : "")
                    .append("\r\n");
        }
        return finish(head, response, null);
    }

    private static StringBuilder statusLine(int status) {
        return new StringBuilder(768)
                .append("SIP/2.0 ")
                .append(status)
                .append(' ')
                .append(JainFields.phrase(status))
                .append("\r\n");
    }

    private static byte[] finish(StringBuilder head, SipMessage message, @Nullable Endpoint stream) {
        for (Header header : message.headers().all()) {
            boolean own = stream != null
                    && (header.is("Contact") || (header.is("Record-Route") && message instanceof SipRequest));
            head.append(header.name())
                    .append(": ")
                    .append(own ? over(requireNonNull(stream), header.value(), asksForSips(message)) : header.value())
                    .append("\r\n");
        }
        RawPart body = message.body().find(RawPart.class).orElse(null);
        byte[] content = body == null ? new byte[0] : body.content();
        if (body != null) {
            head.append("Content-Type: ")
                    .append(Syntax.printable(body.contentType()))
                    .append("\r\n");
        }
        byte[] start = head.append("Content-Length: ")
                .append(content.length)
                .append("\r\n\r\n")
                .toString()
                .getBytes(UTF_8);
        return content.length == 0
                ? start
                : ByteBuffer.allocate(start.length + content.length)
                        .put(start)
                        .put(content)
                        .array();
    }

    /**
     * A peer that chose TCP or TLS should use it for the rest of the dialog, so our own addresses become that
     * listener's.
     */
    private static String over(Endpoint stream, String contact, boolean sips) {
        Address address = Address.parse(contact);
        SipUri listener = stream.listener.advertised();
        return SipUri.tryParse(address.uri())
                .filter(stream.receiver.settings()::isOwn)
                .map(uri -> new SipUri(
                        sips && stream.isSecure() ? "sips" : uri.scheme(),
                        uri.user(),
                        listener.host(),
                        listener.port(),
                        uri.parameters()))
                .map(uri -> new Address(
                                uri.with(
                                                "transport",
                                                stream.listener.transport().toLowerCase(Locale.ROOT))
                                        .toString(),
                                address.parameters())
                        .toString())
                .orElse(contact);
    }

    /** RFC 3261 clauses 8.1.1.8 and 12.1.1: a dialog that is begun with a SIPS URI needs one in Contact. */
    private static boolean asksForSips(SipMessage message) {
        return message instanceof SipRequest request
                ? request.uri().scheme().equals("sips")
                : message.headers()
                        .first("To")
                        .filter(to -> to.contains("<sips:"))
                        .isPresent();
    }
}
