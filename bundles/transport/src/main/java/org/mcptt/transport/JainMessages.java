package org.mcptt.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.header.ExtensionHeaderImpl;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.parser.ParserFactory;
import gov.nist.javax.sip.parser.RequestLineParser;
import gov.nist.javax.sip.parser.StatusLineParser;
import java.text.ParseException;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipMessage;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.config.Listener;

/** Turns our messages into JAIN-SIP's, for sending. */
final class JainMessages {
    /** The fields that JAIN-SIP's transactions read. The others are written as they are. */
    private static final Set<String> TYPED = Set.of("from", "to", "call-id", "cseq", "route", "max-forwards");

    private JainMessages() {}

    static SIPRequest request(SipRequest request, String branch, Flow flow, boolean streamOnly) throws ParseException {
        Listener from = flow.endpoint.listener;
        SIPRequest message = new SIPRequest();
        message.setRequestLine(new RequestLineParser(request.method() + ' ' + request.uri() + " SIP/2.0\n").parse());
        SipUri sentBy = from.advertised();
        message.attachHeader(
                typed(
                        "Via",
                        "SIP/2.0/" + from.transport() + ' ' + sentBy.host() + ':'
                                + sentBy.port().orElseThrow() + ";branch=" + branch + ";rport"),
                false);
        if (request.headers().first("Max-Forwards").isEmpty()) {
            message.attachHeader(typed("Max-Forwards", "70"), false);
        }
        fill(message, request, streamOnly ? flow.endpoint : null);
        return message;
    }

    static SIPResponse response(SipResponse response, SIPRequest request, Flow flow) throws ParseException {
        SIPResponse message = new SIPResponse();
        message.setStatusLine(
                new StatusLineParser("SIP/2.0 " + response.status() + ' ' + phrase(response.status()) + '\n').parse());
        message.attachHeader((SIPHeader) request.getViaHeaders().clone(), false);
        fill(message, response, flow.isReliable() ? flow.endpoint : null);
        return message;
    }

    /** A refusal made from the request's own text, for when there is to be no transaction. */
    static byte[] refusal(WireMessage request, WireMessage.Fault fault, String host) {
        SipResponse response = SipResponse.of(fault.status()).withWarning(host, fault.text());
        StringBuilder text = new StringBuilder("SIP/2.0 ")
                .append(fault.status())
                .append(' ')
                .append(phrase(fault.status()))
                .append("\r\n");
        for (Header header : request.fields
                .only("Via", "From", "To", "Call-ID", "CSeq")
                .with(response.headers())
                .all()) {
            boolean untagged =
                    header.is("To") && !header.value().toLowerCase(Locale.ROOT).contains(";tag=");
            text.append(header.name())
                    .append(": ")
                    .append(header.value())
                    .append(untagged ? ";tag=refused" : "")
                    .append("\r\n");
        }
        return text.append("Content-Length: 0\r\n\r\n").toString().getBytes(UTF_8);
    }

    private static String phrase(int status) {
        return status == 422 ? "Session Interval Too Small" : SIPResponse.getReasonPhrase(status);
    }

    private static void fill(SIPMessage message, SipMessage source, @Nullable Endpoint stream) throws ParseException {
        for (Header header : source.headers().all()) {
            if (TYPED.contains(header.name().toLowerCase(Locale.ROOT))) {
                message.attachHeader(typed(header.name(), header.value()), false);
            } else {
                ExtensionHeaderImpl text = new ExtensionHeaderImpl(header.name());
                text.setValue(
                        stream != null
                                        && (header.is("Contact")
                                                || (header.is("Record-Route") && source instanceof SipRequest))
                                ? over(stream, header.value())
                                : header.value());
                message.attachHeader(text, false);
            }
        }
        Optional<RawPart> content = source.body().find(RawPart.class);
        if (content.isPresent()) {
            message.attachHeader(typed("Content-Type", content.get().contentType()), false);
            message.setMessageContent(content.get().content());
        }
    }

    /** A peer that chose TCP or TLS should use it for the rest of the dialog, so our own addresses become that listener's. */
    private static String over(Endpoint stream, String contact) {
        Address address = Address.parse(contact);
        SipUri listener = stream.listener.advertised();
        return SipUri.tryParse(address.uri())
                .filter(stream.receiver.settings()::isOwn)
                .map(uri -> new SipUri(uri.scheme(), uri.user(), listener.host(), listener.port(), uri.parameters()))
                .map(uri -> new Address(
                                uri.with(
                                                "transport",
                                                stream.listener.transport().toLowerCase(Locale.ROOT))
                                        .toString(),
                                address.parameters())
                        .toString())
                .orElse(contact);
    }

    private static SIPHeader typed(String name, String value) throws ParseException {
        return ParserFactory.createParser(name + ": " + value + '\n').parse();
    }
}
