package org.mcptt.testkit;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;

/** A radio behind a trusted core, as far as SIP goes. Unless told otherwise, it accepts whatever it is sent. */
public final class Phone {
    public static final SipUri PARTICIPATING = SipUri.parse("sip:participating@mcptt.example.org");
    public static final long FOREVER = 4_294_967_295L;
    public static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";

    public final Rig rig;
    public final String name;
    public final List<Line> invitations = new ArrayList<>();
    public final List<Line> subscriptions = new ArrayList<>();
    public final List<Delivery> messages = new ArrayList<>();
    public Headers extraHeaders = Headers.NONE;
    public String floorTerms = "mc_priority=255";
    public int messageStatus = 200;
    /** It rings, and leaves invitations to the test. */
    public boolean rings;
    /** It leaves requests in dialogs to the test. */
    public boolean silent;

    private final Map<String, Line> lines = new LinkedHashMap<>();

    public Phone(Rig rig, String name) {
        this.rig = rig;
        this.name = name;
    }

    public String identity() {
        return "sip:" + name + "@ims.example.org";
    }

    public String contact() {
        return "<sip:" + name + "@192.0.2.1:5070>";
    }

    public Phone ringing() {
        rings = true;
        return this;
    }

    public Phone with(String header, String value) {
        extraHeaders = extraHeaders.with(header, value);
        return this;
    }

    public Line invitation() {
        return invitations.get(invitations.size() - 1);
    }

    public SipRequest request(String method, SipUri target) {
        int number = rig.nextNumber();
        return SipRequest.of(method, target)
                .with("From", "<" + identity() + ">;tag=" + number)
                .with("To", "<" + target.bare() + ">")
                .with("Call-ID", name + number)
                .with("CSeq", "1 " + method)
                .with("Contact", contact())
                .with("P-Asserted-Identity", "<" + identity() + ">")
                .with("P-Asserted-Service", ICSI)
                .with("Accept-Contact", "*;+g.3gpp.mcptt;require;explicit")
                .with(
                        "Accept-Contact",
                        "*;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";require;explicit")
                .with(extraHeaders);
    }

    public SipRequest invite(SipUri target, String params) {
        return request("INVITE", target)
                .withBody(Texts.multipart(
                        "application/sdp", Texts.sdp(rig.nextNumber(), floorTerms), Texts.INFO, Texts.info(params)));
    }

    public SipRequest invite(String type, String group) {
        return invite(PARTICIPATING, Texts.call(type, group));
    }

    public SipRequest subscription(SipUri target, String group, long seconds) {
        return request("SUBSCRIBE", target)
                .with("Event", "conference")
                .with("Expires", seconds)
                .with("Accept", "application/conference-info+xml")
                .withBody(Texts.body(Texts.INFO, Texts.info(Texts.uri("mcptt-request-uri", group))));
    }

    public String clientId() {
        return "urn:uuid:" + name;
    }

    public String credentials(String token) {
        return Texts.info("<mcptt-access-token type=\"Normal\"><mcpttString>" + token
                + "</mcpttString></mcptt-access-token><mcptt-client-id type=\"Normal\"><mcpttString>" + clientId()
                + "</mcpttString></mcptt-client-id>");
    }

    /** The radio's own REGISTER. An empty token leaves out the body. */
    public String ownRegister(String token, long seconds) {
        return "REGISTER sip:ims.example.org SIP/2.0\r\nTo: <" + identity() + ">\r\nm: " + contact()
                + ";+g.3gpp.mcptt;expires=" + seconds + "\r\n"
                + (token.isEmpty() ? "\r\n" : "Content-Type: " + Texts.INFO + "\r\n\r\n" + credentials(token));
    }

    public SipRequest thirdPartyRegister(long seconds) {
        return SipRequest.of("REGISTER", SipUri.parse("sip:127.0.0.1:5060"))
                .with("From", "<sip:scscf.example.org>;tag=1")
                .with("To", "<" + identity() + ">")
                .with("Call-ID", "r" + rig.nextNumber())
                .with("CSeq", "1 REGISTER")
                .with("Contact", "<sip:scscf.example.org>")
                .with("Expires", seconds);
    }

    public Exchange register(String token, long seconds) {
        return rig.send(thirdPartyRegister(seconds).withBody(Texts.body("message/sip", ownRegister(token, seconds))));
    }

    public SipRequest settings(String token, String answerMode, long seconds) {
        String settings = "<poc-settings xmlns=\"urn:oma:params:xml:ns:poc:poc-settings\"><entity id=\"" + clientId()
                + "\"><am-settings><answer-mode>" + answerMode + "</answer-mode></am-settings></entity></poc-settings>";
        return publish("poc-settings", seconds)
                .withBody(Texts.multipart(
                        Texts.INFO,
                        token.isEmpty() ? Texts.info("") : credentials(token),
                        "application/poc-settings+xml",
                        settings));
    }

    public Exchange signIn(String user) {
        return rig.send(settings("good-" + user, "automatic", FOREVER));
    }

    /** Real ones have no feature tags. */
    public SipRequest publish(String event, long seconds) {
        SipRequest publish = request("PUBLISH", PARTICIPATING);
        return publish.withHeaders(publish.headers().without("Accept-Contact", "Contact"))
                .with("Event", event)
                .with("Expires", seconds);
    }

    public SipRequest affiliation(String user, String... groups) {
        String pidf =
                "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:m=\"urn:3gpp:ns:mcpttPresInfo:1.0\" entity=\""
                        + Texts.id(user) + "\"><tuple id=\"" + clientId() + "\"><status>"
                        + Arrays.stream(groups)
                                .map(group -> "<m:affiliation group=\"" + Texts.id(group) + "\"/>")
                                .collect(Collectors.joining())
                        + "</status></tuple><m:p-id>p" + groups.length + "</m:p-id></presence>";
        return publish("presence", FOREVER)
                .withBody(Texts.multipart(
                        Texts.INFO, Texts.info(Texts.uri("mcptt-request-uri", user)), "application/pidf+xml", pidf));
    }

    public Exchange affiliate(String... groups) {
        return rig.send(affiliation(name, groups));
    }

    public SipRequest statusSubscription(String user, long seconds) {
        return request("SUBSCRIBE", PARTICIPATING)
                .with("Event", "presence")
                .with("Expires", seconds)
                .withBody(Texts.body(Texts.INFO, Texts.info(Texts.uri("mcptt-request-uri", user))));
    }

    /** The user's affiliations, fetched now. */
    public String status() {
        return open(statusSubscription(name, 0)).statuses().get(0);
    }

    public Line open(SipRequest request) {
        Line line = new Line(
                this,
                Texts.found("m=audio (\\d+)", Texts.of(request)).stream()
                        .map(Integer::parseInt)
                        .findFirst()
                        .orElse(0));
        lines.put(request.callId(), line);
        line.opening = rig.send(request);
        return line;
    }

    /** Sends an INVITE, and acknowledges a 200 that comes at once. */
    public Line call(SipRequest invite) {
        Line line = open(invite);
        return requireNonNull(line.opening).isAnswered() && line.opening.status() == 200 ? line.ack() : line;
    }

    public Line chat(String group) {
        return call(invite("chat", group));
    }

    public Line prearranged(String group) {
        return call(invite("prearranged", group));
    }

    public SipRequest privateInvite(String sdp, String... callees) {
        return request("INVITE", PARTICIPATING)
                .withBody(Texts.multipart(
                        "application/sdp",
                        sdp,
                        Texts.INFO,
                        Texts.info("<session-type>private</session-type>"),
                        StandingLine.LISTS,
                        Texts.list(callees)));
    }

    public Line privately(String callee) {
        return call(privateInvite(Texts.sdp(rig.nextNumber(), floorTerms), callee));
    }

    /** Subscribes as a partner's function does, from its own address. */
    public Line subscribeFrom(String address, SipRequest subscribe) {
        Line line = new Line(this, 0);
        lines.put(subscribe.callId(), line);
        line.opening = rig.sendFrom(address, subscribe);
        return line;
    }

    public void receive(Delivery delivery) {
        SipRequest request = delivery.request;
        if (request.to().tag().isEmpty() && request.is("SUBSCRIBE")) {
            Line line = lines.computeIfAbsent(request.callId(), id -> new Line(this, 0));
            line.invitation = delivery;
            subscriptions.add(line);
            delivery.post(SipResponse.of(200).with("Contact", contact()).with("Expires", 3600), "callee");
        } else if (request.to().tag().isEmpty() && !request.is("INVITE")) {
            messages.add(delivery);
            delivery.post(SipResponse.of(messageStatus), "callee");
        } else if (request.to().tag().isEmpty()) {
            Line line = lines.computeIfAbsent(request.callId(), id -> new Line(this, rig.nextNumber()));
            line.invitation = delivery;
            invitations.add(line);
            delivery.post(rings ? SipResponse.of(180) : line.acceptance(), "callee");
        } else {
            Line line = requireNonNull(lines.get(request.callId()));
            line.received.add(delivery);
            if (!silent && !request.is("ACK")) {
                delivery.post(request.is("INVITE") ? line.acceptance() : SipResponse.of(200), "callee");
            }
        }
    }

    public void forgetLines() {
        lines.clear();
    }

    /** Ends whatever the test left going on, as a radio would. */
    public void hangUpAll() {
        silent = false;
        for (Line line : List.copyOf(lines.values())) {
            if (line.opening == null) {
                line.hangUp();
            } else if (!line.opening.isAnswered()) {
                line.cancel();
            } else if (line.opening.status() == 200 && line.opening.request().is("INVITE")) {
                line.hangUp();
            } else if (line.opening.status() == 200
                    && line.opening.request().is("SUBSCRIBE")
                    && line.opening.request().event().equals("presence")) {
                line.send(line.request("SUBSCRIBE").with("Event", "presence").with("Expires", 0));
            }
        }
    }
}
