package org.mcptt.api.procedure;

import org.mcptt.api.warning.Warning;

/**
 * A reason for a refusal that a bundle declares.
 *
 * @param name by which a {@link Wording} knows it, such as {@code short-data.too-large}
 * @param byDefault how it appears on the wire unless one does
 */
public record NamedReason(String name, Warning byDefault) {
    public NamedReason(String name, int status, int code, String text) {
        this(name, new Warning(status, code, text));
    }
}
