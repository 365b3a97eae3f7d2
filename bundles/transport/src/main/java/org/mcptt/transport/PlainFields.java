package org.mcptt.transport;

import gov.nist.javax.sip.address.AddressImpl;
import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.AddressParametersHeader;
import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.CallID;
import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.header.Via;
import java.text.ParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.SipUri;

/** Reads the fields of a transaction. Their commonest valid forms skip JAIN-SIP's lexers, which judge all the others. */
final class PlainFields {
    private static final Pattern VIA =
            Pattern.compile("SIP/2\\.0/(UDP|TCP|TLS) ([\\d.]{7,15}+):(\\d{1,5}+)(;rport)?;branch=([\\w.-]++)(;rport)?");
    private static final Pattern ADDRESS = Pattern.compile("<([^>]++)>(?:;tag=([\\w.-]++))?");
    private static final Pattern SEQUENCE = Pattern.compile("(\\d{1,9}+) ([A-Z]++)");
    private static final Pattern CALL_ID = Pattern.compile("[\\w.-]++(?:@[\\w.-]++)?");

    private PlainFields() {}

    /** The key is the name in lower case. */
    static SIPHeader read(String key, String name, String value) throws ParseException {
        SIPHeader plain = switch (key) {
            case "via" -> via(VIA.matcher(value));
            case "from" -> address(new From(), ADDRESS.matcher(value));
            case "to" -> address(new To(), ADDRESS.matcher(value));
            case "cseq" -> sequence(SEQUENCE.matcher(value));
            default -> CALL_ID.matcher(value).matches() ? new CallID(value) : null;
        };
        return plain == null ? JainMessages.typed(name, value) : plain;
    }

    private static @Nullable SIPHeader via(Matcher parts) throws ParseException {
        if (!parts.matches()) {
            return null;
        }
        Via via = JainMessages.via(parts.group(1), parts.group(2), Integer.parseInt(parts.group(3)));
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
}
