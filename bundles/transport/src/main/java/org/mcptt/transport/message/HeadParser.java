package org.mcptt.transport.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.parser.ParseExceptionListener;
import gov.nist.javax.sip.parser.StringMsgParser;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.sip.MessageHead;

/**
 * JAIN-SIP's parser, held to the fields that transactions need. The others stay text until a procedure reads them,
 * which is quicker and keeps values that JAIN-SIP drops or rejects, such as {@code Expires: 4294967295}.
 */
final class HeadParser extends StringMsgParser {
    private static final int MAX_FIELDS = 256;
    private static final Pattern PLAIN_FIRST_LINE =
            Pattern.compile("([A-Z]++) ((?:sips?|tel):\\S++) SIP/2\\.0|SIP/2\\.0 ([1-6]\\d\\d) .*");
    private static final Set<String> TRANSACTION_FIELDS = Set.of("via", "from", "to", "call-id", "cseq");

    private final List<Header> fields = new ArrayList<>();
    private WireMessage.@Nullable Fault fault;

    private HeadParser() {}

    static WireMessage parse(byte[] bytes) {
        MessageHead head = MessageHead.read(new String(bytes, UTF_8));
        HeadParser parser = new HeadParser();
        if (head.fields().size() > MAX_FIELDS) {
            parser.fail(513, "a message may have " + MAX_FIELDS + " header fields");
        }
        head.fault().ifPresent(cause -> parser.fail(400, cause));
        SIPMessage parsed = parser.parseFirstLine(head.firstLine(), bytes);
        head.fields().stream().limit(MAX_FIELDS).forEach(field -> parser.attach(field, parsed));
        Headers fields = new Headers(parser.fields);
        if (TRANSACTION_FIELDS.stream().anyMatch(name -> fields.first(name).isEmpty())) {
            parser.fail(400, "Via, From, To, Call-ID and CSeq are mandatory");
        }
        return new WireMessage(head, parsed, fields, new byte[0], parser.fault);
    }

    private @Nullable SIPMessage parseFirstLine(String firstLine, byte[] raw) {
        try {
            return processFirstLine(
                    firstLine, (error, message, type, line, text) -> fail(400, "the first line is malformed"), raw);
        } catch (ParseException | RuntimeException unreadable) {
            fail(400, "the message cannot be parsed");
            return null;
        }
    }

    @Override
    protected SIPMessage processFirstLine(String line, ParseExceptionListener listener, byte[] raw)
            throws ParseException {

        Matcher plain = PLAIN_FIRST_LINE.matcher(line);
        if (plain.matches() && plain.group(3) != null) {
            SIPResponse response = new SIPResponse();
            response.setStatusLine(JainFields.statusLine(Integer.parseInt(plain.group(3))));
            return response;
        }
        if (plain.matches() && SipUri.tryParseIdentity(plain.group(2)).isPresent()) {
            SIPRequest request = new SIPRequest();
            request.setRequestLine(new RequestLine(new GenericURI(plain.group(2)), plain.group(1)));
            return request;
        }
        return super.processFirstLine(line, listener, raw);
    }

    private void attach(Header field, @Nullable SIPMessage message) {
        String key = field.name().toLowerCase(Locale.ROOT);
        fields.add(
                key.equals("cseq")
                        ? new Header(
                                field.name(),
                                WireMessage.SPACE.matcher(field.value()).replaceAll(" "))
                        : field);
        if (message != null && TRANSACTION_FIELDS.contains(key)) {
            try {
                message.attachHeader(JainFields.read(key, field.name(), field.value()), false);
            } catch (ParseException | RuntimeException malformed) {
                fail(400, "the " + field.name() + " header field is malformed");
            }
        }
    }

    private void fail(int status, String text) {
        if (fault == null) {
            fault = new WireMessage.Fault(status, text);
        }
    }
}
