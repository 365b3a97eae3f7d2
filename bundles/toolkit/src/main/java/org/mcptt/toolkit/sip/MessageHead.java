package org.mcptt.toolkit.sip;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.Header;

/**
 * The first line and header fields of a SIP message, on the wire or in a message/sip body (RFC 3261 clause 7).
 *
 * <p>The core removes the identities that a radio claims, and the server believes those that are left. That is safe only
 * if both see the same fields, so any text that two parsers could split differently is a fault.
 *
 * @param fields those that could be read, under their long names. With a fault, they serve only to address the refusal
 * @param fault the first thing that is wrong
 * @param framed whether it is certain where the head ends and what its Content-Length is
 */
public record MessageHead(String firstLine, List<Header> fields, Optional<String> fault, boolean framed) {
    private static final Set<String> SINGLE_FIELDS =
            Set.of("from", "to", "call-id", "cseq", "content-length", "content-type", "p-served-user");
    private static final String TOKEN_MARKS = "-.!%*_+`'~";

    /** Reads up to the first empty line, or to the end of the text if there is none. */
    public static MessageHead read(String text) {
        Reader reader = new Reader();
        List<String> lines = reader.unfoldedLines(text);
        String firstLine = lines.isEmpty() ? "" : lines.get(0);
        reader.hasNoControls(firstLine);
        for (int i = 1; i < lines.size(); i++) {
            reader.readField(lines.get(i));
        }
        return new MessageHead(firstLine, reader.fields, Optional.ofNullable(reader.fault), reader.framed);
    }

    /**
     * Whether text holds a control character other than a tab. Parsers differ on which of them end a line or a name.
     */
    public static boolean hasControls(String text) {
        for (int i = 0; i < text.length(); i++) {
            char each = text.charAt(i);
            if ((each < ' ' && each != '\t') || each == 0x7F) {
                return true;
            }
        }
        return false;
    }

    private static boolean isToken(String text) {
        for (int i = 0; i < text.length(); i++) {
            char each = text.charAt(i);
            if (each > 'z' || !(Character.isLetterOrDigit(each) || TOKEN_MARKS.indexOf(each) >= 0)) {
                return false;
            }
        }
        return !text.isEmpty();
    }

    /** The progress through one head. */
    private static final class Reader {
        final List<Header> fields = new ArrayList<>();
        final Set<String> seen = new HashSet<>();

        @Nullable
        String fault;

        boolean framed = true;

        List<String> unfoldedLines(String text) {
            List<String> lines = new ArrayList<>();
            StringBuilder current = new StringBuilder();
            int start = 0;
            while (start < text.length()) {
                int feed = text.indexOf('\n', start);
                int end = feed < 0 ? text.length() : feed;
                boolean returned = feed > start && text.charAt(feed - 1) == '\r';
                if (feed >= 0 && !returned) {
                    failFraming("a line must end with CR LF");
                }
                String line = text.substring(start, returned ? end - 1 : end);
                start = line.isEmpty() ? text.length() : end + 1;
                if (line.startsWith(" ") || line.startsWith("\t")) {
                    // Some parsers take a blank continuation for the end of the head, and any other for a new field.
                    if (framed && (lines.isEmpty() || line.isBlank() || current.indexOf(":") < 0)) {
                        failFraming("a folded line must continue the value of a header field");
                    }
                    current.append(' ').append(line, 1, line.length());
                } else {
                    finish(current, lines);
                    current.append(line);
                }
            }
            finish(current, lines);
            return lines;
        }

        private static void finish(StringBuilder line, List<String> lines) {
            if (!line.isEmpty()) {
                lines.add(line.toString());
                line.setLength(0);
            }
        }

        boolean hasNoControls(String line) {
            if (hasControls(line)) {
                failFraming("a line holds a bare CR, a NUL or another control character");
                return false;
            }
            return true;
        }

        void readField(String line) {
            if (!hasNoControls(line)) {
                return;
            }
            int colon = line.indexOf(':');
            // Unlike strip, trim leaves the spaces of Unicode alone, as a proxy does.
            String written = colon < 0 ? "" : line.substring(0, colon).trim();
            if (!isToken(written)) {
                failFraming("a header line must begin with a name and a colon");
                return;
            }
            String name = Header.longName(written);
            String key = name.toLowerCase(Locale.ROOT);
            String value = line.substring(colon + 1).trim();
            if (SINGLE_FIELDS.contains(key) && !seen.add(key)) {
                fail("the " + name + " header field is repeated");
                framed &= !key.equals("content-length");
                return;
            }
            fields.add(new Header(name, value));
            if (key.equals("content-length") && !isNumber(value)) {
                failFraming("the Content-Length must be a number");
            } else if (!IdentityFields.isUnambiguous(key, value)) {
                fail("the " + name + " header field is malformed");
            }
        }

        private static boolean isNumber(String text) {
            return !text.isEmpty() && text.chars().allMatch(digit -> digit >= '0' && digit <= '9');
        }

        private void failFraming(String cause) {
            framed = false;
            fail(cause);
        }

        private void fail(String cause) {
            if (fault == null) {
                fault = cause;
            }
        }
    }
}
