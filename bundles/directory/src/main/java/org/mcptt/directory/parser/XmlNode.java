package org.mcptt.directory.parser;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import java.io.StringReader;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.TextFiles;

/**
 * An element that knows its file and line, so that every complaint can name them. Elements are found by local name:
 * the releases of the standard, and the tools that write these documents, do not agree on namespaces.
 */
record XmlNode(
        String file, int line, String name, Map<String, String> attributes, String text, List<XmlNode> children) {
    static final int NO_LIMIT = 999_999_999;

    private static final XMLInputFactory PARSERS = parsers();
    private static final Pattern YEARS_AND_MONTHS = Pattern.compile("(?i)P(?=.)(?:(\\d{1,9})Y)?(?:(\\d{1,9})M)?(.*)");
    private static final Set<String> HOLDERS_OF_URIS = Set.of("entry", "uri-entry", "PrivateCallURI");

    private static XMLInputFactory parsers() {
        XMLInputFactory factory = new WstxInputFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, 32);
        factory.setProperty("com.ctc.wstx.lazyParsing", false);
        return factory;
    }

    static XmlNode parse(byte[] content, String file, String rootName) {
        String text = TextFiles.decode(content, file);
        try {
            // The text is decoded already, and XML allows nothing before a declaration, not even a blank line.
            XMLStreamReader reader = PARSERS.createXMLStreamReader(
                    new StringReader(text.replaceFirst("\\A(\\s*)<\\?xml[^>\n]*>", "$1")));
            while (reader.next() != XMLStreamConstants.START_ELEMENT) {
                if (reader.getEventType() == XMLStreamConstants.DTD) {
                    throw new FileProblem(file, reader.getLocation().getLineNumber(), "a DTD is not allowed");
                }
            }
            XmlNode root = read(reader, file);
            while (reader.hasNext()) {
                reader.next();
            }
            if (!root.name().equalsIgnoreCase(rootName)) {
                throw root.problem("the root element must be <" + rootName + ">, not <" + root.name() + ">");
            }
            return root;
        } catch (XMLStreamException malformed) {
            throw new FileProblem(
                    file,
                    malformed.getLocation() == null
                            ? 0
                            : malformed.getLocation().getLineNumber(),
                    String.valueOf(malformed.getMessage()).lines().findFirst().orElse(""));
        }
    }

    private static XmlNode read(XMLStreamReader reader, String file) throws XMLStreamException {
        int line = reader.getLocation().getLineNumber();
        String name = reader.getLocalName();
        Map<String, String> attributes = new HashMap<>();
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            attributes.put(reader.getAttributeLocalName(i), trimmed(reader.getAttributeValue(i)));
        }
        StringBuilder text = new StringBuilder();
        List<XmlNode> children = new ArrayList<>();
        for (int event = reader.next(); event != XMLStreamConstants.END_ELEMENT; event = reader.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                XmlNode child = read(reader, file);
                if (!child.attribute("nil").equals(Optional.of("true"))) {
                    children.add(child);
                }
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(reader.getText());
            }
        }
        return new XmlNode(file, line, name, attributes, trimmed(text.toString()), children);
    }

    /** Strips white space, including the no-break and zero-width spaces that come with pasted text. */
    static String trimmed(String text) {
        return text.replace('\u00A0', ' ')
                .replace("\u200B", "")
                .replace("\uFEFF", "")
                .strip();
    }

    FileProblem problem(String cause) {
        return new FileProblem(file, line, cause);
    }

    /** The children of a name, with those that later releases put inside {@code <anyExt>}. */
    List<XmlNode> all(String child) {
        return children.stream()
                .flatMap(node -> node.name().equals("anyExt") ? node.children().stream() : Stream.of(node))
                .filter(node -> node.name().equals(child))
                .toList();
    }

    /** The elements at the end of a path. */
    List<XmlNode> every(String... path) {
        List<XmlNode> found = List.of(this);
        for (String step : path) {
            found = found.stream().flatMap(node -> node.all(step).stream()).toList();
        }
        return found;
    }

    /** The one element at the end of a path. It may be repeated only if the repeats say the same. */
    Optional<XmlNode> one(String... path) {
        List<XmlNode> found = every(path);
        for (int i = 1; i < found.size(); i++) {
            XmlNode first = found.get(0);
            if (!found.get(i).text().equals(first.text()) || !first.children().isEmpty()) {
                throw found.get(i).problem("<" + first.name() + "> is given already on line " + first.line());
            }
        }
        return found.stream().findFirst();
    }

    Optional<String> attribute(String attribute) {
        return Optional.ofNullable(attributes.get(attribute)).filter(value -> !value.isEmpty());
    }

    <T> T identity(String attribute, Function<String, T> type) {
        return identityIn(
                attribute(attribute).orElseThrow(() -> problem("<" + name + "> needs the attribute " + attribute)),
                type);
    }

    <T> T identityIn(String value, Function<String, T> type) {
        try {
            return type.apply(value);
        } catch (MalformedException notAUri) {
            throw problem('"' + value + "\" is not a SIP or tel URI such as sip:name@example.org");
        }
    }

    boolean asBoolean() {
        if (!text.matches("(?i)true|false|0|1")) {
            throw problem("<" + name + "> must be true or false, not \"" + text + '"');
        }
        return text.matches("(?i)true|1");
    }

    /** Whether a flag element is present and is either empty or true. */
    boolean has(String child) {
        return one(child)
                .filter(node -> node.text().isEmpty() || node.asBoolean())
                .isPresent();
    }

    int asNumber(int least, int most) {
        try {
            return Config.within(text.replaceFirst("^\\+", ""), least, most);
        } catch (IllegalArgumentException wrong) {
            throw problem("<" + name + ">: " + wrong.getMessage());
        }
    }

    /**
     * The xs:duration at the end of a path, unless that is absent or empty. Zero stands for no timer, and so does anything
     * longer than ten years.
     */
    Optional<Duration> duration(String... path) {
        return one(path).filter(node -> !node.text().isEmpty()).map(XmlNode::asDuration);
    }

    private Duration asDuration() {
        Matcher calendar = YEARS_AND_MONTHS.matcher(text.equals("0") ? "PT0S" : text);
        try {
            if (!calendar.matches()) {
                throw new DateTimeParseException("no duration", text, 0);
            }
            Duration value = Duration.parse("P" + (calendar.group(3).isEmpty() ? "0D" : calendar.group(3)))
                    .plusDays(365 * count(calendar.group(1)) + 30 * count(calendar.group(2)));
            if (!value.isZero() && value.compareTo(Duration.ofMillis(10)) < 0) {
                throw problem("<" + name + "> must be at least 10 ms, or zero for no timer");
            }
            return value.compareTo(Duration.ofDays(3650)) > 0 ? Duration.ZERO : value;
        } catch (DateTimeParseException wrong) {
            throw problem("<" + name + "> must be a duration such as PT30S, not \"" + text + '"');
        }
    }

    private static long count(@Nullable String digits) {
        return digits == null ? 0 : Long.parseLong(digits);
    }

    /** Reads a limit. Zero and very large numbers both mean no limit, since other servers write it in those ways. */
    int asLimit() {
        return text.matches("\\+?(0+|[1-9]\\d{9,})") ? NO_LIMIT : asNumber(1, NO_LIMIT);
    }

    /**
     * The identities in this element's {@code <uri-entry>} descendants, or in its own text. Empty ones are
     * placeholders.
     */
    <T> List<T> identities(Function<String, T> type) {
        if (children.isEmpty()) {
            return text.isEmpty() ? List.of() : List.of(identityIn(text, type));
        }
        return children.stream()
                .filter(child -> HOLDERS_OF_URIS.contains(child.name()))
                .flatMap(child -> child.identities(type).stream())
                .distinct()
                .toList();
    }
}
