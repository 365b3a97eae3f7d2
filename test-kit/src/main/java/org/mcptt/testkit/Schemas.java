package org.mcptt.testkit;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.mcptt.api.sip.SipMessage;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;
import org.xml.sax.SAXException;

/**
 * The standards' own schemas, which are not part of this project. They are in {@code schemas/}, in the folder that the
 * system property {@code mcptt.reference} names. Without them a check is skipped, but CI fails if that property is set.
 */
public final class Schemas {
    private static final String PROPERTY = "mcptt.reference";

    public static final Path REFERENCE = Path.of(System.getProperty(PROPERTY, "."));

    /** PIDF is left out, since TS 24.379 puts a URN in an attribute that its schema keeps for names. */
    private static final Map<String, List<String>> BY_ROOT = Map.of(
            "mcpttinfo", List.of("mcpttinfo.xsd"),
            "conference-info", List.of("xml.xsd", "conference.xsd"),
            "location-info", List.of("mcpttlocation-24379-id0.xsd"),
            "resource-lists", List.of("xml.xsd", "resourcelists.xsd"));

    private static final Pattern DOCUMENT =
            Pattern.compile("(?s)<((?:\\w+:)?(" + String.join("|", BY_ROOT.keySet()) + "))[ >].*?</\\1>");
    private static final Map<List<String>, Schema> COMPILED = new ConcurrentHashMap<>();
    private static final Set<String> VALID = ConcurrentHashMap.newKeySet();

    private Schemas() {}

    private static boolean arePresent() {
        boolean present = Files.isDirectory(REFERENCE.resolve("schemas"));
        assertThat(present || System.getProperty(PROPERTY) == null || System.getenv("CI") == null)
                .as("%s holds the schemas", REFERENCE)
                .isTrue();
        return present;
    }

    public static void require() {
        assumeTrue(arePresent(), REFERENCE + " is absent");
    }

    /** Checks every XML body that has a schema, and returns the names of their root elements. */
    public static Set<String> check(Collection<? extends SipMessage> messages) {
        Set<String> roots = new TreeSet<>();
        if (arePresent()) {
            messages.stream()
                    .flatMap(message -> DOCUMENT.matcher(Texts.of(message)).results())
                    .forEach(found -> {
                        roots.add(found.group(2));
                        if (!VALID.contains(found.group())) {
                            assertThatCode(() -> validator(requireNonNull(BY_ROOT.get(found.group(2))))
                                            .validate(new StreamSource(new StringReader(found.group()))))
                                    .as(found.group())
                                    .doesNotThrowAnyException();
                            VALID.add(found.group());
                        }
                    });
        }
        return roots;
    }

    public static Validator validator(List<String> files) {
        return COMPILED.computeIfAbsent(files, Schemas::compile).newValidator();
    }

    private static Schema compile(List<String> files) {
        try {
            SchemaFactory factory = SchemaFactory.newDefaultInstance();
            factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
            factory.setResourceResolver((type, namespace, publicId, systemId, base) ->
                    type.equals(XMLConstants.XML_DTD_NS_URI) ? emptyDtd() : null);
            return factory.newSchema(files.stream()
                    .map(name -> new StreamSource(
                            REFERENCE.resolve("schemas/" + name).toFile()))
                    .toArray(StreamSource[]::new));
        } catch (SAXException unreadable) {
            throw new IllegalStateException(unreadable);
        }
    }

    private static LSInput emptyDtd() {
        try {
            LSInput input = ((DOMImplementationLS) DocumentBuilderFactory.newDefaultInstance()
                            .newDocumentBuilder()
                            .getDOMImplementation())
                    .createLSInput();
            input.setStringData(" ");
            return input;
        } catch (ParserConfigurationException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
