package org.mcptt.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Pattern;
import org.mcptt.api.operations.Tracer;

/** Keeps access tokens from whatever watches the wire. */
final class Redaction {
    /** A JWT is known by its shape, so it is found in any element, prefix or nesting, and in a broken message. */
    private static final Pattern SECRET = Pattern.compile(
            "eyJ[\\w-]*+\\.[\\w.-]*+|(?<=access-token[^<>]{0,40}>\\s{0,40}(?:<[^/<>]{1,40}>)?)[^<>\\s]++");

    private Redaction() {}

    /** Lengths are kept, so what the tap sees is still a valid message. */
    static Tracer before(Tracer tap) {
        return (kind, sent, from, to, bytes) -> {
            String text = new String(bytes, ISO_8859_1);
            boolean suspect = text.contains("eyJ") || text.contains("access-token");
            tap.saw(
                    kind,
                    sent,
                    from,
                    to,
                    suspect
                            ? SECRET.matcher(text)
                                    .replaceAll(
                                            found -> "*".repeat(found.group().length()))
                                    .getBytes(ISO_8859_1)
                            : bytes);
        };
    }
}
