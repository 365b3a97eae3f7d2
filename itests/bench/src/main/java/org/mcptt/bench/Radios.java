package org.mcptt.bench;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Consumer;

/** The requests of MCPTT radios, as text, to one server. */
final class Radios {
    static final String CHAT = "<session-type>chat</session-type>";
    private static final String INFO = "application/vnd.3gpp.mcptt-info+xml";
    private static final String SERVICE = "sip:participating@mcptt.example.org";

    /** A radio's dialog in a call. */
    record Leg(String user, String group, Sip answer) {}

    final Generator sip;
    final InetSocketAddress server;
    /** Where media goes that nobody listens to. */
    final int sink;

    Radios(Generator sip, int serverPort, int sink) {
        this.sip = sip;
        this.server = Udp.at(serverPort);
        this.sink = sink;
        sip.answers = offer -> sdp(sink, sink);
    }

    /** With floor port 0, the call is full duplex. */
    static String sdp(int voicePort, int floorPort) {
        return "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio " + voicePort
                + " RTP/AVP 96\r\ni=speech\r\na=rtpmap:96 AMR-WB/16000\r\na=fmtp:96 octet-align=1\r\n"
                + (floorPort == 0 ? "" : "m=application " + floorPort + " udp MCPTT\r\na=fmtp:MCPTT mc_priority=1\r\n");
    }

    private static String info(String params, String target) {
        return "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>" + params
                + "<mcptt-request-uri type=\"Normal\"><mcpttURI>sip:" + target
                + "@mcptt.example.org</mcpttURI></mcptt-request-uri></mcptt-Params></mcpttinfo>";
    }

    String head(String method, String target, String user, String callId) {
        return method + ' ' + target + " SIP/2.0\r\n" + sip.via() + "From: <sip:" + user
                + "@ims.example.org>;tag=1\r\nTo: <" + target + ">\r\nCall-ID: " + callId + "\r\nCSeq: 1 " + method
                + "\r\nMax-Forwards: 70\r\nContact: <sip:" + user + "@127.0.0.1:" + sip.port
                + ">\r\nP-Asserted-Identity: <sip:" + user + "@ims.example.org>\r\n"
                + "P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt\r\n"
                + "Accept-Contact: *;+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";require;explicit\r\n";
    }

    /** Calls a group, or with the private session type a user, and acknowledges the answer. */
    void call(String user, String target, String params, String sdp, Consumer<Leg> then) {
        String callee = params.contains("private")
                ? "\r\n--b\r\nContent-Type: application/resource-lists+xml\r\n\r\n<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\"><list><entry uri=\"sip:"
                        + target + "@mcptt.example.org\"/></list></resource-lists>"
                : "";
        String head = head("INVITE", SERVICE, user, sip.token());
        sip.ask(
                Generator.withBody(
                        head,
                        "multipart/mixed;boundary=b",
                        "--b\r\nContent-Type: application/sdp\r\n\r\n" + sdp + "\r\n--b\r\nContent-Type: " + INFO
                                + "\r\n\r\n" + info(params, target) + callee + "\r\n--b--\r\n"),
                server,
                answer -> {
                    if (answer.status() != 408) {
                        sip.send(
                                inDialog(
                                        "ACK",
                                        1,
                                        answer,
                                        answer.status() == 200 ? sip.via() : "Via: " + answer.header("Via") + "\r\n"),
                                answer.source());
                    }
                    then.accept(new Leg(user, target, answer));
                });
    }

    /** The same, for a call that must succeed. One that the server is too busy for is made again. */
    void join(String user, String target, String params, String sdp, Consumer<Leg> then) {
        call(user, target, params, sdp, leg -> {
            if (isBusy(leg.answer())) {
                join(user, target, params, sdp, then);
            } else {
                accepted(leg.answer());
                then.accept(leg);
            }
        });
    }

    void affiliate(String user, String group, Consumer<Sip> then) {
        String pidf =
                "<presence xmlns=\"urn:ietf:params:xml:ns:pidf\" xmlns:m=\"urn:3gpp:ns:mcpttPresInfo:1.0\" entity=\"sip:"
                        + user
                        + "@mcptt.example.org\"><tuple id=\"urn:uuid:" + user + "\"><status><m:affiliation group=\"sip:"
                        + group
                        + "@mcptt.example.org\"/></status></tuple></presence>";
        sip.ask(
                Generator.withBody(
                        head("PUBLISH", SERVICE, user, sip.token()) + "Event: presence\r\nExpires: 4294967295\r\n",
                        "multipart/mixed;boundary=b",
                        "--b\r\nContent-Type: " + INFO + "\r\n\r\n" + info("", user)
                                + "\r\n--b\r\nContent-Type: application/pidf+xml\r\n\r\n" + pidf + "\r\n--b--\r\n"),
                server,
                then);
    }

    /** Raises an alert, or cancels it. */
    void alert(String user, String group, boolean raised, Consumer<Sip> then) {
        String indication = "<alert-ind type=\"Normal\"><mcpttBoolean>" + raised + "</mcpttBoolean></alert-ind>";
        sip.ask(
                Generator.withBody(head("MESSAGE", SERVICE, user, sip.token()), INFO, info(indication, group)),
                server,
                then);
    }

    static boolean isBusy(Sip response) {
        return response.status() == 500
                && !response.header("Retry-After").isEmpty()
                && response.header("Warning").contains("busy");
    }

    static void accepted(Sip response) {
        Report.require(
                response.status() / 100 == 2, "a request got " + response.status() + ' ' + response.header("Warning"));
    }

    private static String inDialog(String method, int sequence, Sip answer, String via) {
        String contact = answer.after("\r\nContact: <", '>');
        return method + ' ' + (contact.isEmpty() ? SERVICE : contact) + " SIP/2.0\r\n" + via + "From: "
                + answer.header("From") + "\r\nTo: " + answer.header("To") + "\r\nCall-ID: " + answer.header("Call-ID")
                + "\r\nCSeq: " + sequence + ' ' + method + "\r\nMax-Forwards: 70\r\nContent-Length: 0\r\n\r\n";
    }

    void leave(Leg leg) {
        sip.ask(inDialog("BYE", 2, leg.answer(), sip.via()), leg.answer().source(), Radios::accepted);
    }

    void leave(List<Leg> legs) {
        sip.each(legs.size(), index -> leave(legs.get(index)));
    }

    /** Returns the Call-ID, under which each NOTIFY is passed on. */
    String subscribe(
            String target, String user, String group, int seconds, Consumer<Sip> answered, Consumer<Sip> notified) {
        String callId = sip.token();
        sip.dialogs.put(callId, notified);
        sip.ask(
                Generator.withBody(
                        head("SUBSCRIBE", "sip:" + target + "@mcptt.example.org", user, callId)
                                + "Event: conference\r\nExpires: " + seconds + "\r\n",
                        INFO,
                        info("", group)),
                server,
                response -> {
                    if (response.status() >= 300) {
                        sip.dialogs.remove(callId);
                    }
                    answered.accept(response);
                });
        return callId;
    }

    /** Fetches a five-member roster. The outcome is false if the server said that it is busy. */
    void fetch(Leg leg, Consumer<Boolean> outcome) {
        subscribe(
                "participating",
                leg.user(),
                leg.group(),
                0,
                response -> {
                    if (isBusy(response)) {
                        outcome.accept(false);
                    } else {
                        accepted(response);
                    }
                },
                notify -> {
                    Report.require(notify.count(">connected<") >= 5, "a roster lacks a member");
                    sip.dialogs.remove(notify.header("Call-ID"));
                    outcome.accept(true);
                });
    }
}
