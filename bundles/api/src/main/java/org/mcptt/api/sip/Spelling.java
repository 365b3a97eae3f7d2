package org.mcptt.api.sip;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Chooses one of the spellings that a part of a URI can have. */
final class Spelling {
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");
    private static final String MARKS = "-_.!~*'()";
    private static final Pattern NUMBER = Pattern.compile("\\+\\d++|[\\p{XDigit}*#]++");
    private static final Pattern VISUAL_SEPARATORS = Pattern.compile("[-.()]");
    private static final Pattern ZERO_GROUPS = Pattern.compile("(?:^|:)0(?::0)+(?::|$)");

    /** The parameters that tell one telephone from another, in the order of RFC 3966 clause 3. */
    static final List<String> OF_A_NUMBER = List.of("isub", "ext", "phone-context");

    private Spelling() {}

    /** RFC 3261 clause 19.1.4: an unreserved character equals its escape. Any other escape stays, in upper case. */
    static String unescaped(String text) {
        return text.indexOf('%') < 0
                ? text
                : ESCAPE.matcher(text).replaceAll(escape -> {
                    char plain = (char) Integer.parseInt(escape.group(1), 16);
                    boolean unreserved = plain < 128 && (Character.isLetterOrDigit(plain) || MARKS.indexOf(plain) >= 0);
                    return unreserved ? String.valueOf(plain) : escape.group().toUpperCase(Locale.ROOT);
                });
    }

    /**
     * RFC 3966 clause 4: a number in lower case and without visual separators, with the parameters that are part of it.
     * Nothing if the text is no number.
     */
    static Optional<String> subscriber(String text) {
        HeaderValue given = HeaderValue.parse(
                unescaped(text).toLowerCase(Locale.ROOT).replace("%2b", "+").replace("%23", "#"));
        String number = withoutSeparators(given.value());
        if (!NUMBER.matcher(number).matches()) {
            return Optional.empty();
        }
        List<String> parts = new ArrayList<>(List.of(number.replace("#", "%23")));
        for (String name : OF_A_NUMBER) {
            given.parameters()
                    .get(name)
                    .map(value -> name.equals("ext") || value.startsWith("+") ? withoutSeparators(value) : value)
                    .ifPresent(value -> parts.add(name + '=' + value));
        }
        return Optional.of(String.join(";", parts));
    }

    private static String withoutSeparators(String number) {
        return VISUAL_SEPARATORS.matcher(number).replaceAll("");
    }

    /** A name without its final dot, or an IPv6 address as RFC 5952 writes it (RFC 5954 clause 4.2). */
    static String host(String host) {
        if (!host.startsWith("[")) {
            return host.endsWith(".") ? host.replaceFirst("\\.+$", "") : host;
        }
        try {
            String full = InetAddress.getByName(host).getHostAddress();
            Matcher zeros = ZERO_GROUPS.matcher(full);
            MatchResult longest = null;
            while (zeros.find()) {
                if (longest == null || zerosIn(zeros) > zerosIn(longest)) {
                    longest = zeros.toMatchResult();
                }
            }
            String brief =
                    longest == null ? full : full.substring(0, longest.start()) + "::" + full.substring(longest.end());
            return brief.contains(":") ? '[' + brief + ']' : brief;
        } catch (UnknownHostException noAddress) {
            return host;
        }
    }

    private static int zerosIn(MatchResult groups) {
        return groups.group().replace(":", "").length();
    }
}
