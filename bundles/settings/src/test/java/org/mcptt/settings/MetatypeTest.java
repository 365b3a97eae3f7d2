package org.mcptt.settings;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.toolkit.settings.KnownKeys;
import org.mcptt.toolkit.settings.PartnerFiles;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** The descriptions that config:meta shows cover exactly the keys that the server knows. */
class MetatypeTest {
    @Test
    void everyServerKeyIsDescribedAndNoOther() throws Exception {
        assertThat(attributes(KnownKeys.SERVER.pid()))
                .extracting(attribute -> attribute.getAttribute("id"))
                .containsExactlyInAnyOrderElementsOf(KnownKeys.SERVER.keys("NAME"));
    }

    @Test
    void everyPartnerKeyIsDescribedAndNoOther() throws Exception {
        assertThat(attributes("mcptt.partner"))
                .extracting(attribute -> attribute.getAttribute("id"))
                .containsExactlyInAnyOrderElementsOf(PartnerFiles.KEYS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mcptt.server", "mcptt.partner"})
    void everyDescriptionIsComplete(String pid) throws Exception {
        assertThat(attributes(pid)).allSatisfy(attribute -> {
            String key = attribute.getAttribute("id");
            for (String part : List.of("name", "type", "description")) {
                assertThat(attribute.getAttribute(part))
                        .as("%s of %s", part, key)
                        .isNotBlank();
            }
            // Metatype splits a default at each unescaped comma, and would show only the first piece.
            assertThat(attribute.getAttribute("default"))
                    .as("default of %s", key)
                    .doesNotContainPattern("(?<!\\\\),");
        });
    }

    private static List<Element> attributes(String pid) throws Exception {
        try (InputStream xml = MetatypeTest.class.getResourceAsStream("/OSGI-INF/metatype/" + pid + ".xml")) {
            NodeList found = DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(requireNonNull(xml))
                    .getElementsByTagName("AD");
            return IntStream.range(0, found.getLength())
                    .mapToObj(index -> (Element) found.item(index))
                    .toList();
        }
    }
}
