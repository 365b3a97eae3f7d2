package org.mcptt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import java.util.stream.Collectors;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.mcptt.ServiceTags;
import org.mcptt.toolkit.mcptt.Tokens;

/** Writes the REFER requests of a pre-established session, in their published form. */
final class Refers {
    private Refers() {}

    /** TS 24.379 clauses 10.1.2.2.2.1 and 11.1.1.2.2.1. */
    static SipRequest call(Radio radio, SipResponse established, Dialling dialling, Sdp offer) {
        RawPart body = radio.fleet.encoded(Body.of(offer, dialling.info())).required(RawPart.class, "encoded");
        String fields =
                ServiceTags.ACCEPT_CONTACT
                        .with(dialling.headers())
                        .with("Content-Type", body.contentType())
                        .all()
                        .stream()
                        .map(header -> header.name() + '=' + escaped(header.value()))
                        .collect(Collectors.joining("&"));
        String entry = dialling.target().uri() + '?' + fields + "&body=" + escaped(new String(body.content(), UTF_8));
        String contentId = Tokens.next() + '@' + radio.domain();
        return refer(radio, established)
                .with("Refer-To", "<cid:" + contentId + '>')
                .with("Require", "multiple-refer")
                .with("Content-ID", '<' + contentId + '>')
                .with("Content-Disposition", "recipient-list")
                .withBody(Body.of(new ResourceList(List.of(entry))));
    }

    /** Clause 6.2.4.2. A call that has no identity yet is named by its target. */
    static SipRequest leave(Radio radio, SipResponse established, Call call) {
        SipUri target = call.session()
                .map(SessionIdentity::uri)
                .orElseGet(() -> SipUri.parseIdentity(call.target().uri()));
        return refer(radio, established).with("Refer-To", Address.of(target.with("method", "BYE")));
    }

    private static SipRequest refer(Radio radio, SipResponse established) {
        return radio.request("REFER", established.contact().orElseThrow().sipUri())
                .with("Refer-Sub", "false")
                .with("Supported", "norefersub")
                .with(radio.options().headers())
                .with(
                        "Target-Dialog",
                        established.callId() + ";local-tag="
                                + established.from().tag().orElse("") + ";remote-tag="
                                + established.to().tag().orElse(""));
    }

    private static String escaped(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
