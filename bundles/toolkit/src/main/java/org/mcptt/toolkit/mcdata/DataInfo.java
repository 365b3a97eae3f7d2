package org.mcptt.toolkit.mcdata;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.mcptt.api.procedure.BodyType;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.state.Immutable;

/**
 * The {@code mcdata-info} body (TS 24.282 annex D.1).
 *
 * @param values the text of each element, by its name
 */
public record DataInfo(Map<String, String> values) {
    public static final String REQUEST_TYPE = "request-type";
    public static final String REQUEST_URI = "mcdata-request-uri";
    public static final String CALLING_USER = "mcdata-calling-user-id";
    public static final String CALLING_GROUP = "mcdata-calling-group-id";
    public static final String ONE_TO_ONE = "one-to-one-sds";
    public static final String TO_GROUP = "group-sds";
    public static final DataInfo EMPTY = new DataInfo(Map.of());
    public static final BodyType<DataInfo> TYPE = new Xml();

    /** The elements that are read, in the schema's order. */
    private static final List<String> ELEMENTS = List.of(REQUEST_TYPE, REQUEST_URI, CALLING_USER, CALLING_GROUP);

    public DataInfo {
        values = Map.copyOf(values);
    }

    public Optional<String> get(String element) {
        return Optional.ofNullable(values.get(element));
    }

    public DataInfo with(String element, Object value) {
        return new DataInfo(Immutable.with(values, element, value.toString()));
    }

    /** Reads by local names, and takes a value with or without its wrapping element. */
    private static final class Xml implements BodyType<DataInfo> {
        private static final int MAX_DEPTH = 32;

        @Override
        public String contentType() {
            return "application/vnd.3gpp.mcdata-info+xml";
        }

        @Override
        public DataInfo decode(byte[] content) {
            XMLInputFactory parsers = XMLInputFactory.newDefaultFactory();
            parsers.setProperty(XMLInputFactory.SUPPORT_DTD, false);
            try {
                return read(parsers.createXMLStreamReader(new ByteArrayInputStream(content)));
            } catch (XMLStreamException malformed) {
                throw new MalformedException("the mcdata-info body is not well-formed XML");
            }
        }

        private static DataInfo read(XMLStreamReader reader) throws XMLStreamException {
            Map<String, String> found = new HashMap<>();
            List<String> path = new ArrayList<>();
            while (reader.hasNext()) {
                int event = reader.next();
                if (event == XMLStreamConstants.DTD || path.size() > MAX_DEPTH) {
                    throw new MalformedException("the mcdata-info body may have no DTD, and " + MAX_DEPTH + " levels");
                } else if (reader.isStartElement()) {
                    path.add(reader.getLocalName());
                } else if (reader.isEndElement()) {
                    path.remove(path.size() - 1);
                } else if (reader.isCharacters() && path.size() > 2 && ELEMENTS.contains(path.get(2))) {
                    found.merge(path.get(2), reader.getText(), String::concat);
                }
            }
            found.replaceAll((name, text) -> text.strip());
            found.values().removeIf(String::isEmpty);
            return new DataInfo(found);
        }

        @Override
        public byte[] encode(DataInfo info) {
            String params = ELEMENTS.stream()
                    .flatMap(name -> info
                            .get(name)
                            .map(text -> text.replace("&", "&amp;")
                                    .replace("<", "&lt;")
                                    .replace(">", "&gt;"))
                            .map(text -> name.equals(REQUEST_TYPE)
                                    ? "<%1$s>%2$s</%1$s>".formatted(name, text)
                                    : "<%1$s type=\"Normal\"><mcdataURI>%2$s</mcdataURI></%1$s>".formatted(name, text))
                            .stream())
                    .collect(Collectors.joining());
            return ("<?xml version=\"1.0\" encoding=\"UTF-8\"?><mcdatainfo xmlns=\"urn:3gpp:ns:mcdataInfo:1.0\"><mcdata-Params>"
                            + params + "</mcdata-Params></mcdatainfo>")
                    .getBytes(UTF_8);
        }
    }
}
