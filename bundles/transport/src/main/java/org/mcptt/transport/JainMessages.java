package org.mcptt.transport;

import gov.nist.core.Host;
import gov.nist.core.HostPort;
import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.Protocol;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.StatusLine;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.parser.ParserFactory;
import java.text.ParseException;
import java.util.List;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.SipRequest;

/** Gives JAIN-SIP's transactions a message's bytes, and only those fields that they read. */
@SuppressWarnings("serial") // They never leave the transport.
final class JainMessages {
    private JainMessages() {}

    static SIPRequest request(SipRequest request, String branch, Flow flow, byte[] bytes) throws ParseException {
        SIPRequest message = new SIPRequest() {
            @Override
            public byte[] encodeAsBytes(String transport) {
                return bytes;
            }
        };
        message.setRequestLine(new RequestLine(new GenericURI(request.uri().toString()), request.method()));
        Via via = via(flow.endpoint.listener.transport(), flow.getViaHost(), flow.getViaPort());
        via.setBranch(branch);
        message.attachHeader(via, false);
        message.attachHeader(new CSeq(request.sequence(), request.method()), false);
        if (request.is("INVITE")) {
            // The transaction makes the CANCEL, and the ACK of a refusal, from these.
            via.setRPort();
            for (Header header : request.headers()
                    .only("From", "To", "Call-ID", "Route")
                    .with("Max-Forwards", 70)
                    .all()) {
                message.attachHeader(typed(header.name(), header.value()), false);
            }
        }
        return message;
    }

    static SIPResponse response(int status, SIPRequest request, byte[] bytes) throws ParseException {
        SIPResponse message = new SIPResponse() {
            @Override
            public byte[] encodeAsBytes(String transport) {
                return bytes;
            }
        };
        message.setStatusLine(statusLine(status));
        for (Object field : List.of(
                request.getViaHeaders(), request.getFrom(), request.getTo(), request.getCallId(), request.getCSeq())) {
            message.attachHeader((SIPHeader) field, false);
        }
        return message;
    }

    static StatusLine statusLine(int status) {
        StatusLine line = new StatusLine();
        line.setStatusCode(status);
        line.setReasonPhrase(WireText.phrase(status));
        return line;
    }

    /** A port below 1 means none. */
    static Via via(String transport, String host, int port) {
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

    static SIPHeader typed(String name, String value) throws ParseException {
        return ParserFactory.createParser(name + ": " + value + '\n').parse();
    }
}
