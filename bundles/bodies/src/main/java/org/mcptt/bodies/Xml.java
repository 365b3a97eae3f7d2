package org.mcptt.bodies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import jakarta.xml.bind.JAXBContext;
import jakarta.xml.bind.JAXBException;
import jakarta.xml.bind.Marshaller;
import jakarta.xml.bind.Unmarshaller;
import jakarta.xml.bind.annotation.XmlRootElement;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.util.StreamReaderDelegate;
import org.glassfish.jaxb.runtime.marshaller.NamespacePrefixMapper;
import org.glassfish.jaxb.runtime.v2.JAXBContextFactory;
import org.mcptt.api.sip.MalformedException;

/**
 * JAXB over a parser that rejects DTDs and deep nesting. Readers and writers are costly to make, so they are pooled.
 */
final class Xml {
    private static final int MAX_DEPTH = 32;
    private static final byte[] DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>".getBytes(UTF_8);

    private final XMLInputFactory parsers = new WstxInputFactory();
    private final Map<Class<?>, Binding> bindings = new HashMap<>();

    /** One root element. Each has a context of its own, so that a document declares only its own namespaces. */
    private record Binding(JAXBContext context, QName root, Queue<Unmarshaller> readers, Queue<Marshaller> writers) {}

    Xml(Class<?>... roots) {
        parsers.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        parsers.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        parsers.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, MAX_DEPTH);
        parsers.setProperty("com.ctc.wstx.lazyParsing", false);
        for (Class<?> root : roots) {
            XmlRootElement element = root.getAnnotation(XmlRootElement.class);
            try {
                // JAXBContext.newInstance finds no implementation under OSGi.
                JAXBContext context = new JAXBContextFactory().createContext(new Class<?>[] {root}, Map.of());
                bindings.put(
                        root,
                        new Binding(
                                context,
                                new QName(element.namespace(), element.name()),
                                new ConcurrentLinkedQueue<>(),
                                new ConcurrentLinkedQueue<>()));
            } catch (JAXBException broken) {
                throw new IllegalStateException(root + " cannot be bound", broken);
            }
        }
    }

    /** Errors give the position but never quote the text, which may hold an access token. */
    <T> T read(byte[] content, Optional<String> charset, Class<T> type) {
        Binding binding = requireNonNull(bindings.get(type));
        String name = binding.root().getLocalPart();
        XMLStreamReader reader = null;
        try {
            reader = new Lenient(open(content, charset), binding.root().getNamespaceURI());
            while (reader.next() != XMLStreamConstants.START_ELEMENT) {
                if (reader.getEventType() == XMLStreamConstants.DTD) {
                    throw new MalformedException("an XML body may not have a DTD");
                }
            }
            if (!reader.getLocalName().equals(name)
                    || !reader.getNamespaceURI().equals(binding.root().getNamespaceURI())) {
                throw new MalformedException("the body's root element must be " + binding.root());
            }
            Unmarshaller pooled = binding.readers().poll();
            Unmarshaller unmarshaller = pooled == null ? binding.context().createUnmarshaller() : pooled;
            T value = unmarshaller.unmarshal(reader, type).getValue();
            binding.readers().add(unmarshaller);
            reader.close();
            return value;
        } catch (XMLStreamException | JAXBException malformed) {
            String place =
                    reader == null ? "" : " at line " + reader.getLocation().getLineNumber();
            throw new MalformedException("the <" + name + "> body is not well-formed XML, or is nested more than "
                    + MAX_DEPTH + " deep," + place);
        }
    }

    /**
     * Tolerates blank lines before the XML declaration, and the NUL of a C string at the end, as some senders leave.
     */
    private XMLStreamReader open(byte[] content, Optional<String> charset) throws XMLStreamException {
        int start = 0;
        while (start < content.length && Character.isWhitespace(content[start])) {
            start++;
        }
        int end = content.length;
        while (end > start && content[end - 1] == 0 && content[Math.min(start + 1, end - 1)] != 0) {
            end--;
        }
        InputStream in = new ByteArrayInputStream(content, start, end - start);
        return charset.isPresent()
                ? parsers.createXMLStreamReader(in, charset.get())
                : parsers.createXMLStreamReader(in);
    }

    byte[] write(Object root) {
        Binding binding = requireNonNull(bindings.get(root.getClass()));
        ByteArrayOutputStream out = new ByteArrayOutputStream(512);
        out.writeBytes(DECLARATION);
        try {
            Marshaller pooled = binding.writers().poll();
            Marshaller marshaller = pooled == null ? newWriter(binding) : pooled;
            marshaller.marshal(root, out);
            binding.writers().add(marshaller);
        } catch (JAXBException unwritable) {
            throw new IllegalStateException(binding.root() + " cannot be written", unwritable);
        }
        return out.toByteArray();
    }

    private static Marshaller newWriter(Binding binding) throws JAXBException {
        Marshaller marshaller = binding.context().createMarshaller();
        marshaller.setProperty(Marshaller.JAXB_FRAGMENT, true);
        marshaller.setProperty("org.glassfish.jaxb.namespacePrefixMapper", new NamespacePrefixMapper() {
            @Override
            public String getPreferredPrefix(String namespace, String suggestion, boolean required) {
                if (namespace.equals(binding.root().getNamespaceURI())) {
                    return required ? "own" : "";
                }
                return switch (namespace) {
                    case PresenceXml.MCPTT -> "mcpttPI10";
                    case ConferenceInfoXml.MCPTT -> "mcpttConfInfo";
                    default -> suggestion;
                };
            }
        });
        return marshaller;
    }

    /** Reads the forms of the drafts, which have no namespace and two earlier element names, as the published forms. */
    private static final class Lenient extends StreamReaderDelegate {
        private final String namespace;

        Lenient(XMLStreamReader reader, String namespace) {
            super(reader);
            // JAXB compares names by identity.
            this.namespace = namespace.intern();
        }

        @Override
        public String getNamespaceURI() {
            String given = super.getNamespaceURI();
            return given == null || given.isEmpty() ? namespace : given;
        }

        @Override
        public String getLocalName() {
            return switch (super.getLocalName()) {
                case "mcptt-request-URI" -> "mcptt-request-uri";
                case "mbms-usage-info" -> "mcptt-mbms-usage-info";
                default -> super.getLocalName();
            };
        }
    }
}
