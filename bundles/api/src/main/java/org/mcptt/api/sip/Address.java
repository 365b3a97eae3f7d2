package org.mcptt.api.sip;

import java.util.Optional;

/** The value of From, To, Contact, Route and their like: a URI of any scheme, and the field's parameters. */
public record Address(String uri, Parameters parameters) {

    private static final Parsed<Address> RECENT = new Parsed<>(Address::read);

    public static Address of(SipUri uri) {
        return new Address(uri.toString(), Parameters.NONE);
    }

    public static Address parse(String text) {
        return RECENT.of(text);
    }

    private static Address read(String text) {
        int open = Syntax.find(text, '<', 0);
        if (open < 0) {
            HeaderValue bare = HeaderValue.parse(text);
            return new Address(bare.value(), bare.parameters());
        }
        int close = text.indexOf('>', open);
        if (close < 0) {
            throw new MalformedException("an address lacks its closing bracket: " + text);
        }
        return new Address(text.substring(open + 1, close).strip(), Parameters.parse(text.substring(close + 1)));
    }

    public SipUri sipUri() {
        return SipUri.parse(uri);
    }

    public Optional<String> tag() {
        return parameters.get("tag");
    }

    public Address with(String parameter, String value) {
        return new Address(uri, parameters.with(parameter, value));
    }

    @Override
    public String toString() {
        return '<' + uri + '>' + parameters;
    }
}
