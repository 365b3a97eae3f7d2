package org.mcptt.transport.message;

import gov.nist.core.Host;
import gov.nist.core.HostPort;
import gov.nist.javax.sip.address.AddressImpl;
import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.AddressParametersHeader;
import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.CallID;
import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.Protocol;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.StatusLine;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.parser.ParserFactory;
import java.text.ParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.SipUri;

/**
 * Builds JAIN-SIP's objects for status lines and header fields. The commonest forms are read here for speed, and JAIN-
 * SIP parses the rest.
 */
public final class JainFields {
    private static final Pattern VIA =
            Pattern.compile("SIP/2\\.0/(UDP|TCP|TLS) ([\\d.]{7,15}+):(\\d{1,5}+)(;rport)?;branch=([\\w.-]++)(;rport)?");
    private static final Pattern ADDRESS = Pattern.compile("<([^>]++)>(?:;tag=([\\w.-]++))?");
    private static final Pattern SEQUENCE = Pattern.compile("(\\d{1,9}+) ([A-Z]++)");
    private static final Pattern CALL_ID = Pattern.compile("[\\w.-]++(?:@[\\w.-]++)?");

    private JainFields() {}

    /** The key is the name in lower case. */
    static SIPHeader read(String key, String name, String value) throws ParseException {
        SIPHeader plain = switch (key) {
            case "via" -> via(VIA.matcher(value));
            case "from" -> address(new From(), ADDRESS.matcher(value));
            case "to" -> address(new To(), ADDRESS.matcher(value));
            case "cseq" -> sequence(SEQUENCE.matcher(value));
            default -> CALL_ID.matcher(value).matches() ? new CallID(value) : null;
        };
        return plain == null ? typed(name, value) : plain;
    }

    private static @Nullable SIPHeader via(Matcher parts) throws ParseException {
        if (!parts.matches()) {
            return null;
        }
        Via via = via(parts.group(1), parts.group(2), Integer.parseInt(parts.group(3)));
        if (parts.group(4) != null) {
            via.setRPort();
        }
        via.setBranch(parts.group(5));
        if (parts.group(6) != null) {
            via.setRPort();
        }
        return via;
    }

    private static @Nullable SIPHeader address(AddressParametersHeader field, Matcher parts) throws ParseException {
        if (!parts.matches() || SipUri.tryParseIdentity(parts.group(1)).isEmpty()) {
            return null;
        }
        AddressImpl address = new AddressImpl();
        address.setURI(new GenericURI(parts.group(1)));
        field.setAddress(address);
        if (parts.group(2) != null) {
            field.setParameter("tag", parts.group(2));
        }
        return field;
    }

    private static @Nullable SIPHeader sequence(Matcher parts) {
        return parts.matches() ? new CSeq(Long.parseLong(parts.group(1)), parts.group(2)) : null;
    }

    public static StatusLine statusLine(int status) {
        StatusLine line = new StatusLine();
        line.setStatusCode(status);
        line.setReasonPhrase(phrase(status));
        return line;
    }
    /** A port below 1 means none. */
    public static Via via(String transport, String host, int port) {
        Protocol protocol = new Protocol();
        protocol.setTransport(transport);
        HostPort sentBy = new HostPort();
        sentBy.setHost(new Host(host));
        if (port > 0) {
            sentBy.setPort(port);
        }
        Via via = new Via();
        via.setSentProtocol(protocol);
        via.setSentBy(sentBy);
        return via;
    }

    public static SIPHeader typed(String name, String value) throws ParseException {
        return ParserFactory.createParser(name + ": " + value + '\n').parse();
    }

    public static String phrase(int status) {
        return status == 422 ? "Session Interval Too Small" : SIPResponse.getReasonPhrase(status);
    }
}
