package org.mcptt.api.sip;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The header fields of a message, in order. Via and the Content fields belong to the transport and the body. */
public record Headers(List<Header> all) {
    public static final Headers NONE = new Headers(List.of());

    public Headers {
        all = List.copyOf(all);
    }

    public Optional<String> first(String name) {
        for (Header header : all) {
            if (header.is(name)) {
                return Optional.of(header.value());
            }
        }
        return Optional.empty();
    }

    public String required(String name) {
        return first(name).orElseThrow(() -> new MalformedException("the " + name + " header field is missing"));
    }

    /** Every value of a list-valued field, whether on one line or several. */
    public List<String> values(String name) {
        List<String> values = new ArrayList<>();
        for (Header header : all) {
            if (header.is(name)) {
                values.addAll(Syntax.split(header.value(), ','));
            }
        }
        return values;
    }

    public Optional<HeaderValue> parsed(String name) {
        return first(name).map(HeaderValue::parse);
    }

    public List<Address> addresses(String name) {
        List<Address> addresses = new ArrayList<>(1);
        for (String value : values(name)) {
            addresses.add(Address.parse(value));
        }
        return Collections.unmodifiableList(addresses);
    }

    /** Whether a list-valued field has the token, whatever its parameters. */
    public boolean lists(String name, String token) {
        for (String value : values(name)) {
            if (HeaderValue.parse(value).is(token)) {
                return true;
            }
        }
        return false;
    }

    public Optional<Long> seconds(String name) {
        return parsed(name).map(field -> Syntax.seconds(field.value()));
    }

    public Headers with(String name, Object value) {
        Header[] joined = all.toArray(new Header[all.size() + 1]);
        joined[all.size()] = new Header(name, value.toString());
        return new Headers(List.of(joined));
    }

    public Headers with(Headers more) {
        if (more.all.isEmpty()) {
            return this;
        }
        Header[] joined = all.toArray(new Header[all.size() + more.all.size()]);
        for (int i = 0; i < more.all.size(); i++) {
            joined[all.size() + i] = more.all.get(i);
        }
        return new Headers(List.of(joined));
    }

    /** Replaces every field of that name. */
    public Headers set(String name, Object value) {
        return without(name).with(name, value);
    }

    public Headers without(String... names) {
        return select(names, false);
    }

    public Headers only(String... names) {
        return select(names, true);
    }

    private Headers select(String[] names, boolean named) {
        List<Header> kept = new ArrayList<>(all.size());
        for (Header header : all) {
            boolean matches = false;
            for (String name : names) {
                matches |= header.is(name);
            }
            if (matches == named) {
                kept.add(header);
            }
        }
        return new Headers(kept);
    }
}
