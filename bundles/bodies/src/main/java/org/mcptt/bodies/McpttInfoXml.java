package org.mcptt.bodies;

import jakarta.xml.bind.JAXBElement;
import jakarta.xml.bind.annotation.XmlAccessType;
import jakarta.xml.bind.annotation.XmlAccessorType;
import jakarta.xml.bind.annotation.XmlAnyElement;
import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlMixed;
import jakarta.xml.bind.annotation.XmlRootElement;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.McpttInfo.Field;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.sip.MalformedException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;

/** The binding of mcptt-info (TS 24.379 annex F.1). */
@XmlRootElement(name = "mcpttinfo", namespace = McpttInfoXml.NS)
@XmlAccessorType(XmlAccessType.NONE)
@XmlType(name = "")
final class McpttInfoXml {
    static final String NS = "urn:3gpp:ns:mcpttInfo:1.0";

    private static final int MAX_EXTENSIONS = 32;
    /** The children of mcptt-Params in the schema's order. The empty name stands for other namespaces. */
    private static final List<String> ORDER = List.of(
            "mcptt-access-token",
            "session-type",
            "mcptt-request-uri",
            "mcptt-calling-user-id",
            "mcptt-called-party-id",
            "mcptt-calling-group-id",
            "required",
            "emergency-ind",
            "alert-ind",
            "imminentperil-ind",
            "broadcast-ind",
            "mc-org",
            "floor-state",
            "associated-group-id",
            "originated-by",
            "MKFC-GKTPs",
            "mcptt-client-id",
            "alert-ind-rcvd",
            "gw-mcptt-usage",
            "",
            "anyExt");

    @XmlElement(name = "mcptt-Params", namespace = NS)
    private Params params = new Params();

    /** The typed fields are used only for reading. Writing uses the last field alone, to keep the schema's order. */
    @XmlAccessorType(XmlAccessType.NONE)
    @XmlType(name = "")
    static final class Params {
        @XmlElement(name = "mcptt-access-token", namespace = NS)
        @Nullable
        Content token;

        @XmlElement(name = "session-type", namespace = NS)
        @Nullable
        Content sessionType;

        @XmlElement(name = "mcptt-request-uri", namespace = NS)
        @Nullable
        Content requestUri;

        @XmlElement(name = "mcptt-calling-user-id", namespace = NS)
        @Nullable
        Content callingUser;

        @XmlElement(name = "mcptt-called-party-id", namespace = NS)
        @Nullable
        Content calledParty;

        @XmlElement(name = "mcptt-calling-group-id", namespace = NS)
        @Nullable
        Content callingGroup;

        @XmlElement(name = "emergency-ind", namespace = NS)
        @Nullable
        Content emergency;

        @XmlElement(name = "alert-ind", namespace = NS)
        @Nullable
        Content alert;

        @XmlElement(name = "imminentperil-ind", namespace = NS)
        @Nullable
        Content imminentPeril;

        @XmlElement(name = "broadcast-ind", namespace = NS)
        @Nullable
        Content broadcast;

        @XmlElement(name = "mcptt-client-id", namespace = NS)
        @Nullable
        Content client;

        @XmlElement(name = "originated-by", namespace = NS)
        @Nullable
        Content originatedBy;

        @XmlElement(name = "alert-ind-rcvd", namespace = NS)
        @Nullable
        Content alertReceived;

        @XmlElement(name = "associated-group-id", namespace = NS)
        @Nullable
        Content associatedGroup;

        @XmlAnyElement
        List<Object> others = new ArrayList<>();

        /** Removes the functional alias from anyExt, since the rest of anyExt is passed on unchecked. */
        private @Nullable Content takeAlias() {
            Content alias = new Content();
            for (Object other : List.copyOf(others)) {
                Element element = (Element) other;
                NodeList found = element.getElementsByTagNameNS("*", nameOf(Field.FUNCTIONAL_ALIAS));
                while (found.getLength() > 0) {
                    Node node = found.item(0);
                    alias.uri = node.getTextContent();
                    node.getParentNode().removeChild(node);
                }
                if (nameOf(Field.FUNCTIONAL_ALIAS).equals(element.getLocalName())) {
                    others.remove(other);
                }
            }
            return alias;
        }

        @Nullable
        Content get(Field field) {
            return switch (field) {
                case ACCESS_TOKEN -> token;
                case SESSION_TYPE -> sessionType;
                case REQUEST_URI -> requestUri;
                case CALLING_USER_ID -> callingUser;
                case CALLED_PARTY_ID -> calledParty;
                case CALLING_GROUP_ID -> callingGroup;
                case EMERGENCY -> emergency;
                case ALERT -> alert;
                case IMMINENT_PERIL -> imminentPeril;
                case BROADCAST -> broadcast;
                case ORIGINATED_BY -> originatedBy;
                case CLIENT_ID -> client;
                case ASSOCIATED_GROUP_ID -> associatedGroup;
                case FUNCTIONAL_ALIAS -> takeAlias();
                case ALERT_RECEIVED -> alertReceived;
            };
        }
    }

    /** A value, either in a wrapper element as in the published standard, or bare as in the drafts. */
    @XmlAccessorType(XmlAccessType.NONE)
    @XmlType(name = "")
    static final class Content {
        @XmlAttribute
        @Nullable
        String type;

        @XmlElement(name = "mcpttURI", namespace = NS)
        @Nullable
        String uri;

        @XmlElement(name = "mcpttString", namespace = NS)
        @Nullable
        String string;

        @XmlElement(name = "mcpttBoolean", namespace = NS)
        @Nullable
        String flag;

        @XmlMixed
        List<String> bare = new ArrayList<>();

        String text() {
            return Stream.of(uri, string, flag)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseGet(() -> String.join("", bare))
                    .strip();
        }
    }

    private static String nameOf(Field field) {
        return switch (field) {
            case ACCESS_TOKEN -> "mcptt-access-token";
            case SESSION_TYPE -> "session-type";
            case REQUEST_URI -> "mcptt-request-uri";
            case CALLING_USER_ID -> "mcptt-calling-user-id";
            case CALLED_PARTY_ID -> "mcptt-called-party-id";
            case CALLING_GROUP_ID -> "mcptt-calling-group-id";
            case EMERGENCY -> "emergency-ind";
            case ALERT -> "alert-ind";
            case IMMINENT_PERIL -> "imminentperil-ind";
            case BROADCAST -> "broadcast-ind";
            case ORIGINATED_BY -> "originated-by";
            case CLIENT_ID -> "mcptt-client-id";
            case ASSOCIATED_GROUP_ID -> "associated-group-id";
            case FUNCTIONAL_ALIAS -> "functional-alias-URI";
            case ALERT_RECEIVED -> "alert-ind-rcvd";
        };
    }

    McpttInfo toPart() {
        Map<Field, String> fields = new EnumMap<>(Field.class);
        for (Field field : Field.values()) {
            Content content = params.get(field);
            if (content != null && "Encrypted".equalsIgnoreCase(content.type)) {
                throw new MalformedException(
                        "<" + nameOf(field) + "> is encrypted, and this server takes only plain values");
            }
            if (content != null && !content.text().isEmpty()) {
                fields.put(field, normalised(field, content.text()));
            }
        }
        if (params.others.size() > MAX_EXTENSIONS) {
            throw new MalformedException("<mcptt-Params> may have " + MAX_EXTENSIONS + " extension elements");
        }
        return new McpttInfo(
                fields,
                params.others.stream()
                        .map(other -> Fragments.toText((Element) other))
                        .toList());
    }

    private static String normalised(Field field, String text) {
        return switch (field) {
            case SESSION_TYPE ->
                SessionType.parse(text).map(SessionType::toString).orElse(text);
            case EMERGENCY, ALERT, IMMINENT_PERIL, BROADCAST, ALERT_RECEIVED -> {
                if (!text.matches("(?i)true|false|0|1")) {
                    throw new MalformedException("<" + nameOf(field) + "> is neither true nor false");
                }
                yield Boolean.toString(text.matches("(?i)true|1"));
            }
            default -> text;
        };
    }

    static McpttInfoXml of(McpttInfo info) {
        McpttInfoXml xml = new McpttInfoXml();
        List<Object> children = xml.params.others;
        info.without(Field.FUNCTIONAL_ALIAS)
                .fields()
                .forEach((field, value) -> children.add(
                        new JAXBElement<>(new QName(NS, nameOf(field)), Content.class, wrapped(field, value))));
        info.extensions().forEach(text -> children.add(Fragments.toElement(text)));
        info.get(Field.FUNCTIONAL_ALIAS).ifPresent(alias -> addAlias(children, alias));
        children.sort(Comparator.comparingInt(McpttInfoXml::place));
        return xml;
    }

    private static void addAlias(List<Object> children, String alias) {
        Element extensions = children.stream()
                .filter(child -> place(child) == ORDER.indexOf("anyExt"))
                .map(Element.class::cast)
                .findFirst()
                .orElseGet(() -> {
                    Element added = Fragments.toElement("<anyExt xmlns=\"" + NS + "\"/>");
                    children.add(added);
                    return added;
                });
        Element wrapper = extensions.getOwnerDocument().createElementNS(NS, nameOf(Field.FUNCTIONAL_ALIAS));
        wrapper.setAttributeNS(null, "type", "Normal");
        wrapper.appendChild(extensions.getOwnerDocument().createElementNS(NS, "mcpttURI"))
                .setTextContent(alias);
        extensions.appendChild(wrapper);
    }

    private static Content wrapped(Field field, String value) {
        Content content = new Content();
        switch (field) {
            case SESSION_TYPE, BROADCAST -> content.bare.add(value);
            case ACCESS_TOKEN, CLIENT_ID -> content.string = value;
            case EMERGENCY, ALERT, IMMINENT_PERIL, ALERT_RECEIVED -> content.flag = value;
            default -> content.uri = value;
        }
        content.type = content.bare.isEmpty() ? "Normal" : null;
        return content;
    }

    private static int place(Object child) {
        String name = child instanceof Element element
                ? (NS.equals(element.getNamespaceURI()) ? element.getLocalName() : "")
                : ((JAXBElement<?>) child).getName().getLocalPart();
        return ORDER.contains(name) ? ORDER.indexOf(name) : ORDER.indexOf("");
    }
}
