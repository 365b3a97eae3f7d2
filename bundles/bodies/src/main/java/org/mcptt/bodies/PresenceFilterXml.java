package org.mcptt.bodies;

import jakarta.xml.bind.annotation.XmlAccessType;
import jakarta.xml.bind.annotation.XmlAccessorType;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElementWrapper;
import jakarta.xml.bind.annotation.XmlRootElement;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.api.body.PresenceFilter;

/** The binding of simple-filter (RFC 4661). The server only reads it. */
@XmlRootElement(name = "filter-set", namespace = PresenceFilterXml.NS)
@XmlAccessorType(XmlAccessType.NONE)
@XmlType(name = "")
final class PresenceFilterXml {
    static final String NS = "urn:ietf:params:xml:ns:simple-filter";

    /** Matches the one expression of TS 24.379 clause 9.3.2.2, so that no XPath from a peer is ever evaluated. */
    private static final Pattern TUPLE = Pattern.compile("tuple\\s*+\\[\\s*+@id\\s*+=\\s*+[\"']([^\"']++)");

    @XmlElement(namespace = NS)
    private List<Filter> filter = new ArrayList<>();

    /** One filter. */
    @XmlAccessorType(XmlAccessType.NONE)
    @XmlType(name = "")
    static final class Filter {
        @XmlElementWrapper(name = "what", namespace = NS)
        @XmlElement(namespace = NS)
        List<String> include = new ArrayList<>();
    }

    PresenceFilter toPart() {
        return new PresenceFilter(filter.stream()
                .flatMap(each -> each.include.stream())
                .map(TUPLE::matcher)
                .filter(Matcher::find)
                .map(found -> found.group(1).strip())
                .findFirst());
    }
}
