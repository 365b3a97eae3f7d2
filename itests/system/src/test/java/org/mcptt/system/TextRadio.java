package org.mcptt.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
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
import java.util.stream.Stream;

/** One UDP socket or one connection that talks to a core in spelled-out text, with nothing of our client in it. */
final class TextRadio implements AutoCloseable {
    static final String SERVICE = "sip:participating@mcptt.example.org";
    final String identity;

    /** Every message that has arrived. */
    final List<String> received = new CopyOnWriteArrayList<>();

    private final String name;
    private final Core core;
    private final Link link;
    private int branches;
    private volatile boolean ended;

    /** Where a radio registers. */
    interface Core {
        int accessPort();

        String passwordOf(String user);
    }

    TextRadio(String name, Core core) throws IOException {
        this(name, core, Link.udp(core.accessPort()));
    }

    TextRadio(String name, Core core, Link link) {
        this.name = name;
        this.core = core;
        this.link = link;
        identity = "sip:" + name + "@ims.example.org";
        Thread reader = new Thread(this::read, "radio " + name);
        reader.setDaemon(true);
        reader.start();
    }

    private void read() {
        try {
            while (true) {
                received.add(link.receive());
            }
        } catch (IOException closed) {
            ended = true;
        }
    }

    boolean isDisconnected() {
        return ended;
    }

    int port() {
        return link.localPort();
    }

    String contact() {
        return "<sip:" + name + "@127.0.0.1:" + port() + ">";
    }

    /** The lines of a request, without those that describe its body. */
    List<String> head(String method, String target, String callId, String... more) {
        List<String> lines = new ArrayList<>(List.of(
                method + " " + target + " SIP/2.0",
                "Via: SIP/2.0/" + link.transport() + " 127.0.0.1:" + port() + ";branch=z9hG4bK" + callId + "."
                        + ++branches + ".",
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
        String challenge = ask(head(first[0], first[1], "challenge" + port()), "");
        String nonce = found("nonce=\"([^\"]*)\"", challenge);
        String digest = md5(md5(name + ":ims.example.org:" + core.passwordOf(name)) + ':' + nonce + ":00000001:c:auth:"
                + md5(first[0] + ':' + first[1]));
        List<String> lines = new ArrayList<>(head);
        lines.add(
                "%sAuthorization: Digest username=\"%s\", realm=\"ims.example.org\", nonce=\"%s\", uri=\"%s\", qop=auth, nc=00000001, cnonce=\"c\", response=\"%s\""
                        .formatted(first[0].equals("REGISTER") ? "" : "Proxy-", name, nonce, first[1], digest));
        return lines;
    }

    static String md5(String text) throws NoSuchAlgorithmException {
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
        link.send(String.join("\r\n", head) + "\r\n\r\n" + body);
    }

    void sendKeepAlive() throws IOException {
        link.send("\r\n\r\n");
    }

    /** The final response to a request. */
    String ask(List<String> head, String body) throws IOException {
        String branch = found("branch=(.*)", head.get(1));
        int known = received.size();
        send(withLength(head, body), body);
        return next(known, text -> text.matches("(?s)SIP/2.0 [2-6].*") && text.contains(branch));
    }

    /** The first message that matches, past a number of earlier ones. */
    String next(int known, Predicate<String> wanted) {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .pollInSameThread()
                .until(() -> received.stream().skip(known).filter(wanted).findFirst(), Optional::isPresent)
                .orElseThrow();
    }

    /** The first request of a method in which a pattern is found. */
    String request(String method, String regex) {
        Pattern wanted = Pattern.compile(regex, Pattern.DOTALL);
        return next(
                0, text -> text.startsWith(method + ' ') && wanted.matcher(text).find());
    }

    /** The final response to a REGISTER with its password. */
    String register(String... fields) throws Exception {
        return ask(authenticated(head("REGISTER", "sip:ims.example.org", "register" + port(), fields)), "");
    }

    /** Answers a request with 200. */
    void accept(String request) throws IOException {
        accept(request, "");
    }

    void accept(String request, String body, String... more) throws IOException {
        List<String> lines = new ArrayList<>(List.of("SIP/2.0 200 OK"));
        request.lines()
                .takeWhile(line -> !line.isEmpty())
                .filter(line -> line.matches("(Via|Record-Route|From|To|Call-ID|CSeq):.*"))
                .map(line -> line.startsWith("To:") && !line.contains(";tag=") ? line + ";tag=radio" : line)
                .forEach(lines::add);
        lines.addAll(List.of(more));
        send(withLength(lines, body), body);
    }

    /** A request in the dialog of a message from the server: a 200, or a request that this radio has accepted. */
    List<String> inDialog(String method, String message, String... more) {
        boolean response = message.startsWith("SIP/2.0");
        List<String> lines = head(method, found("Contact: <([^>]*)", message), found("Call-ID: (.*)", message), more);
        lines.set(4, "To: " + found(response ? "\nTo: (.*)" : "\nFrom: (.*)", message));
        if (method.equals("ACK")) {
            lines.set(6, found("(CSeq: \\d+)", message) + " ACK");
        }
        int top = lines.size();
        message.lines()
                .filter(line -> line.startsWith("Record-Route: "))
                .flatMap(line -> Stream.of(line.substring(14).split(",")))
                .forEach(route -> lines.add(response ? top : lines.size(), "Route: " + route.strip()));
        return lines;
    }

    @Override
    public void close() throws IOException {
        link.close();
    }
}
