package org.mcptt.api.body;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.mcptt.api.sip.Part;

/**
 * A session description (RFC 4566). A session-level address or direction is folded into each media section.
 *
 * @param attributes the session-level {@code a=} lines, without that prefix
 */
public record Sdp(Origin origin, List<String> attributes, List<Media> media) implements Part {
    public static final String TYPE = "application/sdp";

    public Sdp {
        attributes = List.copyOf(attributes);
        media = List.copyOf(media);
    }

    /** This description with each of its sections changed. */
    public Sdp mapping(UnaryOperator<Media> change) {
        return new Sdp(origin, attributes, media.stream().map(change).toList());
    }

    /** The {@code o=} line. */
    public record Origin(String user, String session, String version, String address) {}

    /**
     * One {@code m=} section.
     *
     * @param title the {@code i=} line, or empty
     * @param bandwidths the {@code b=} lines, without that prefix
     */
    public record Media(
            String type,
            int port,
            String protocol,
            List<String> formats,
            String address,
            String title,
            List<String> bandwidths,
            List<String> attributes) {
        public Media {
            formats = List.copyOf(formats);
            bandwidths = List.copyOf(bandwidths);
            attributes = List.copyOf(attributes);
        }

        public Media withAttributes(List<String> changed) {
            return new Media(type, port, protocol, formats, address, title, bandwidths, changed);
        }

        public Media at(String otherAddress, int otherPort) {
            return new Media(type, otherPort, protocol, formats, otherAddress, title, bandwidths, attributes);
        }

        public Media withFormats(List<String> changed) {
            return new Media(type, port, protocol, changed, address, title, bandwidths, attributes);
        }

        /** What follows a prefix, such as "rtcp:", in the first attribute that starts with it. */
        public Optional<String> attribute(String prefix) {
            return attributes.stream()
                    .filter(line -> line.regionMatches(true, 0, prefix, 0, prefix.length()))
                    .map(line -> line.substring(prefix.length()).strip())
                    .findFirst();
        }
    }

    @Override
    public String contentType() {
        return TYPE;
    }
}
