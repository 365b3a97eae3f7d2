package org.mcptt.toolkit.sip;

import java.net.URI;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mcptt.api.sip.Syntax;

/**
 * The grammar of the fields that say who a request is from, who it is for, and whether it is in a dialog (RFC 3261
 * clause 25.1, RFC 3325, RFC 5502). A value passes only if it has one URI and at most one tag, however it is parsed.
 */
final class IdentityFields {
    private static final String TOKEN = "[\\w.!%*+`'~-]++";
    private static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
    private static final String DISPLAY_NAME = "(?:" + QUOTED + "[ \\t]*+|[^<>\";:,\\\\]*+)";
    private static final Pattern URI =
            Pattern.compile(DISPLAY_NAME + "<[!-~&&[^<>\"]]++>|[!-~&&[^<>\";,]]++", Pattern.DOTALL);
    private static final Pattern PARAMETER = Pattern.compile(
            "[ \\t]*+;[ \\t]*+(" + TOKEN + ")(?:[ \\t]*+=[ \\t]*+(" + QUOTED + "|[!-~&&[^<>\";,\\\\]]++))?",
            Pattern.DOTALL);

    private IdentityFields() {}

    /** The key is the field's long name in lower case. Any field that bears no identity passes. */
    static boolean isUnambiguous(String key, String value) {
        return switch (key) {
            case "from", "to", "p-served-user" -> isOneAddress(value);
            case "p-asserted-identity" -> Syntax.split(value, ',').stream().allMatch(IdentityFields::isOneAddress);
            default -> true;
        };
    }

    private static boolean isOneAddress(String value) {
        Matcher uri = URI.matcher(value);
        if (!uri.lookingAt()) {
            return false;
        }
        Matcher parameter = PARAMETER.matcher(value);
        boolean tagged = false;
        for (int at = uri.end(); at < value.length(); at = parameter.end()) {
            if (!parameter.region(at, value.length()).lookingAt()) {
                return false;
            }
            if (parameter.group(1).equalsIgnoreCase("tag")) {
                String tag = parameter.group(2);
                if (tagged || tag == null || tag.startsWith("\"")) {
                    return false;
                }
                tagged = true;
            }
        }
        return true;
    }
}
