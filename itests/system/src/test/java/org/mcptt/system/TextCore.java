package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mcptt.system.TextRadio.found;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** A trusted core in spelled-out text, which does the SIP of some radios. Any other user is busy. */
final class TextCore implements AutoCloseable {
    private static final String SERVICE = "sip:participating@mcptt.example.org";

    final Map<String, MadeRadio> radios = new ConcurrentHashMap<>();
    private final Map<String, Dialog> dialogs = new ConcurrentHashMap<>();
    private final Map<String, CompletableFuture<String>> waiting = new ConcurrentHashMap<>();
    private final Map<String, String> replies = new ConcurrentHashMap<>();
    private final AtomicInteger numbers = new AtomicInteger();
    private final DatagramSocket socket;
    private final int serverPort;

    /** @param ends the From, To and Call-ID of the radio's requests */
    private record Dialog(String target, String ends) {}

    TextCore(int port, int serverPort) throws IOException {
        this.serverPort = serverPort;
        socket = new DatagramSocket(port, InetAddress.getLoopbackAddress());
        Thread reader = new Thread(this::read, "core");
        reader.setDaemon(true);
        reader.start();
    }

    private void read() {
        try {
            while (true) {
                DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
                socket.receive(packet);
                take(new String(packet.getData(), 0, packet.getLength(), UTF_8));
            }
        } catch (IOException closed) {
            socket.close();
        }
    }

    private void take(String message) throws IOException {
        String branch = found("branch=([^;\\s]+)", message);
        if (message.startsWith("SIP/2.0")) {
            if (!message.startsWith("SIP/2.0 1")) {
                waiting.getOrDefault(branch, new CompletableFuture<>()).complete(message);
            }
        } else if (!message.startsWith("ACK")) {
            send(replies.computeIfAbsent(branch + found("CSeq: (.*)", message), first -> replyTo(message)));
        }
    }

    private String replyTo(String request) {
        String user = found("\nTo: <sip:(\\w+)", request);
        boolean initial = !found("\nTo: (.*)", request).contains("tag=");
        Optional<MadeRadio> radio = Optional.ofNullable(radios.get(user));
        Optional<String> answer =
                radio.filter(offered -> request.contains("m=audio")).flatMap(offered -> offered.answer(request));
        String head = request.lines()
                .filter(line -> line.matches("(Via|From|To|Call-ID|CSeq):.*"))
                .map(line -> line + (initial && line.startsWith("To") ? ";tag=radio\r\n" : "\r\n"))
                .collect(Collectors.joining());
        if (request.contains("m=audio") && answer.isEmpty()) {
            return "SIP/2.0 " + (radio.isPresent() ? 488 : 486) + " No\r\n" + head + body("", "");
        }
        if (initial && answer.isPresent()) {
            dialogs.put(
                    user,
                    new Dialog(
                            found("Contact: <([^>]*)", request),
                            "From: %s;tag=radio\r\nTo: %s\r\nCall-ID: %s\r\n"
                                    .formatted(
                                            found("\nTo: (.*)", request),
                                            found("\nFrom: (.*)", request),
                                            found("Call-ID: (.*)", request))));
        }
        return "SIP/2.0 200 OK\r\n" + head + contactOf(user) + body("application/sdp", answer.orElse(""));
    }

    private String contactOf(String user) {
        return "Contact: <sip:" + user + "@127.0.0.1:" + socket.getLocalPort() + ">\r\n";
    }

    private static String body(String type, String text) {
        return (text.isEmpty() ? "" : "Content-Type: " + type + "\r\n") + "Content-Length: " + text.length()
                + "\r\n\r\n" + text;
    }

    private void send(String message) throws IOException {
        BareRadio.send(socket, message.getBytes(UTF_8), serverPort);
    }

    private String request(String method, Dialog dialog, int sequence, String rest) {
        return "%1$s %2$s SIP/2.0\r\nVia: SIP/2.0/UDP 127.0.0.1:%3$d;branch=z9hG4bK%4$d%1$s\r\n%5$sCSeq: %4$d %1$s\r\n%6$s"
                .formatted(method, dialog.target(), socket.getLocalPort(), sequence, dialog.ends(), rest);
    }

    private String ask(String request) throws Exception {
        CompletableFuture<String> response =
                waiting.computeIfAbsent(found("branch=(\\S+)", request), branch -> new CompletableFuture<>());
        send(request);
        return WithServer.result(response);
    }

    /** Sends an INVITE, and sees its offer and answer through, whichever side makes the offer. */
    private void invite(MadeRadio radio, Dialog dialog, String rest) throws Exception {
        int sequence = numbers.incrementAndGet();
        String ok = ask(request("INVITE", dialog, sequence, contactOf(radio.name) + rest));
        assertThat(ok).startsWith("SIP/2.0 200");
        Dialog made = new Dialog(
                found("Contact: <([^>]*)", ok), dialog.ends().replaceFirst("To: .*", "To: " + found("\nTo: (.*)", ok)));
        dialogs.put(radio.name, made);
        String answer = "";
        if (rest.contains("m=audio")) {
            radio.answered(ok);
        } else {
            assertThat(ok).doesNotContain("a=sendonly", "a=recvonly", "a=inactive");
            answer = radio.answer(ok).orElseThrow(() -> new AssertionError(radio.name + " cannot answer " + ok));
        }
        send(request("ACK", made, sequence, body("application/sdp", answer)));
    }

    /** Calls a group, or with the private session type a user. */
    void call(MadeRadio radio, String type, String target) throws Exception {
        // With no offer, only a Contact could say that a radio has no IPv4, and the core hides that.
        boolean late = radio.make.offersLate() && !radio.make.ipv6();
        String id = "sip:" + target + "@mcptt.example.org";
        String parts = (late ? "" : "--b\r\nContent-Type: application/sdp\r\n\r\n" + radio.offer("") + "\r\n")
                + """
--b
Content-Type: application/vnd.3gpp.mcptt-info+xml

<mcpttinfo><mcptt-Params><session-type>%1$s</session-type>
<mcptt-request-uri>%2$s</mcptt-request-uri></mcptt-Params></mcpttinfo>
--b
Content-Type: application/resource-lists+xml

<resource-lists><list><entry uri="%2$s"/></list></resource-lists>
--b--
""".formatted(type, id).replace("\n", "\r\n");
        String identity = "<sip:" + radio.name + "@ims.example.org>";
        invite(
                radio,
                new Dialog(
                        SERVICE,
                        "From: " + identity + ";tag=radio\r\nTo: <" + SERVICE + ">\r\nCall-ID: c"
                                + numbers.incrementAndGet() + "\r\n"),
                "P-Asserted-Identity: " + identity
                        + "\r\nAccept-Contact: *;+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"\r\n"
                        + body("multipart/mixed;boundary=b", parts));
    }

    /** An empty offer leaves it to the server. */
    void reinvite(MadeRadio radio, String offer) throws Exception {
        invite(radio, dialogs.get(radio.name), body("application/sdp", offer));
    }

    void hangUpAll() throws Exception {
        for (Dialog dialog : dialogs.values()) {
            ask(request("BYE", dialog, numbers.incrementAndGet(), body("", "")));
        }
        dialogs.clear();
        radios.clear();
    }

    @Override
    public void close() {
        socket.close();
    }
}
