package org.mcptt.api.procedure;

import java.util.Optional;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.HeaderValue;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.RawPart;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A type of body part that a bundle declares. Once it is registered as a service, the server accepts parts of that type.
 * They travel as bytes, so that no message holds an object of a bundle that may be replaced.
 *
 * @param <T> what a part says
 */
@ConsumerType
public interface BodyType<T> {
    String contentType();

    /** It throws {@link MalformedException} for what it cannot read. */
    T decode(byte[] content);

    byte[] encode(T value);

    default Optional<RawPart> partIn(Body body) {
        return body.parts().stream()
                .filter(RawPart.class::isInstance)
                .map(RawPart.class::cast)
                .filter(part -> HeaderValue.parse(part.contentType()).is(contentType()))
                .findFirst();
    }

    default Optional<T> in(Body body) {
        return partIn(body).map(part -> decode(part.content()));
    }

    default RawPart partOf(T value) {
        return new RawPart(contentType(), encode(value));
    }
}
