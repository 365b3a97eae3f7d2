package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** One UDP socket that talks to Kamailio in spelled-out text, with nothing of our client in it. */
final class TextRadio implements AutoCloseable {
    static final String SERVICE = "sip:participating@mcptt.example.org";
    final String identity;

    /** Every datagram that has arrived. */
    final List<String> received = new CopyOnWriteArrayList<>();

    private final String name;
    private final Kamailio kamailio;
    private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    private int branches;

    TextRadio(String name, Kamailio kamailio) throws IOException {
        this.name = name;
        this.kamailio = kamailio;
        identity = "sip:" + name + "@ims.example.org";
        socket.setReceiveBufferSize(1 << 22);
        Thread reader = new Thread(this::read, "radio " + name);
        reader.setDaemon(true);
        reader.start();
    }

    private void read() {
        DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
        try {
            while (true) {
                socket.receive(packet);
                received.add(new String(packet.getData(), 0, packet.getLength(), UTF_8));
            }
        } catch (IOException closed) {
            assertThat(socket.isClosed()).as("%s", closed).isTrue();
        }
    }

    String contact() {
        return "<sip:" + name + "@127.0.0.1:" + socket.getLocalPort() + ">";
    }

    /** The lines of a request, without those that describe its body. */
    List<String> head(String method, String target, String callId, String... more) {
        List<String> lines = new ArrayList<>(List.of(
                method + " " + target + " SIP/2.0",
                "Via: SIP/2.0/UDP 127.0.0.1:" + socket.getLocalPort() + ";branch=z9hG4bK" + callId + "." + ++branches
                        + ".",
                "Max-Forwards: 70",
                "From: <" + identity + ">;tag=radio",
                "To: <" + (method.equals("REGISTER") ? identity : SERVICE) + ">",
                "Call-ID: " + callId,
                "CSeq: " + branches + " " + method));
        lines.addAll(List.of(more));
        return lines;
    }

    /** The same lines with the answer to a fresh challenge (RFC 2617). */
    List<String> authenticated(List<String> head) throws Exception {
        String[] first = head.get(0).split(" ", -1);
        String challenge = ask(head(first[0], first[1], "challenge"), "");
        String nonce = found("nonce=\"([^\"]*)\"", challenge);
        String digest = md5(md5(name + ":ims.example.org:" + kamailio.passwordOf(name)) + ':' + nonce
                + ":00000001:c:auth:" + md5(first[0] + ':' + first[1]));
        List<String> lines = new ArrayList<>(head);
        lines.add(
                "%sAuthorization: Digest username=\"%s\", realm=\"ims.example.org\", nonce=\"%s\", uri=\"%s\", qop=auth, nc=00000001, cnonce=\"c\", response=\"%s\""
                        .formatted(first[0].equals("REGISTER") ? "" : "Proxy-", name, nonce, first[1], digest));
        return lines;
    }

    private static String md5(String text) throws NoSuchAlgorithmException {
        return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
    }

    static String found(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + regex + " in " + text))
                .group(1);
    }

    static List<String> withLength(List<String> head, String body) {
        List<String> lines = new ArrayList<>(head);
        lines.add("Content-Length: " + body.getBytes(UTF_8).length);
        return lines;
    }

    /** Sends the lines as they are. */
    void send(List<String> head, String body) throws IOException {
        BareRadio.send(socket, (String.join("\r\n", head) + "\r\n\r\n" + body).getBytes(UTF_8), kamailio.accessPort);
    }

    /** The final response to a request. */
    String ask(List<String> head, String body) throws IOException {
        String branch = found("branch=(.*)", head.get(1));
        int known = received.size();
        send(withLength(head, body), body);
        return next(known, text -> text.matches("(?s)SIP/2.0 [2-6].*") && text.contains(branch));
    }

    /** The first datagram that matches, past a number of earlier ones. */
    String next(int known, Predicate<String> wanted) {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .pollInSameThread()
                .until(() -> received.stream().skip(known).filter(wanted).findFirst(), Optional::isPresent)
                .orElseThrow();
    }

    /** Answers a request with 200. */
    void accept(String request) throws IOException {
        List<String> lines = new ArrayList<>(List.of("SIP/2.0 200 OK"));
        request.lines()
                .takeWhile(line -> !line.isEmpty())
                .filter(line -> line.matches("(Via|From|To|Call-ID|CSeq):.*"))
                .map(line -> line.startsWith("To:") && !line.contains(";tag=") ? line + ";tag=radio" : line)
                .forEach(lines::add);
        send(withLength(lines, ""), "");
    }

    @Override
    public void close() {
        socket.close();
    }
}
