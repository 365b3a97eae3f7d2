package org.mcptt.bodies;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.Syntax;

/** Session descriptions as text (RFC 4566). */
final class SdpText {
    private static final Pattern SPACES = Pattern.compile("\\s+");
    private static final Pattern MEDIA = Pattern.compile("m=\\s*(\\S+)\\s+(\\d{1,5})(?:/\\d+)?\\s+(\\S+)\\s*(.*)");
    private static final Pattern CONNECTION =
            Pattern.compile("(?i)c=\\s*IN\\s+IP[46]\\s+\\[?([\\w.:-]+)(?:%[\\w.]+)?]?(?:/[\\d/]+)?");
    private static final Pattern SPACE_AFTER_NAME = Pattern.compile("^([\\w-]+:)\\s+");
    private static final int MAX_LINES = 512;
    private static final Set<String> DIRECTIONS = Set.of("sendrecv", "sendonly", "recvonly", "inactive");

    private SdpText() {}

    static Sdp read(String text) {
        List<String> lines = text.lines()
                .map(line -> Syntax.printable(line).strip())
                .filter(line -> !line.isEmpty())
                .toList();
        if (lines.isEmpty() || !lines.get(0).equals("v=0") || lines.size() > MAX_LINES) {
            throw new MalformedException("an SDP body starts with v=0, and may have " + MAX_LINES + " lines");
        }
        List<List<String>> sections = new ArrayList<>(List.of(new ArrayList<>()));
        for (String line : lines) {
            if (line.startsWith("m=")) {
                sections.add(new ArrayList<>());
            }
            sections.get(sections.size() - 1).add(line);
        }
        List<String> session = sections.get(0);
        String[] origin =
                values(session, "o=").stream().findFirst().orElse("").transform(line -> SPACES.split(line, -1));
        // Some senders put spaces in the user name, so the fields are counted from the end of the line.
        int last = origin.length - 1;
        if (origin.length < 6) {
            throw new MalformedException("the SDP has no valid o= line");
        }
        return new Sdp(
                new Sdp.Origin(origin[0], origin[last - 4], origin[last - 3], origin[last]),
                attributesIn(session).stream()
                        .filter(attribute -> !DIRECTIONS.contains(attribute))
                        .toList(),
                sections.stream()
                        .skip(1)
                        .map(section -> media(section, session))
                        .toList());
    }

    private static Sdp.Media media(List<String> section, List<String> session) {
        Matcher media = MEDIA.matcher(section.get(0));
        Optional<String> address = Stream.concat(section.stream(), session.stream())
                .filter(line -> line.startsWith("c="))
                .findFirst()
                .map(CONNECTION::matcher)
                .filter(Matcher::matches)
                .map(found -> found.group(1));
        int port = media.matches() ? Integer.parseInt(media.group(2)) : -1;
        if (port < 0 || port > 65_535 || (address.isEmpty() && port != 0)) {
            throw new MalformedException(
                    "the SDP section " + section.get(0) + " is malformed, or has no valid c= line");
        }
        List<String> attributes = new ArrayList<>(attributesIn(section));
        if (attributes.stream().noneMatch(DIRECTIONS::contains)) {
            attributesIn(session).stream().filter(DIRECTIONS::contains).forEach(attributes::add);
        }
        return new Sdp.Media(
                media.group(1),
                port,
                media.group(3),
                Syntax.split(media.group(4), ' '),
                address.orElse("0.0.0.0"),
                values(section, "i=").stream().findFirst().orElse(""),
                values(section, "b="),
                attributes);
    }

    private static List<String> attributesIn(List<String> lines) {
        return values(lines, "a=").stream()
                .map(String::strip)
                .map(line -> DIRECTIONS.contains(line.toLowerCase(Locale.ROOT))
                        ? line.toLowerCase(Locale.ROOT)
                        : SPACE_AFTER_NAME.matcher(line).replaceFirst("$1"))
                .toList();
    }

    private static List<String> values(List<String> lines, String prefix) {
        return lines.stream()
                .filter(line -> line.startsWith(prefix))
                .map(line -> line.substring(prefix.length()))
                .toList();
    }

    static String write(Sdp sdp) {
        Sdp.Origin origin = sdp.origin();
        String shared =
                sdp.media().isEmpty() ? origin.address() : sdp.media().get(0).address();
        List<String> lines = new ArrayList<>(List.of(
                "v=0",
                "o=" + origin.user() + ' ' + origin.session() + ' ' + origin.version() + ' '
                        + network(origin.address()),
                "s=-",
                "c=" + network(shared),
                "t=0 0"));
        sdp.attributes().forEach(attribute -> lines.add("a=" + attribute));
        for (Sdp.Media media : sdp.media()) {
            lines.add("m=" + media.type() + ' ' + media.port() + ' ' + media.protocol() + ' '
                    + String.join(" ", media.formats()));
            if (!media.title().isEmpty()) {
                lines.add("i=" + media.title());
            }
            if (!media.address().equals(shared)) {
                lines.add("c=" + network(media.address()));
            }
            media.bandwidths().forEach(bandwidth -> lines.add("b=" + bandwidth));
            media.attributes().forEach(attribute -> lines.add("a=" + attribute));
        }
        return lines.stream().map(Syntax::printable).collect(Collectors.joining("\r\n", "", "\r\n"));
    }

    private static String network(String address) {
        return (address.contains(":") || address.endsWith(".invalid") ? "IN IP6 " : "IN IP4 ") + address;
    }
}
