package org.mcptt.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipMessage;

/** Bodies, spelled out as the standards give them, and never made by the code under test. */
public final class Texts {
    public static final String INFO = "application/vnd.3gpp.mcptt-info+xml";

    private Texts() {}

    public static String id(String name) {
        return name.contains(":") ? name : "sip:" + name + "@mcptt.example.org";
    }

    public static String of(SipMessage message) {
        return message.body()
                .find(RawPart.class)
                .map(part -> new String(part.content(), UTF_8))
                .orElse("");
    }

    public static Body body(String type, String text) {
        return Body.of(new RawPart(type, text.getBytes(UTF_8)));
    }

    /** The arguments alternate between a part's type and its text. */
    public static Body multipart(String... parts) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < parts.length; i += 2) {
            text.append("--b\r\nContent-Type: ")
                    .append(parts[i])
                    .append("\r\n\r\n")
                    .append(parts[i + 1])
                    .append("\r\n");
        }
        return body("multipart/mixed;boundary=b", text + "--b--\r\n");
    }

    public static String sdp(int port, String floorTerms) {
        return """
                v=0
                o=- 1 1 IN IP4 192.0.2.1
                s=-
                c=IN IP4 192.0.2.1
                t=0 0
                m=audio %d RTP/AVP 99
                i=speech
                a=rtpmap:99 AMR-WB/16000
                m=application %d udp MCPTT
                a=fmtp:MCPTT %s
                """.formatted(port, port + 2, floorTerms).replace("\n", "\r\n");
    }

    public static String info(String params) {
        return "<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\"><mcptt-Params>" + params + "</mcptt-Params></mcpttinfo>";
    }

    public static String uri(String element, String name) {
        return "<" + element + " type=\"Normal\"><mcpttURI>" + id(name) + "</mcpttURI></" + element + ">";
    }

    public static String list(String... names) {
        return "<resource-lists xmlns=\"urn:ietf:params:xml:ns:resource-lists\"><list>"
                + Arrays.stream(names)
                        .map(name -> "<entry uri=\"" + id(name).replace("&", "&amp;") + "\"/>")
                        .collect(Collectors.joining())
                + "</list></resource-lists>";
    }

    public static String flag(String element, boolean value) {
        return "<" + element + " type=\"Normal\"><mcpttBoolean>" + value + "</mcpttBoolean></" + element + ">";
    }

    public static String call(String type, String group) {
        return "<session-type>" + type + "</session-type>" + uri("mcptt-request-uri", group);
    }

    public static List<String> found(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
