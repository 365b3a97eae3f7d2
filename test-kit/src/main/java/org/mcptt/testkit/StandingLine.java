package org.mcptt.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.id.LegId;
import org.mcptt.api.media.CallControlMessage;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;

/** A phone's pre-established session: its REFER requests in both forms, and its call control messages. */
public final class StandingLine {
    public static final SipUri SERVICE = SipUri.parse("sip:pre-established@mcptt.example.org");
    public static final String LISTS = "application/resource-lists+xml";

    public final Phone phone;
    public final Line line;

    /** The session identity in the last Connect. */
    public String call = "";

    public StandingLine(Phone phone) {
        this.phone = phone;
        line = phone.call(invitation(phone, Texts.sdp(phone.rig.nextNumber(), phone.floorTerms)));
    }

    public static SipRequest invitation(Phone phone, String sdp) {
        return phone.request("INVITE", SERVICE).with("Supported", "timer").withBody(Texts.body("application/sdp", sdp));
    }

    public static String escaped(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** A URI whose body is an info body, and an SDP if one is given. */
    public static String target(String name, String params, String sdp, String moreFields) {
        Body body = sdp.isEmpty()
                ? Texts.body(Texts.INFO, Texts.info(params))
                : Texts.multipart("application/sdp", sdp, Texts.INFO, Texts.info(params));
        RawPart raw = (RawPart) body.parts().get(0);
        return Texts.id(name) + "?Accept-Contact=" + escaped("*;+g.3gpp.mcptt;require;explicit") + "&Accept-Contact="
                + escaped("*;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";require;explicit")
                + moreFields
                + "&Content-Type=" + escaped(raw.contentType()) + "&body=" + escaped(new String(raw.content(), UTF_8));
    }

    public static String target(String type, String name) {
        return target(name, "<session-type>" + type + "</session-type>", "", "");
    }

    /** A REFER that still lacks its Refer-To, and has not declined a subscription. */
    public SipRequest bareRefer(Phone from) {
        SipResponse ok = requireNonNull(line.opening).response();
        SipRequest refer = from.request("REFER", line.session());
        return refer.withHeaders(refer.headers().without("Accept-Contact"))
                .with(
                        "Target-Dialog",
                        ok.callId() + ";local-tag=" + ok.from().tag().orElseThrow() + ";remote-tag="
                                + ok.to().tag().orElseThrow());
    }

    public SipRequest quietRefer() {
        return bareRefer(phone).with("Refer-Sub", "false").with("Supported", "norefersub");
    }

    public static SipRequest published(SipRequest refer, String... uris) {
        return refer.with("Refer-To", "<cid:list@example.org>")
                .with("Require", "multiple-refer")
                .withBody(Texts.body(LISTS, Texts.list(uris)));
    }

    public Exchange refer(String target) {
        return phone.rig.send(published(quietRefer(), target));
    }

    public Exchange referDirectly(String target) {
        return phone.rig.send(quietRefer().with("Refer-To", '<' + target + '>'));
    }

    public LegId leg() {
        return new LegId(requireNonNull(line.opening).response().to().tag().orElseThrow());
    }

    public Exchange leave() {
        return referDirectly(call + ";method=BYE");
    }

    /** Starts a call that must succeed, and acknowledges its Connect. */
    public StandingLine start(String type, String name) {
        assertThat(refer(target(type, name)).status()).isEqualTo(200);
        return connected();
    }

    public StandingLine connected() {
        assertThat(told()).singleElement().asString().startsWith("Connect");
        return acknowledge(0);
    }

    public StandingLine acknowledge(int reason) {
        phone.rig.relay.listener.onCallControl(leg(), new CallControlMessage.Acknowledgement(reason));
        phone.rig.time.settle();
        return this;
    }

    /** The call control messages since the last look, in short. */
    public List<String> told() {
        List<CallControlMessage> messages = requireNonNullElse(phone.rig.relay.callControl.remove(leg()), List.of());
        return messages.stream().map(this::summary).toList();
    }

    private String summary(CallControlMessage message) {
        if (message instanceof CallControlMessage.Connect connect) {
            call = connect.session();
            return "Connect " + connect.type() + ' ' + connect.audioLine() + '/' + connect.floorLine()
                    + Stream.of(connect.group(), connect.invitingUser(), connect.warning(), connect.keyMessage())
                            .flatMap(Optional::stream)
                            .map(text -> ' ' + text.replaceAll("sip:|@.*", ""))
                            .collect(Collectors.joining());
        }
        return ("Disconnect "
                        + ((CallControlMessage.Disconnect) message).warning().orElse(""))
                .strip();
    }
}
