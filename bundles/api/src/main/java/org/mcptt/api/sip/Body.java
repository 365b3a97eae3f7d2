package org.mcptt.api.sip;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A message body. With more than one part it travels as multipart/mixed. */
public record Body(List<Part> parts) {
    public static final Body EMPTY = new Body(List.of());

    public Body {
        parts = List.copyOf(parts);
    }

    public static Body of(Part... parts) {
        return new Body(List.of(parts));
    }

    /** This body, with one more part if there is one. */
    public Body with(Optional<? extends Part> more) {
        return new Body(Stream.concat(parts.stream(), more.stream()).toList());
    }

    /** This body, with its parts of one type changed. */
    public <P extends Part> Body mapping(Class<P> type, UnaryOperator<P> change) {
        return new Body(parts.stream()
                .map(part -> type.isInstance(part) ? change.apply(type.cast(part)) : part)
                .toList());
    }

    public boolean isEmpty() {
        return parts.isEmpty();
    }

    public <P extends Part> Optional<P> find(Class<P> type) {
        for (Part part : parts) {
            if (type.isInstance(part)) {
                return Optional.of(type.cast(part));
            }
        }
        return Optional.empty();
    }

    public <P extends Part> P required(Class<P> type, String description) {
        return find(type).orElseThrow(() -> new MalformedException("the " + description + " body is missing"));
    }
}
