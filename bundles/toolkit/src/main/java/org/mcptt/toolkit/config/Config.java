package org.mcptt.toolkit.config;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The keys of a configuration. A value that cannot be read is reported with its key. */
public record Config(String pid, Map<String, ?> keys) {
    /** The persistent identity of etc/mcptt.server.cfg. */
    public static final String PID = "mcptt.server";

    /** The keys of etc/mcptt.server.cfg. */
    public Config(Map<String, ?> keys) {
        this(PID, keys);
    }

    /** The value, unless it is absent or blank. */
    public <T> Optional<T> optional(String key, Function<String, T> reader) {
        Object value = keys.get(key);
        String text = value == null ? "" : value.toString().strip();
        try {
            return text.isEmpty() ? Optional.empty() : Optional.of(reader.apply(text));
        } catch (IllegalArgumentException wrong) {
            throw new IllegalArgumentException(pid + ".cfg: " + key + ": " + wrong.getMessage(), wrong);
        }
    }

    public <T> T get(String key, String byDefault, Function<String, T> reader) {
        return optional(key, reader).orElseGet(() -> reader.apply(byDefault));
    }

    public boolean flag(String key, boolean byDefault) {
        return optional(key, text -> switch (text.toLowerCase(Locale.ROOT)) {
                    case "true" -> true;
                    case "false" -> false;
                    default -> throw new IllegalArgumentException('"' + text + "\" is neither true nor false");
                })
                .orElse(byDefault);
    }

    public int number(String key, int byDefault, int least, int most) {
        return optional(key, text -> within(text, least, most)).orElse(byDefault);
    }

    public static int within(String text, int least, int most) {
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least || Integer.parseInt(text) > most) {
            throw new IllegalArgumentException('"' + text + "\" is not a whole number from " + least + " to " + most);
        }
        return Integer.parseInt(text);
    }
}
