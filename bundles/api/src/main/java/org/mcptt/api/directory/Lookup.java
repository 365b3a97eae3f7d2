package org.mcptt.api.directory;

import java.util.Optional;

/**
 * A document, or why there is none.
 *
 * @param unavailable true if the document may exist but cannot be had now
 * @param status the HTTP status with which its server failed, if it gave one
 */
public record Lookup<T>(Optional<T> document, boolean unavailable, Optional<Integer> status) {
    public Lookup(Optional<T> document, boolean unavailable) {
        this(document, unavailable, Optional.empty());
    }

    public static <T> Lookup<T> found(T document) {
        return new Lookup<>(Optional.of(document), false);
    }

    public static <T> Lookup<T> missing() {
        return new Lookup<>(Optional.empty(), false);
    }

    public static <T> Lookup<T> failed() {
        return new Lookup<>(Optional.empty(), true);
    }

    /** Whether it is certain that there is no such document. */
    public boolean isMissing() {
        return document.isEmpty() && !unavailable;
    }
}
