package org.mcptt.bodies;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.sip.MessageHead;

/** A request as the text of a message/sip part (RFC 3261 clause 27.5). Its body stays one raw part. */
final class SipText {
    private static final Pattern END_OF_HEAD = Pattern.compile("\r?\n\r?\n");

    private SipText() {}

    /** Returns empty for a response, which a core may include beside the request. */
    static Optional<SipRequest> read(byte[] content) {
        // One character for each byte, so that the body can be cut out unchanged.
        String text = new String(content, ISO_8859_1).stripLeading();
        Matcher end = END_OF_HEAD.matcher(text);
        boolean hasEnd = end.find();
        MessageHead head = MessageHead.read(
                new String(text.substring(0, hasEnd ? end.end() : text.length()).getBytes(ISO_8859_1), UTF_8));
        head.fault().ifPresent(cause -> {
            throw new MalformedException("in the message/sip body, " + cause);
        });
        String[] first = head.firstLine().split("\\s+", -1);
        if (first[0].startsWith("SIP/")) {
            return Optional.empty();
        }
        if (first.length != 3) {
            throw new MalformedException("the message/sip body is not a SIP request");
        }
        Headers headers = new Headers(head.fields());
        // The inner Content-Length is ignored, since proxies that edit a body do not always update it.
        String rest = hasEnd ? text.substring(end.end()) : "";
        Body body = rest.isBlank()
                ? Body.EMPTY
                : Body.of(new RawPart(headers.first("Content-Type").orElse(""), rest.getBytes(ISO_8859_1)));
        return Optional.of(new SipRequest(
                first[0], SipUri.parseIdentity(first[1]), headers.without("Content-Type", "Content-Length"), body));
    }

    static byte[] write(SipRequest request, Optional<RawPart> body) {
        byte[] content = body.map(RawPart::content).orElse(new byte[0]);
        StringBuilder head = new StringBuilder(request.method() + ' ' + request.uri() + " SIP/2.0\r\n");
        Headers headers = body.map(part -> request.headers().with("Content-Type", part.contentType()))
                .orElse(request.headers())
                .with("Content-Length", content.length);
        headers.all()
                .forEach(header -> head.append(header.name())
                        .append(": ")
                        .append(header.value())
                        .append("\r\n"));
        byte[] start = head.append("\r\n").toString().getBytes(UTF_8);
        return ByteBuffer.allocate(start.length + content.length)
                .put(start)
                .put(content)
                .array();
    }
}
