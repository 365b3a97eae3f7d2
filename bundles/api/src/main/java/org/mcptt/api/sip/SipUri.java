package org.mcptt.api.sip;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A SIP or SIPS URI, with scheme and host in lower case.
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

    private static final Parsed<Optional<SipUri>> RECENT = new Parsed<>(SipUri::read);

    /** Reads a URI and leaves out its header fields, if it has any. */
    public static SipUri parse(String text) {
        return tryParse(text).orElseThrow(() -> new MalformedException("not a SIP URI: " + text));
    }

    public static Optional<SipUri> tryParse(String text) {
        return RECENT.of(text);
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

    /** Whether both name the same host and port. */
    public boolean sameHostAs(SipUri other) {
        return host.equals(other.host) && port.orElse(5060) == other.port.orElse(5060);
    }

    @Override
    public String toString() {
        return scheme
                + ':'
                + (user.isEmpty() ? "" : user + '@')
                + host
                + (port.isPresent() ? ":" + port.getAsInt() : "")
                + parameters;
    }
}
