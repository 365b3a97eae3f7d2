package org.mcptt.operations.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.SipUri;

/** The little of a traced SIP message that it takes to place it in a diagram. The message may be broken in any way. */
final class SipText {
    private static final Pattern URI = Pattern.compile("(?i)(?:sips?|tel):[^>;\\s]+");
    private static final Pattern WARNING_CODE = Pattern.compile("\"(\\d{3}) ");

    final Packet packet;
    final String text;
    private final String firstLine;
    private final Map<String, String> fields = new HashMap<>();

    SipText(Packet packet) {
        this.packet = packet;
        text = new String(packet.bytes, UTF_8);
        firstLine = text.lines().findFirst().orElse("");
        text.lines()
                .skip(1)
                .takeWhile(line -> !line.isEmpty())
                .map(line -> line.split(":", 2))
                .filter(halves -> halves.length == 2)
                .forEach(halves -> fields.putIfAbsent(
                        Header.longName(halves[0].strip()).toLowerCase(Locale.ROOT), halves[1].strip()));
    }

    private String field(String name) {
        return fields.getOrDefault(name, "");
    }

    String callId() {
        return field("call-id");
    }

    boolean is(String method) {
        return firstLine.startsWith(method + ' ');
    }

    /** The URI of whoever is at the other end: the sender of what we receive, and the target of what we send. */
    String party() {
        boolean inTo =
                firstLine.startsWith("SIP/") != packet.sent || field("cseq").endsWith("REGISTER");
        return URI.matcher(field(inTo ? "to" : "from"))
                .results()
                .map(MatchResult::group)
                .findFirst()
                .map(uri -> SipUri.tryParseIdentity(uri)
                        .map(found -> found.canonical().toString())
                        .orElse(uri))
                .orElse("");
    }

    String label() {
        if (!firstLine.startsWith("SIP/")) {
            return (firstLine.split(" ", 2)[0] + ' ' + field("event").split(";", 2)[0]).strip();
        }
        return firstLine.replaceFirst("^\\S+\\s*", "")
                + WARNING_CODE
                        .matcher(field("warning"))
                        .results()
                        .findFirst()
                        .map(code -> " (" + code.group(1) + ')')
                        .orElse("");
    }
}
