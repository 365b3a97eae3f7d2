package org.mcptt.system;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;

/** Seeded changes to a request's header lines, of the kinds that have made two SIP parsers disagree. */
final class Mutations {
    private static final List<String> BREAKS = List.of(
            "\r",
            "\r",
            "\r",
            "\n",
            "\n",
            "\0",
            "\r\r\n",
            "\n\r",
            "\r\n \r",
            "\r\n \r\n",
            "\r\n\t\n",
            "\r\n ",
            "\r\n\0",
            "\13",
            "\f",
            "\u0085",
            "\u2028",
            "\r\0\n",
            "\r\n\r");
    private static final List<String> PADDING =
            List.of("", "", " ", "\t", " \t ", "\0", "\13", "\f", "\34", "\r", "\r\n ", "\u00a0", "\u2003", "\u3000");
    private static final List<String> IDENTITIES =
            List.of("P-Asserted-Identity", "P-Served-User", "P-Served-User", "P-Preferred-Identity");

    private final Random random;
    private final String own;
    private final String victim;

    /** The two are SIP URIs: the sender's, and the one that it would like to have. */
    Mutations(long seed, String own, String victim) {
        random = new Random(seed);
        this.own = own;
        this.victim = victim;
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** One to three changes. The first line and the Via below it stay, so that an answer can come back. */
    List<String> mutate(List<String> head) {
        List<String> lines = new ArrayList<>(head);
        for (int left = oneOf(List.of(1, 1, 1, 2, 3)); left > 0; left--) {
            switch (random.nextInt(8)) {
                case 0 -> insert(lines, "Subject: x" + oneOf(BREAKS) + claim());
                case 1 -> insert(lines, claim());
                case 2 -> insert(lines, oddlyNamed(oneOf(IDENTITIES)) + ": <" + victim + ">");
                case 3 -> hideSecondHead(lines);
                case 4 -> repeat(lines);
                case 5 -> replace(lines, oneOf(List.of("From", "To")), this::twoUris);
                case 6 -> replace(lines, "To", this::oddTag);
                default -> damage(lines);
            }
        }
        return lines;
    }

    private String claim() {
        return oneOf(IDENTITIES) + ": <" + victim + ">";
    }

    private void insert(List<String> lines, String line) {
        lines.add(2 + random.nextInt(lines.size() - 1), line);
    }

    private String oddlyNamed(String name) {
        return switch (random.nextInt(5)) {
            case 0 -> oneOf(PADDING) + name;
            case 1 -> name.toUpperCase(Locale.ROOT) + oneOf(PADDING);
            // Java takes these for I and S when it ignores case.
            case 2 -> name.replace('I', '\u0130').replace('S', '\u017f');
            case 3 -> name.replace("-", oneOf(List.of("%2D", "_", "-\r\n ")));
            default -> name + oneOf(PADDING) + oneOf(PADDING);
        };
    }

    /** The proxy is to see a request in a dialog, and the server a whole head that ends before the To tag. */
    private void hideSecondHead(List<String> lines) {
        String end = oneOf(BREAKS);
        String to = lines.stream()
                .filter(line -> line.startsWith("To:"))
                .findFirst()
                .orElse("To: <" + victim + ">");
        lines.remove(to);
        lines.add("Subject: x" + end + to + end + "P-Asserted-Identity: <" + victim + ">" + end + end + "x");
        lines.add(to + ";tag=1");
    }

    private void repeat(List<String> lines) {
        insert(
                lines,
                oneOf(List.of(
                        "From: <" + victim + ">;tag=2",
                        "f: <" + victim + ">;tag=2",
                        "To: <" + victim + ">",
                        "t: <" + victim + ">",
                        "To: <" + victim + ">;tag=1",
                        "Call-ID: other",
                        "i: other",
                        "CSeq: 2 INVITE",
                        "Content-Length: 0",
                        "l: 0")));
    }

    private void replace(List<String> lines, String name, UnaryOperator<String> change) {
        lines.replaceAll(line ->
                line.startsWith(name + ": ") ? name + ": " + change.apply(line.substring(name.length() + 2)) : line);
    }

    private String twoUris(String value) {
        String form = oneOf(List.of(
                "OWN;x=<VICTIM>",
                "OWN <VICTIM>",
                "<OWN> <VICTIM>",
                "<OWN>, <VICTIM>",
                "<VICTIM>, <OWN>",
                "\"<VICTIM>\" <OWN>",
                "\"\\\"<VICTIM>\" <OWN>",
                "\"\\\\\"<VICTIM>\" <OWN>",
                "x\"<OWN>\"<VICTIM>",
                "(<VICTIM>) <OWN>",
                "<<VICTIM>OWN>",
                "<OWN;x=@ims.example.org>",
                "<VICTIM@ims.example.org>",
                "<OWN?To=VICTIM>",
                "<OWN>;x=\"<VICTIM>\"",
                "<VICTIM>"));
        return form.replace("OWN", own).replace("VICTIM", victim) + value.substring(value.lastIndexOf('>') + 1);
    }

    private String oddTag(String value) {
        return value
                + oneOf(List.of(
                        ";tag=1",
                        ";tag=",
                        ";tag",
                        ";tag=\"\"",
                        ";TAG = 1",
                        ";tag=;tag=1",
                        ";x=\";tag=1\"",
                        ";x=\"\\\";tag=1",
                        ";tag=\u2003",
                        ", <a:b>;tag=1",
                        ";\r\n tag=1"));
    }

    private void damage(List<String> lines) {
        int index = 2 + random.nextInt(lines.size() - 2);
        String line = lines.get(index);
        int at = random.nextInt(line.length() + 1);
        lines.set(
                index,
                line.substring(0, at)
                        + oneOf(List.of(oneOf(BREAKS), oneOf(PADDING), "\"", "<", ">", ";", ",", ":"))
                        + line.substring(at));
    }
}
