package org.mcptt.api.sip;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The {@code ;name=value} list of a URI or header field. Names are in lower case, and a flag has an empty value. */
public record Parameters(Map<String, String> all) {
    public static final Parameters NONE = new Parameters(Map.of());

    public Parameters {
        all = Collections.unmodifiableMap(new LinkedHashMap<>(all));
    }

    public static Parameters parse(String text) {
        if (text.isEmpty()) {
            return NONE;
        }
        Map<String, String> all = new LinkedHashMap<>();
        for (String piece : Syntax.split(text, ';')) {
            int equals = piece.indexOf('=');
            String name = equals < 0 ? piece : piece.substring(0, equals).strip();
            all.putIfAbsent(
                    name.toLowerCase(Locale.ROOT),
                    equals < 0 ? "" : piece.substring(equals + 1).strip());
        }
        return new Parameters(all);
    }

    public boolean has(String name) {
        return all.containsKey(name);
    }

    /** The value, without its quotes. */
    public Optional<String> get(String name) {
        return Optional.ofNullable(all.get(name)).map(Syntax::unquote);
    }

    public Parameters without(Collection<String> names) {
        Map<String, String> kept = new LinkedHashMap<>(all);
        kept.keySet().removeAll(names);
        return new Parameters(kept);
    }

    public Parameters with(String name, String value) {
        Map<String, String> changed = new LinkedHashMap<>(all);
        changed.put(name, value);
        return new Parameters(changed);
    }

    @Override
    public String toString() {
        if (all.isEmpty()) {
            return "";
        }
        StringBuilder text = new StringBuilder();
        all.forEach((name, value) ->
                text.append(';').append(name).append(value.isEmpty() ? "" : "=").append(value));
        return text.toString();
    }
}
