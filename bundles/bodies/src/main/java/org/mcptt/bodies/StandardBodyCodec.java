package org.mcptt.bodies;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Collectors;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.body.ConferenceInfo;
import org.mcptt.api.body.EmbeddedRequest;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.MbmsUsage;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.body.Presence;
import org.mcptt.api.body.PresenceFilter;
import org.mcptt.api.body.ResourceList;
import org.mcptt.api.body.Sdp;
import org.mcptt.api.body.ServiceSettings;
import org.mcptt.api.body.SettingsOfClients;
import org.mcptt.api.body.UnsupportedBodyException;
import org.mcptt.api.procedure.BodyType;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.HeaderValue;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.Part;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** The codec for every body type that the server knows, in its published and draft spellings. */
@Component
public final class StandardBodyCodec implements BodyCodec {
    private static final int MAX_NESTING = 4;

    private final Xml xml = new Xml(
            McpttInfoXml.class,
            ConferenceInfoXml.class,
            PresenceXml.class,
            ServiceSettingsXml.class,
            PresenceFilterXml.class,
            ResourceListXml.class,
            LocationInfoXml.class,
            MbmsUsageXml.class);

    private final Set<String> declared = new CopyOnWriteArraySet<>();

    /** A type stays known when its bundle stops, so that no message is refused while that bundle is updated. */
    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC, unbind = "keep")
    public void declare(BodyType<?> type) {
        declared.add(type.contentType().toLowerCase(Locale.ROOT));
    }

    void keep(BodyType<?> gone) {
        declare(gone);
    }

    @Override
    public Body decode(RawPart content) {
        List<Part> parts = new ArrayList<>();
        collect(content, true, 0, parts);
        return new Body(parts);
    }

    private void collect(RawPart raw, boolean required, int depth, List<Part> parts) {
        HeaderValue type = HeaderValue.parse(raw.contentType());
        boolean multipart = type.value().toLowerCase(Locale.ROOT).startsWith("multipart/");
        if (!multipart && !type.is(EmbeddedRequest.TYPE)) {
            Optional<Part> known = read(type, raw.content());
            if (known.isEmpty() && required && !declared.contains(type.value().toLowerCase(Locale.ROOT))) {
                throw new UnsupportedBodyException(type.value());
            }
            parts.add(known.orElse(raw));
        } else if (depth == MAX_NESTING) {
            throw new MalformedException("multiparts and messages may be nested " + MAX_NESTING + " deep");
        } else if (multipart) {
            Multipart.split(raw).forEach(piece -> collect(piece.part(), piece.required(), depth + 1, parts));
        } else {
            List<Part> inner = new ArrayList<>();
            Optional<SipRequest> request = SipText.read(raw.content());
            request.flatMap(found -> found.body().find(RawPart.class))
                    .ifPresent(body -> collect(body, false, depth + 1, inner));
            parts.add(request.<Part>map(found -> new EmbeddedRequest(found.withBody(new Body(inner))))
                    .orElse(raw));
        }
        if (parts.size() > Multipart.MAX_PARTS) {
            throw Multipart.tooManyParts();
        }
    }

    private Optional<Part> read(HeaderValue type, byte[] content) {
        Optional<String> charset = type.parameters().get("charset");
        return switch (type.value().toLowerCase(Locale.ROOT)) {
            case Sdp.TYPE -> Optional.of(SdpText.read(new String(content, UTF_8)));
            case McpttInfo.TYPE, "application/vnd.3gpp.mcptt-info", "application/g.3gpp.mcptt-info+xml" ->
                Optional.of(xml.read(content, charset, McpttInfoXml.class).toPart());
            case ConferenceInfo.TYPE ->
                Optional.of(xml.read(content, charset, ConferenceInfoXml.class).toPart());
            case Presence.TYPE ->
                Optional.of(xml.read(content, charset, PresenceXml.class).toPart());
            case ServiceSettings.TYPE ->
                Optional.of(xml.read(content, charset, ServiceSettingsXml.class).toPart());
            case PresenceFilter.TYPE ->
                Optional.of(xml.read(content, charset, PresenceFilterXml.class).toPart());
            case ResourceList.TYPE ->
                Optional.of(xml.read(content, charset, ResourceListXml.class).toPart());
            case LocationInfo.TYPE,
                    "application/vnd.3gpp.location-info+xml",
                    "application/vdn.3gpp.location-info+xml" -> Optional.of(location(content, charset));
            case MbmsUsage.TYPE ->
                Optional.of(xml.read(content, charset, MbmsUsageXml.class).toPart());
            // A core's service information in a third-party REGISTER, which says nothing that the server needs.
            case "application/3gpp-ims+xml" -> Optional.of(new RawPart(type.value(), content));
            default -> Optional.empty();
        };
    }

    /** An unreadable location stays a raw part, so that the alert or call that it came with does not fail. */
    private Part location(byte[] content, Optional<String> charset) {
        try {
            return xml.read(content, charset, LocationInfoXml.class).toPart();
        } catch (MalformedException unreadable) {
            return new RawPart(LocationInfo.TYPE, content);
        }
    }

    @Override
    public RawPart encode(Body body) {
        List<RawPart> parts = body.parts().stream().map(this::write).toList();
        return parts.size() == 1 ? parts.get(0) : Multipart.join(parts);
    }

    private RawPart write(Part part) {
        if (part instanceof RawPart raw) {
            return raw;
        }
        if (part instanceof Sdp sdp) {
            return new RawPart(Sdp.TYPE, SdpText.write(sdp).getBytes(UTF_8));
        }
        if (part instanceof EmbeddedRequest embedded) {
            SipRequest request = embedded.request();
            return new RawPart(
                    EmbeddedRequest.TYPE,
                    SipText.write(
                            request,
                            Optional.of(request.body())
                                    .filter(body -> !body.isEmpty())
                                    .map(this::encode)));
        }
        return new RawPart(part.contentType(), xml.write(bound(part)));
    }

    private static Object bound(Part part) {
        if (part instanceof McpttInfo info) {
            return McpttInfoXml.of(info);
        }
        if (part instanceof ConferenceInfo roster) {
            return ConferenceInfoXml.of(roster);
        }
        if (part instanceof Presence presence) {
            return PresenceXml.of(presence);
        }
        if (part instanceof ServiceSettings settings) {
            return ServiceSettingsXml.of(List.of(settings));
        }
        if (part instanceof SettingsOfClients all) {
            return ServiceSettingsXml.of(all.clients());
        }
        if (part instanceof LocationInfo location) {
            return LocationInfoXml.of(location);
        }
        if (part instanceof MbmsUsage usage) {
            return MbmsUsageXml.of(usage);
        }
        if (part instanceof ResourceList list) {
            return ResourceListXml.of(list);
        }
        throw new UnsupportedBodyException(part.contentType());
    }

    @Override
    public String accepted() {
        return String.join(
                        ", ",
                        Sdp.TYPE,
                        McpttInfo.TYPE,
                        ConferenceInfo.TYPE,
                        Presence.TYPE,
                        ServiceSettings.TYPE,
                        PresenceFilter.TYPE,
                        ResourceList.TYPE,
                        LocationInfo.TYPE,
                        MbmsUsage.TYPE,
                        EmbeddedRequest.TYPE,
                        "multipart/mixed")
                + declared.stream().map(type -> ", " + type).collect(Collectors.joining());
    }
}
