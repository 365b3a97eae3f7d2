package org.mcptt.api.sip;

import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One header field, under its long name. Neither half can hold a line break, so no text can add a field. */
public record Header(String name, String value) {

    private static final Map<String, String> COMPACT = Stream.of(
                    "aAccept-Contact",
                    "bReferred-By",
                    "cContent-Type",
                    "dRequest-Disposition",
                    "eContent-Encoding",
                    "fFrom",
                    "iCall-ID",
                    "jReject-Contact",
                    "kSupported",
                    "lContent-Length",
                    "mContact",
                    "oEvent",
                    "rRefer-To",
                    "sSubject",
                    "tTo",
                    "uAllow-Events",
                    "vVia",
                    "xSession-Expires")
            .collect(Collectors.toUnmodifiableMap(entry -> entry.substring(0, 1), entry -> entry.substring(1)));

    public Header {
        if (name.isEmpty() || breaksLine(name) || breaksLine(value)) {
            throw new MalformedException("a header field is nameless or holds a line break or NUL");
        }
    }

    private static boolean breaksLine(String text) {
        return text.indexOf('\r') >= 0 || text.indexOf('\n') >= 0 || text.indexOf(0) >= 0;
    }

    public boolean is(String other) {
        return name.length() == other.length() && (name.equals(other) || name.equalsIgnoreCase(other));
    }

    /** The long name for a compact one (RFC 3261 clause 7.3.3). Any other name is returned as it is. */
    public static String longName(String name) {
        return name.length() == 1 ? COMPACT.getOrDefault(name.toLowerCase(Locale.ROOT), name) : name;
    }
}
