package org.mcptt.transport.transaction;

import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.text.ParseException;
import java.util.List;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.transport.message.JainFields;
import org.mcptt.transport.socket.Flow;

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
        Via via = JainFields.via(flow.endpoint.listener.transport(), flow.getViaHost(), flow.getViaPort());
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
                message.attachHeader(JainFields.typed(header.name(), header.value()), false);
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
        message.setStatusLine(JainFields.statusLine(status));
        for (Object field : List.of(
                request.getViaHeaders(), request.getFrom(), request.getTo(), request.getCallId(), request.getCSeq())) {
            message.attachHeader((SIPHeader) field, false);
        }
        return message;
    }
}
