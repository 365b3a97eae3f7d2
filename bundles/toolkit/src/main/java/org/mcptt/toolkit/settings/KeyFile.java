package org.mcptt.toolkit.settings;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.NearMiss;

/** A .cfg file, with the line of each key. */
public record KeyFile(String name, List<Entry> entries) {
    private static final Pattern TRAILING_COMMENT = Pattern.compile("\\s#");
    private static final Pattern CONTINUED_BY_KEY = Pattern.compile("\\n\\s*[A-Za-z][\\w.-]*\\s*=");
    private static final Pattern NO_BREAK_SPACE = Pattern.compile("\u00C2?\u00A0");
    private static final Pattern QUOTED = Pattern.compile("[\"'\u201C\u201E].*[\"'\u201C\u201D]");

    /** One key and its value. */
    public record Entry(String key, String value, int line, boolean swallowsKey) {}

    /** The syntax is that of {@link Properties}. */
    public static KeyFile parse(String text, String name) {
        List<Entry> entries = new ArrayList<>();
        List<String> lines = text.lines().toList();
        int first = 0;
        for (int last = 0; last < lines.size(); last++) {
            boolean comment = last == first && lines.get(last).stripLeading().matches("(?s)[#!].*");
            if (comment || !continues(lines.get(last)) || last == lines.size() - 1) {
                entries.addAll(entryOf(String.join("\n", lines.subList(first, last + 1)), name, first + 1));
                first = last + 1;
            }
        }
        return new KeyFile(name, List.copyOf(entries));
    }

    private static boolean continues(String line) {
        return line.replace("\\\\", "").endsWith("\\");
    }

    private static List<Entry> entryOf(String text, String name, int line) {
        Properties read = new Properties();
        try {
            read.load(new StringReader(text));
        } catch (IOException | IllegalArgumentException malformed) {
            throw new FileProblem(name, line, "a backslash starts an escape; write \\\\ or / in a path");
        }
        return read.stringPropertyNames().stream()
                .map(key -> new Entry(
                        key,
                        read.getProperty(key),
                        line,
                        CONTINUED_BY_KEY.matcher(text).find()))
                .toList();
    }

    /** The known name that a key spells, in any letter case and despite the no-break spaces of pasted text. */
    static String spelling(String key, List<String> names) {
        return NearMiss.inAnyCase(NO_BREAK_SPACE.matcher(key).replaceAll(""), names)
                .orElse(key);
    }

    public KeyFile withKeys(UnaryOperator<String> spelling) {
        return new KeyFile(
                name,
                entries.stream()
                        .map(entry -> new Entry(
                                spelling.apply(entry.key()), entry.value(), entry.line(), entry.swallowsKey()))
                        .toList());
    }

    /** Of a key that is given twice, the later value counts. */
    public Map<String, String> keys() {
        Map<String, String> keys = new LinkedHashMap<>();
        entries.forEach(entry -> keys.put(entry.key(), entry.value()));
        return keys;
    }

    /** A problem on the line that gives a key its value. */
    public FileProblem problem(String key, String cause) {
        return new FileProblem(
                name,
                entries.stream()
                        .filter(entry -> entry.key().equals(key))
                        .mapToInt(Entry::line)
                        .max()
                        .orElse(0),
                cause);
    }

    /** What is read, though probably not as it was meant. No value is shown, since it may be a secret. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        Map<String, Entry> seen = new HashMap<>();
        for (Entry entry : entries) {
            String value = entry.value().strip();
            Entry earlier = seen.put(entry.key(), entry);
            List<String> causes = new ArrayList<>();
            if (earlier != null && !earlier.value().strip().equals(value)) {
                causes.add(entry.key() + " is given already on line " + earlier.line() + ", which has no effect");
            }
            if (TRAILING_COMMENT.matcher(value).find()) {
                causes.add("the # is part of the value of " + entry.key() + "; a comment needs a line of its own");
            }
            if (entry.swallowsKey()) {
                causes.add("the backslash at its end makes the next line part of the value of " + entry.key());
            }
            if (QUOTED.matcher(value).matches()) {
                causes.add("the quotation marks are part of the value of " + entry.key());
            }
            causes.forEach(cause -> warnings.add(new FileProblem(name, entry.line(), cause).description()));
        }
        return warnings;
    }
}
