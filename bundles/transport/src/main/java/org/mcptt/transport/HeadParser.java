package org.mcptt.transport;

import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.parser.ParseExceptionListener;
import gov.nist.javax.sip.parser.StringMsgParser;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipUri;

/**
 * JAIN-SIP's parser, held to the fields that transactions need. The others stay text until a procedure reads them,
 * which is quicker and keeps values that JAIN-SIP drops or rejects, such as {@code Expires: 4294967295}.
 */
final class HeadParser extends StringMsgParser {
    private static final int MAX_FIELDS = 256;
    private static final Pattern PLAIN_FIRST_LINE =
            Pattern.compile("([A-Z]++) (sip:\\S++) SIP/2\\.0|SIP/2\\.0 ([1-6]\\d\\d) .*");
    private static final Set<String> SINGLE_FIELDS =
            Set.of("from", "to", "call-id", "cseq", "content-length", "content-type");
    private static final Set<String> TRANSACTION_FIELDS = Set.of("via", "from", "to", "call-id", "cseq");

    private final List<Header> fields = new ArrayList<>();
    private final Set<String> seen = new HashSet<>();
    private String firstLine = "";
    private WireMessage.@Nullable Fault fault;

    private HeadParser() {}

    static WireMessage parse(byte[] head) {
        HeadParser parser = new HeadParser();
        SIPMessage parsed = null;
        try {
            parsed = parser.parseSIPMessage(
                    unfolded(head),
                    false,
                    false,
                    (error, message, type, line, text) -> parser.fail(400, "the first line is malformed"));
        } catch (ParseException | RuntimeException unreadable) {
            parser.fail(400, "the message cannot be parsed");
        }
        if (!parser.seen.containsAll(TRANSACTION_FIELDS)) {
            parser.fail(400, "Via, From, To, Call-ID and CSeq are mandatory");
        }
        return new WireMessage(parser.firstLine, parsed, new Headers(parser.fields), new byte[0], parser.fault);
    }

    /** JAIN-SIP joins folded lines without the space that the fold stands for. */
    private static byte[] unfolded(byte[] head) {
        for (int i = 1; i + 1 < head.length; i++) {
            if (head[i] == '\n' && (head[i + 1] == ' ' || head[i + 1] == '\t')) {
                Arrays.fill(head, head[i - 1] == '\r' ? i - 1 : i, i + 2, (byte) ' ');
            }
        }
        return head;
    }

    @Override
    protected SIPMessage processFirstLine(String line, ParseExceptionListener listener, byte[] raw)
            throws ParseException {
        firstLine = line;
        Matcher plain = PLAIN_FIRST_LINE.matcher(line);
        if (plain.matches() && plain.group(3) != null) {
            SIPResponse response = new SIPResponse();
            response.setStatusLine(JainMessages.statusLine(Integer.parseInt(plain.group(3))));
            return response;
        }
        if (plain.matches() && SipUri.tryParse(plain.group(2)).isPresent()) {
            SIPRequest request = new SIPRequest();
            request.setRequestLine(new RequestLine(new GenericURI(plain.group(2)), plain.group(1)));
            return request;
        }
        return super.processFirstLine(line, listener, raw);
    }

    @Override
    protected void processHeader(String line, SIPMessage message, ParseExceptionListener listener, byte[] raw) {
        int colon = line.indexOf(':');
        String written = colon < 0 ? "" : line.substring(0, colon).strip();
        if (written.isEmpty() || fields.size() >= MAX_FIELDS) {
            fail(
                    written.isEmpty() ? 400 : 513,
                    written.isEmpty()
                            ? "a header line has no name"
                            : "a message may have " + MAX_FIELDS + " header fields");
            return;
        }
        String name = Header.longName(written);
        String key = name.toLowerCase(Locale.ROOT);
        String value = line.substring(colon + 1).strip();
        if (!seen.add(key) && SINGLE_FIELDS.contains(key)) {
            fail(400, "the " + name + " header field is repeated");
            return;
        }
        fields.add(new Header(
                name, key.equals("cseq") ? WireMessage.SPACE.matcher(value).replaceAll(" ") : value));
        if (TRANSACTION_FIELDS.contains(key)) {
            try {
                message.attachHeader(PlainFields.read(key, name, value), false);
            } catch (ParseException | RuntimeException malformed) {
                fail(400, "the " + name + " header field is malformed");
            }
        }
    }

    private void fail(int status, String text) {
        if (fault == null) {
            fault = new WireMessage.Fault(status, text);
        }
    }
}
