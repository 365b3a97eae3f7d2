package org.mcptt.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipMessage;

/** The text of messages, spelled out and read back with nothing of the server's codecs. */
final class Wire {
    static final String INFO = "application/vnd.3gpp.mcptt-info+xml";
    static final long FOREVER = 4_294_967_295L;

    private static final Pattern FIELD = Pattern.compile("<([a-z-]+) type=\"Normal\"><mcptt\\w+>([^<]*)<");
    private static final Pattern PORT = Pattern.compile("m=audio (\\d+)");

    private Wire() {}

    static String nameIn(String uri) {
        return uri.substring(uri.indexOf("sip:") + 4, uri.indexOf('@'));
    }

    static String textOf(SipMessage message) {
        return message.body()
                .find(RawPart.class)
                .map(part -> new String(part.content(), UTF_8))
                .orElse("");
    }

    /** The values of a message's information body by element, with users and groups by their names alone. */
    static Map<String, String> fieldsOf(SipMessage message) {
        return fieldsOf(textOf(message));
    }

    static Map<String, String> fieldsOf(String text) {
        Map<String, String> fields = new TreeMap<>();
        FIELD.matcher(text)
                .results()
                .forEach(found -> fields.put(
                        found.group(1), found.group(2).startsWith("sip:") ? nameIn(found.group(2)) : found.group(2)));
        return fields;
    }

    static OptionalInt voicePortOf(SipMessage message) {
        return PORT.matcher(textOf(message))
                .results()
                .mapToInt(found -> Integer.parseInt(found.group(1)))
                .findFirst();
    }

    static String value(String element, String type, Object value) {
        return "<" + element + " type=\"Normal\"><" + type + ">" + value + "</" + type + "></" + element + ">";
    }

    static String flag(String element, boolean value) {
        return value(element, "mcpttBoolean", value);
    }

    static String info(String params) {
        return "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>" + params + "</mcptt-Params></mcpttinfo>";
    }

    static String sdp(int port) {
        return "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 192.0.2.1\r\nt=0 0\r\nm=audio " + port
                + " RTP/AVP 99\r\na=rtpmap:99 AMR-WB/16000\r\nm=application " + (port + 2) + " udp MCPTT\r\n";
    }

    static Body body(String type, String text) {
        return Body.of(new RawPart(type, text.getBytes(UTF_8)));
    }

    static Body offer(int port, String params) {
        return body(
                "multipart/mixed;boundary=b",
                "--b\r\nContent-Type: application/sdp\r\n\r\n" + sdp(port) + "\r\n--b\r\nContent-Type: " + INFO
                        + "\r\n\r\n" + info(params) + "\r\n--b--\r\n");
    }
}
