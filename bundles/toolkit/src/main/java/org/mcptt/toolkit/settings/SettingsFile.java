package org.mcptt.toolkit.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.TextFiles;

/** A .cfg file that Karaf loads, as the running server and {@code bin/mcptt check} both understand it. */
public record SettingsFile(Map<String, String> keys, List<String> warnings) {
    /** A byte-order mark, or the zeros of UTF-16, as they look when read as ISO 8859-1. */
    private static final Pattern UNICODE = Pattern.compile("\\A(\u00EF\u00BB\u00BF|\u00FF\u00FE|\u00FE\u00FF)|\\x00");

    private static final Pattern UTF_8_LETTER = Pattern.compile("[\u00C2-\u00F4][\u0080-\u00BF]");

    /** Whether text that was read as ISO 8859-1, as Karaf does, shows that it is in an encoding of Unicode. */
    public static boolean isMisread(String text) {
        return UNICODE.matcher(text).find();
    }

    /** ISO 8859-1, unless the file marks another encoding. */
    public static KeyFile parse(Path file) {
        String name = String.valueOf(file.getFileName());
        byte[] content = TextFiles.bytes(file, name);
        String plain = new String(content, ISO_8859_1);
        return KeyFile.parse(isMisread(plain) ? TextFiles.decode(content, name) : plain, name);
    }

    public static SettingsFile read(Path file, KnownKeys known) {
        KeyFile given = parse(file);
        requireKarafTakes(given);
        KeyFile spelt = given.withKeys(known::spelling);
        Map<String, String> keys = spelt.keys();
        List<String> warnings = new ArrayList<>(spelt.warnings());
        keys.forEach((key, value) -> {
            known.whyIgnored(key, keys)
                    .ifPresent(cause -> warnings.add(spelt.problem(key, cause).description()));
            if (UTF_8_LETTER.matcher(value).find()) {
                warnings.add(spelt.problem(
                                key,
                                "the value of " + key + " seems to be UTF-8, and is read as ISO 8859-1;"
                                        + " save the file with a byte-order mark")
                        .description());
            }
        });
        return new SettingsFile(keys, warnings);
    }

    /** Config Admin refuses a whole file for these, and says so only in the log. */
    private static void requireKarafTakes(KeyFile file) {
        Map<String, KeyFile.Entry> seen = new HashMap<>();
        for (KeyFile.Entry entry : file.entries()) {
            if (entry.key().isEmpty()) {
                throw new FileProblem(file.name(), entry.line(), "the line has a value and no key");
            }
            KeyFile.Entry earlier = seen.put(entry.key().toLowerCase(Locale.ROOT), entry);
            if (earlier != null && !earlier.key().equals(entry.key())) {
                throw new FileProblem(
                        file.name(),
                        entry.line(),
                        entry.key() + " is given already on line " + earlier.line() + ", in another letter case");
            }
        }
    }
}
