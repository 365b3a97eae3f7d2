package org.mcptt.toolkit.emergency;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.Header;
import org.mcptt.api.sip.Headers;
import org.mcptt.api.sip.MalformedException;
import org.mcptt.api.sip.Parameters;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.Immutable;

/**
 * The header field by which the groups of a patch tell each other exactly which declaration a request is about. The
 * information body cannot: it has no time, so a cancellation that crossed a new emergency would end that too. A function
 * that does not know the field goes by the body, and so does this server when the field is missing.
 *
 * <p>{@code Emergency-Notice: <sip:ann@example.org>;kind=alert;since=1767225600000;ended}
 */
public final class NoticeField {
    public static final String NAME = "Emergency-Notice";

    private NoticeField() {}

    public static Headers of(Collection<Declaration> standing, Collection<Declaration> ended) {
        return new Headers(Stream.concat(
                        standing.stream().map(NoticeField::valueOf),
                        ended.stream().map(each -> valueOf(each).with("ended", "")))
                .map(value -> new Header(NAME, value.toString()))
                .toList());
    }

    /**
     * The same field, from a function that has a call for these declarations, and wants the recipient to take it on.
     */
    public static Headers handingOverCall(Headers field) {
        return new Headers(field.addresses(NAME).stream()
                .map(value -> new Header(NAME, value.with("call", "").toString()))
                .toList());
    }

    public static boolean handsOverCall(SipRequest request) {
        return request.headers().addresses(NAME).stream()
                .anyMatch(value -> value.parameters().has("call"));
    }

    private static Address valueOf(Declaration declaration) {
        return new Address(declaration.user().uri(), Parameters.NONE)
                .with("kind", wordFor(declaration.kind()))
                .with("since", Long.toString(declaration.since().toEpochMilli()));
    }

    private static String wordFor(Declaration.Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static boolean isIn(SipRequest request) {
        return request.headers().first(NAME).isPresent();
    }

    public static Set<Declaration> standingIn(SipRequest request) {
        return read(request, false);
    }

    public static Set<Declaration> endedIn(SipRequest request) {
        return read(request, true);
    }

    /** A kind that this release does not know is passed over. */
    private static Set<Declaration> read(SipRequest request, boolean ended) {
        return Immutable.setOf(request.headers().addresses(NAME).stream()
                .filter(value -> value.parameters().has("ended") == ended)
                .flatMap(value -> Arrays.stream(Declaration.Kind.values())
                        .filter(kind -> value.parameters().get("kind").equals(Optional.of(wordFor(kind))))
                        .map(kind -> new Declaration(kind, new McpttId(value.uri()), sinceIn(value))))
                .toList());
    }

    private static Instant sinceIn(Address value) {
        return value.parameters()
                .get("since")
                .filter(digits -> digits.matches("\\d{1,15}"))
                .map(digits -> Instant.ofEpochMilli(Long.parseLong(digits)))
                .orElseThrow(() -> new MalformedException("the " + NAME + " header field needs a time"));
    }
}
