package org.mcptt.transport.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.mcptt.toolkit.mcptt.UrgentText;
import org.mcptt.toolkit.sip.MessageHead;

/**
 * Refuses new ordinary work from its text alone while the server is overloaded, at a small part of the cost of serving
 * it. Any request that it is unsure of is parsed as usual.
 */
public final class LoadShedding {
    public static final String REFUSED_TAG = "refused";

    private static final List<String> NEW_WORK = List.of("INVITE ", "SUBSCRIBE ", "PUBLISH ", "REGISTER ", "MESSAGE ");
    private static final List<String> COPIED = List.of("Via:", "From:", "To:", "Call-ID:", "CSeq:");

    private static final Duration LONGEST_BACKLOG = Duration.ofSeconds(2);

    private LoadShedding() {}

    /**
     * Sign-ins and affiliations are let in to queue, unless the socket itself is so far behind that emergencies wait in it.
     */
    public static boolean mayQueue(String text, Duration socketBacklog) {
        return (text.startsWith("REGISTER ") || text.startsWith("PUBLISH "))
                && socketBacklog.compareTo(LONGEST_BACKLOG) <= 0;
    }

    /** Whether the text is the ACK of a refusal that was sent without a transaction. */
    public static boolean acknowledgesRefusal(String text) {
        return text.startsWith("ACK ") && text.contains(";tag=" + REFUSED_TAG + "\r\n");
    }

    /** A request outside any dialog that does not look urgent, nor like the cancellation of an alert. */
    public static boolean isOrdinaryNewWork(String text) {
        for (String method : NEW_WORK) {
            if (text.startsWith(method)) {
                int to = text.indexOf("\r\nTo:");
                int end = text.indexOf('\r', to + 2);
                // A bracket at the end shows that there is no tag, however that would be spelt.
                return to > 0
                        && end > 0
                        && text.charAt(end - 1) == '>'
                        && text.indexOf("\r\n ", to) != end
                        && !UrgentText.isIn(text)
                        && !(text.startsWith("MESSAGE ") && text.contains("-ind"));
            }
        }
        return false;
    }

    /**
     * Returns JAIN-SIP's ID for the request's transaction, or nothing if the request would have to be parsed to find
     * it.
     */
    public static Optional<String> transactionOf(String text) {
        int start = text.indexOf(";branch=z9hG4bK", text.indexOf("\r\nVia:")) + ";branch=".length();
        int end = start;
        while (end < text.length() && ";,\r ".indexOf(text.charAt(end)) < 0) {
            end++;
        }
        return start < ";branch=".length()
                ? Optional.empty()
                : Optional.of(text.substring(start, end).toLowerCase(Locale.ROOT));
    }

    /** TS 24.379 gives 500 with Retry-After for a lack of resources. Nothing if a field is not in its usual form. */
    public static Optional<byte[]> refusal(String text, String host) {
        StringBuilder response = new StringBuilder(512).append("SIP/2.0 500 Server Internal Error\r\n");
        int found = 0;
        for (int line = text.indexOf("\r\n") + 2, end = text.indexOf("\r\n", line);
                end > line;
                line = end + 2, end = text.indexOf("\r\n", line)) {
            for (int i = 0; i < COPIED.size(); i++) {
                if (text.startsWith(COPIED.get(i), line)) {
                    found |= 1 << i;
                    response.append(text, line, end)
                            .append(COPIED.get(i).equals("To:") ? ";tag=" + REFUSED_TAG + "\r\n" : "\r\n");
                }
            }
            if (text.charAt(line) <= ' '
                    || text.charAt(line + 1) == ':'
                    || MessageHead.hasControls(text.substring(line, end))) {
                return Optional.empty();
            }
        }
        response.append("Retry-After: 1\r\nWarning: 399 ")
                .append(host)
                .append(" \"the server is busy\"\r\nContent-Length: 0\r\n\r\n");
        return Integer.bitCount(found) == COPIED.size()
                ? Optional.of(response.toString().getBytes(ISO_8859_1))
                : Optional.empty();
    }
}
