package org.mcptt.api.sip;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The lexical rules of RFC 3261 clause 25 that several header fields share. */
public final class Syntax {
    /** The largest delta-seconds. Larger values are read as this one (RFC 3261 clause 20.19). */
    public static final long MAX_SECONDS = 4_294_967_295L;

    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\u2028\\u2029]");
    private static final Pattern ESCAPED = Pattern.compile("\\\\(.)");

    private Syntax() {}

    /** Splits at separators outside quotes and angle brackets, and drops empty pieces. */
    public static List<String> split(String text, char separator) {
        if (text.indexOf(separator) < 0) {
            return text.isBlank() ? new ArrayList<>(0) : new ArrayList<>(List.of(text.strip()));
        }
        List<String> pieces = new ArrayList<>(2);
        int start = 0;
        while (start <= text.length()) {
            int found = find(text, separator, start);
            int end = found < 0 ? text.length() : found;
            String piece = text.substring(start, end).strip();
            if (!piece.isEmpty()) {
                pieces.add(piece);
            }
            start = end + 1;
        }
        return pieces;
    }

    /** The next place of a character outside quotes and angle brackets, or -1. */
    static int find(String text, char wanted, int from) {
        boolean quoted = false;
        boolean bracketed = false;
        boolean escaped = false;
        for (int i = from; i < text.length(); i++) {
            char c = text.charAt(i);
            if (escaped) {
                escaped = false;
            } else if (quoted) {
                escaped = c == '\\';
                quoted = c != '"';
            } else if (bracketed) {
                bracketed = c != '>';
            } else if (c == wanted) {
                return i;
            } else {
                quoted = c == '"';
                bracketed = c == '<';
            }
        }
        return -1;
    }

    /** Makes a quoted-string of any text. Control characters become spaces. */
    public static String quote(String text) {
        return '"' + printable(text).replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    /** The content of a quoted-string. Other text is returned as it is. */
    public static String unquote(String text) {
        if (text.length() < 2 || !text.startsWith("\"") || !text.endsWith("\"")) {
            return text;
        }
        String inside = text.substring(1, text.length() - 1);
        return inside.indexOf('\\') < 0 ? inside : ESCAPED.matcher(inside).replaceAll("$1");
    }

    /** A part of a URI without the escapes that it does not need (RFC 3261 clause 19.1.4). */
    public static String unescaped(String text) {
        return Spelling.unescaped(text);
    }

    /** Text that is safe on one line of a header field or a log. */
    public static String printable(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
                return UNPRINTABLE.matcher(text).replaceAll(" ");
            }
        }
        return text;
    }

    /** Reads delta-seconds of any length. */
    public static long seconds(String text) {
        if (text.isEmpty()) {
            throw new MalformedException("a number of seconds is missing");
        }
        long value = 0;
        for (int i = 0; i < text.length(); i++) {
            char digit = text.charAt(i);
            if (digit < '0' || digit > '9') {
                throw new MalformedException("not a number of seconds: " + text);
            }
            value = Math.min(MAX_SECONDS, value * 10 + (digit - '0'));
        }
        return value;
    }
}
