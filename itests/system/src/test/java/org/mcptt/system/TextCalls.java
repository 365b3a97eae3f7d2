package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.mcptt.demo.FreePorts;

/** What a text radio says to make and take calls. */
final class TextCalls {
    static final String MCPTT = "P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt";
    private static final String SDP =
            """
            v=0
            o=- 1 1 IN IP4 127.0.0.1
            s=-
            c=IN IP4 127.0.0.1
            t=0 0
            m=audio %d RTP/AVP 96
            a=rtpmap:96 AMR-WB/16000
            m=application %d udp MCPTT
            """.formatted(FreePorts.next(), FreePorts.next()).replace("\n", "\r\n");
    private static final String JOIN = "--b\r\nContent-Type: application/sdp\r\n\r\n" + SDP + """

            --b
            Content-Type: application/vnd.3gpp.mcptt-info+xml

            <mcpttinfo><mcptt-Params><session-type>chat</session-type>
            <mcptt-request-uri>sip:station@mcptt.example.org</mcptt-request-uri></mcptt-Params></mcpttinfo>
            --b--
            """.replace("\n", "\r\n");

    private TextCalls() {}

    /** Joins the Station chat call, and returns the 200. */
    static String join(TextRadio radio, String callId, String contact) throws Exception {
        return join(radio, callId, contact, UnaryOperator.identity());
    }

    /** With a change to the body. */
    static String join(TextRadio radio, String callId, String contact, UnaryOperator<String> change) throws Exception {
        List<String> invite = radio.head(
                "INVITE",
                TextRadio.SERVICE,
                callId,
                "Contact: " + contact,
                "Accept-Contact: *;+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"",
                MCPTT,
                "Content-Type: multipart/mixed;boundary=b");
        String ok = radio.ask(radio.authenticated(invite), change.apply(JOIN));
        assertThat(ok).startsWith("SIP/2.0 200");
        radio.send(TextRadio.withLength(radio.inDialog("ACK", ok), ""), "");
        return ok;
    }

    static void answer(TextRadio radio, String invite, String contact) throws IOException {
        answer(radio, invite, contact, UnaryOperator.identity());
    }

    static void answer(TextRadio radio, String invite, String contact, UnaryOperator<String> change)
            throws IOException {
        String offered = TextRadio.found("a=rtpmap:(\\d+) AMR-WB", invite);
        radio.accept(
                invite,
                change.apply(SDP).replace("AVP 96", "AVP " + offered).replace("rtpmap:96", "rtpmap:" + offered),
                "Contact: " + contact,
                "Content-Type: application/sdp");
    }

    /** Takes the first invitation, and returns it once it has been acknowledged. */
    static String take(TextRadio radio, String contact) throws IOException {
        String invite = radio.request("INVITE", "");
        answer(radio, invite, contact);
        radio.request("ACK", "");
        return invite;
    }

    /** The status line of the answer to a request in a dialog. */
    static String statusOf(TextRadio radio, String method, String dialog, String... more) throws IOException {
        return TextRadio.found("SIP/2.0 (.*)", radio.ask(radio.inDialog(method, dialog, more), ""));
    }

    /** Answers the first request of a method in which a pattern is found. */
    static String confirm(TextRadio radio, String method, String regex) throws IOException {
        String request = radio.request(method, regex);
        radio.accept(request);
        return request;
    }
}
