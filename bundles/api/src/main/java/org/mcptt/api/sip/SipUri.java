package org.mcptt.api.sip;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A SIP or SIPS URI, with scheme and host in lower case. Where it is an identity, it may also be a tel URI (RFC 3966),
 * whose number is its user part and whose host is empty.
 *
 * @param user empty if there is none
 * @param host an IPv6 address keeps its brackets
 */
public record SipUri(String scheme, String user, String host, OptionalInt port, Parameters parameters) {
    private static final int MAX_LENGTH = 1024;
    private static final Pattern FORM = Pattern.compile(
            "(sips?):(?:([\\w\\-.!~*'()&=+$,;?/%:]+)@)?(\\[[0-9a-f:.]+]|[a-z0-9][\\w.\\-]*)(?::(\\d{1,5}))?"
                    + "(;[\\w\\-.!~*'()\\[\\]/:&+$%=;]*)?(?:\\?[!-~&&[^<>\"]]*)?",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern TELEPHONE =
            Pattern.compile("(?i)tel:([\\w\\-.!~*'()\\[\\]/:&+$%=;#]+)(?:\\?[!-~&&[^<>\"]]*)?");

    private static final Parsed<Optional<SipUri>> RECENT = new Parsed<>(SipUri::read);

    /** Reads a URI and leaves out its header fields, if it has any. */
    public static SipUri parse(String text) {
        return tryParse(text).orElseThrow(() -> new MalformedException("not a SIP URI: " + text));
    }

    public static Optional<SipUri> tryParse(String text) {
        return RECENT.of(text);
    }

    /** Reads a SIP, SIPS or tel URI. */
    public static SipUri parseIdentity(String text) {
        return tryParseIdentity(text).orElseThrow(() -> new MalformedException("not a SIP or tel URI: " + text));
    }

    public static Optional<SipUri> tryParseIdentity(String text) {
        return tryParse(text).or(() -> readTelephone(text));
    }

    private static Optional<SipUri> readTelephone(String text) {
        Matcher parts = TELEPHONE.matcher(text.strip());
        if (text.length() > MAX_LENGTH || !parts.matches()) {
            return Optional.empty();
        }
        Parameters others = HeaderValue.parse(parts.group(1)).parameters().without(Spelling.OF_A_NUMBER);
        return Spelling.subscriber(parts.group(1))
                .map(number -> new SipUri("tel", number, "", OptionalInt.empty(), others));
    }

    private static Optional<SipUri> read(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (text.length() > MAX_LENGTH || !parts.matches()) {
            return Optional.empty();
        }
        OptionalInt port =
                parts.group(4) == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(parts.group(4)));
        if (port.orElse(0) > 65_535) {
            return Optional.empty();
        }
        return Optional.of(new SipUri(
                parts.group(1).toLowerCase(Locale.ROOT),
                requireNonNullElse(parts.group(2), ""),
                parts.group(3).toLowerCase(Locale.ROOT),
                port,
                Parameters.parse(requireNonNullElse(parts.group(5), ""))));
    }

    public SipUri with(String parameter, String value) {
        return new SipUri(scheme, user, host, port, parameters.with(parameter, value));
    }

    /** This URI without its parameters. */
    public SipUri bare() {
        return parameters.all().isEmpty() ? this : new SipUri(scheme, user, host, port, Parameters.NONE);
    }

    /**
     * The one spelling in which identities are compared and kept (RFC 3261 clause 19.1.4, RFC 3966 clause 4). It has no
     * parameters, so a user part that is a global number is spelt as one whether or not {@code user=phone} says so.
     */
    public SipUri canonical() {
        if (isTelephone()) {
            return bare();
        }
        String name = globalNumber().orElseGet(() -> Spelling.unescaped(user));
        return new SipUri(scheme, name, Spelling.host(host), port, Parameters.NONE);
    }

    public boolean isTelephone() {
        return scheme.equals("tel");
    }

    /** The tel URI of the E.164 number that the user part is, if it is one (RFC 3261 clause 19.1.6). */
    public Optional<SipUri> asTelephone() {
        return globalNumber().map(number -> new SipUri("tel", number, "", OptionalInt.empty(), Parameters.NONE));
    }

    private Optional<String> globalNumber() {
        return user.startsWith("+") || user.regionMatches(true, 0, "%2B", 0, 3)
                ? Spelling.subscriber(user)
                : Optional.empty();
    }

    /** Whether both name the same host and port. */
    public boolean sameHostAs(SipUri other) {
        return port.orElse(5060) == other.port.orElse(5060)
                && (host.equals(other.host) || Spelling.host(host).equals(Spelling.host(other.host)));
    }

    @Override
    public String toString() {
        return scheme
                + ':'
                + (user.isEmpty() || isTelephone() ? user : user + '@')
                + host
                + (port.isPresent() ? ":" + port.getAsInt() : "")
                + parameters;
    }
}
