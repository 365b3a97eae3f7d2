package org.mcptt.transport.message;

import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPResponse;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.sip.MessageHead;

/** A message as it was read: its fields as text, JAIN-SIP's view of it, and what is wrong with it. */
public final class WireMessage {
    public static final int MAX_HEAD_BYTES = 32_768;
    static final Pattern SPACE = Pattern.compile("\\s+");

    /** Why a message cannot be served. */
    public record Fault(int status, String text) {}

    public final Headers fields;
    public final @Nullable Fault fault;
    private final MessageHead head;
    private final @Nullable SIPMessage parsed;
    private final byte[] content;

    WireMessage(MessageHead head, @Nullable SIPMessage parsed, Headers fields, byte[] content, @Nullable Fault fault) {
        this.head = head;
        this.parsed = parsed;
        this.fields = fields;
        this.content = content;
        this.fault = fault;
    }

    public static WireMessage ofHead(byte[] head) {
        return HeadParser.parse(head);
    }

    public static WireMessage ofOversizedHead(byte[] start) {
        return ofHead(start).failing(513, "the header fields may take " + MAX_HEAD_BYTES + " bytes");
    }

    /** RFC 3261 clause 18.3. A keep-alive gives nothing. */
    public static Optional<WireMessage> ofDatagram(byte[] datagram, int maxBytes) {
        int start = 0;
        while (start < datagram.length && (datagram[start] == '\r' || datagram[start] == '\n')) {
            start++;
        }
        if (start == datagram.length) {
            return Optional.empty();
        }
        int headBytes = endOfHead(
                ByteBuffer.wrap(datagram, start, datagram.length - start).slice(), 0);
        int end = headBytes < 0 ? datagram.length : start + headBytes;
        if (end - start > MAX_HEAD_BYTES) {
            return Optional.of(ofOversizedHead(Arrays.copyOfRange(datagram, start, start + MAX_HEAD_BYTES)));
        }
        WireMessage head = ofHead(Arrays.copyOfRange(datagram, start, end));
        int length = head.fields.first("Content-Length").isPresent() ? head.declaredLength() : datagram.length - end;
        if (datagram.length > maxBytes) {
            return Optional.of(head.tooLarge(maxBytes));
        }
        if (head.fault != null) {
            return Optional.of(head);
        }
        if (headBytes < 0 || length < 0 || length > datagram.length - end) {
            return Optional.of(head.failing(400, "the message is cut short, or its Content-Length is wrong"));
        }
        return Optional.of(head.withContent(Arrays.copyOfRange(datagram, end, end + length)));
    }

    /** The length of the head with its empty line, or -1. No head ends within the first {@code searched} bytes. */
    public static int endOfHead(ByteBuffer bytes, int searched) {
        for (int i = Math.max(2, searched); i < bytes.limit(); i++) {
            if (bytes.get(i) == '\n'
                    && (bytes.get(i - 1) == '\n' || (bytes.get(i - 1) == '\r' && bytes.get(i - 2) == '\n'))) {
                return i + 1;
            }
        }
        return -1;
    }

    /** The Content-Length, or -1 if it is missing or no number. */
    public int declaredLength() {
        try {
            return (int)
                    Math.min(Integer.MAX_VALUE, fields.seconds("Content-Length").orElse(-1L));
        } catch (MalformedException notANumber) {
            return -1;
        }
    }

    /** Whether the sender must have meant the message to end where we take it to end. */
    public boolean isFramed() {
        return head.framed();
    }

    public WireMessage withContent(byte[] body) {
        return new WireMessage(head, parsed, fields, body, fault);
    }

    public WireMessage failing(int status, String text) {
        return new WireMessage(head, parsed, fields, content, new Fault(status, text));
    }

    public WireMessage tooLarge(int maxBytes) {
        return failing(513, "a message may take " + maxBytes + " bytes");
    }

    /**
     * A faulty 2xx to an INVITE, with only what it takes to acknowledge it. Its sender has a dialog already. Since
     * there is no SDP answer, the dialog is then ended.
     */
    public Optional<WireMessage> asMinimalSuccess() {
        boolean usable = parsed instanceof SIPResponse response
                && response.getStatusCode() / 100 == 2
                && Stream.of(
                                response.getTopmostVia(),
                                response.getFrom(),
                                response.getTo(),
                                response.getCallId(),
                                response.getCSeq())
                        .allMatch(Objects::nonNull)
                && response.getCSeq().getMethod().equals("INVITE");
        return usable
                ? Optional.of(new WireMessage(
                        head,
                        parsed,
                        fields.only("From", "To", "Call-ID", "CSeq", "Contact", "Record-Route"),
                        new byte[0],
                        null))
                : Optional.empty();
    }

    public boolean isRequest() {
        return !head.firstLine().startsWith("SIP/");
    }

    public String method() {
        return head.firstLine().substring(0, Math.max(0, head.firstLine().indexOf(' ')));
    }

    /** JAIN-SIP's view, which a message without a fault has. */
    public SIPMessage parsed() {
        return requireNonNull(parsed);
    }

    /** Returns the reason why a request cannot be served, if there is one. */
    public Optional<Fault> requestFault() {
        String[] words = SPACE.split(head.firstLine(), -1);
        if (fault != null) {
            return Optional.of(fault);
        }
        if (words.length != 3 || !words[2].equalsIgnoreCase("SIP/2.0")) {
            return Optional.of(new Fault(505, "only SIP/2.0 is spoken"));
        }
        if (!parsed().getCSeq().getMethod().equals(method())) {
            return Optional.of(new Fault(400, "the method in CSeq is not the request's"));
        }
        if (SipUri.tryParseIdentity(words[1]).isEmpty()) {
            return Optional.of(new Fault(
                    words[1].matches("(?i)(sips?|tel):.*") ? 400 : 416,
                    "the Request-URI must be a valid SIP or tel URI"));
        }
        boolean untyped = content.length > 0 && fields.first("Content-Type").isEmpty();
        return untyped ? Optional.of(new Fault(400, "a body needs a Content-Type")) : Optional.empty();
    }

    public SipRequest toRequest() {
        return new SipRequest(method(), SipUri.parseIdentity(SPACE.split(head.firstLine(), -1)[1]), headers(), body());
    }

    public SipResponse toResponse() {
        return new SipResponse(((SIPResponse) parsed()).getStatusCode(), headers(), body());
    }

    private Headers headers() {
        return fields.without("Via", "Content-Length", "Content-Type");
    }

    private Body body() {
        return content.length == 0
                ? Body.EMPTY
                : Body.of(new RawPart(fields.first("Content-Type").orElse(""), content));
    }
}
