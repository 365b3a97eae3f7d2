package org.mcptt.bodies;

import gov.nist.javax.sdp.fields.ConnectionField;
import gov.nist.javax.sdp.fields.MediaField;
import gov.nist.javax.sdp.parser.ParserFactory;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sdp.SdpException;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.Syntax;

/** Session descriptions as text (RFC 4566). */
final class SdpText {
    private static final Pattern SPACES = Pattern.compile("\\s+");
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
        if (origin.length != 6) {
            throw new MalformedException("the SDP has no valid o= line");
        }
        return new Sdp(
                new Sdp.Origin(origin[0], origin[1], origin[2], origin[5]),
                values(session, "a=").stream()
                        .filter(attribute -> !DIRECTIONS.contains(attribute))
                        .toList(),
                sections.stream()
                        .skip(1)
                        .map(section -> media(section, session))
                        .toList());
    }

    private static Sdp.Media media(List<String> section, List<String> session) {
        try {
            MediaField media = (MediaField)
                    ParserFactory.createParser(section.get(0) + "\n").parse();
            List<String> connections = Stream.concat(section.stream(), session.stream())
                    .filter(line -> line.startsWith("c="))
                    .toList();
            if (media.getPort() > 65_535 || (connections.isEmpty() && media.getPort() != 0)) {
                throw new ParseException("no address", 0);
            }
            String address = connections.isEmpty()
                    ? "0.0.0.0"
                    : ((ConnectionField) ParserFactory.createParser(connections.get(0) + "\n")
                                    .parse())
                            .getAddress();
            List<String> attributes = new ArrayList<>(values(section, "a="));
            if (attributes.stream().noneMatch(DIRECTIONS::contains)) {
                values(session, "a=").stream().filter(DIRECTIONS::contains).forEach(attributes::add);
            }
            List<?> formats = media.getFormats();
            return new Sdp.Media(
                    media.getMedia(),
                    media.getPort(),
                    media.getProto(),
                    formats.stream().map(String::valueOf).toList(),
                    address.replace("[", "").replace("]", ""),
                    values(section, "i=").stream().findFirst().orElse(""),
                    values(section, "b="),
                    attributes);
        } catch (ParseException | SdpException | RuntimeException malformed) {
            throw new MalformedException(
                    "the SDP section " + section.get(0) + " is malformed, or has no valid c= line", malformed);
        }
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
