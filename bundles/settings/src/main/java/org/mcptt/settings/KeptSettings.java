package org.mcptt.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.files.TextFiles;
import org.mcptt.toolkit.settings.KeyFile;
import org.mcptt.toolkit.settings.KnownKeys;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The settings of one file that are in force. A key does not fall back to its default because it was misspelt or the
 * file was emptied.
 */
final class KeptSettings {
    private static final Logger LOG = LoggerFactory.getLogger(KeptSettings.class);

    private final KnownKeys known;
    private final Path copy;
    private final LastGoodCopies copies;

    /** The known keys in force, and the unknown keys that were found not to be a misspelling of a removed key. */
    private Map<String, Object> last = new TreeMap<>();

    private volatile Optional<String> complaint = Optional.empty();

    KeptSettings(KnownKeys known, Path copyFolder, LastGoodCopies copies) {
        this.known = known;
        this.copies = copies;
        copy = copyFolder.resolve(known.fileName());
        copies.read(copy, known.fileName(), (content, name) -> KeyFile.parse(TextFiles.decode(content, name), name))
                .ifPresent(file -> last.putAll(file.keys()));
    }

    KnownKeys known() {
        return known;
    }

    Optional<String> complaint() {
        return complaint;
    }

    /** Returns the settings to apply. It is called for every bundle, and the same input gives the same result. */
    synchronized Map<String, Object> take(Map<String, Object> given) {
        if (given.isEmpty()) {
            complain(last.isEmpty() ? "" : "the file has no keys; the last good settings stay in force");
            return new TreeMap<>(last);
        }
        Map<String, Object> keys = new TreeMap<>();
        given.forEach((key, value) -> keys.put(known.spelling(key), value));
        List<String> unknown =
                keys.keySet().stream().filter(key -> !known.knows(key)).toList();
        Map<String, Object> held = last.isEmpty() ? meantBy(unknown, keys) : replacedBy(unknown, keys);
        complain(
                held.isEmpty()
                        ? ""
                        : "missing from the file, and kept in force while it has an unknown key: "
                                + String.join(", ", held.keySet()));
        keys.putAll(held);
        Map<String, Object> remembered = new TreeMap<>(keys);
        if (!held.isEmpty()) {
            unknown.stream().filter(key -> !last.containsKey(key)).forEach(remembered::remove);
        }
        last = remembered;
        copies.save(copy, text(remembered).getBytes(UTF_8));
        return keys;
    }

    /**
     * The known keys that have left the file and keep their last values, because an unknown key is new or resembles
     * them.
     */
    private Map<String, Object> replacedBy(List<String> unknown, Map<String, Object> keys) {
        boolean anyNew = !last.keySet().containsAll(unknown);
        List<String> likely =
                unknown.stream().flatMap(key -> known.likely(key).stream()).toList();
        Map<String, Object> held = new TreeMap<>(last);
        held.keySet().removeIf(key -> keys.containsKey(key) || !known.knows(key) || !(anyNew || likely.contains(key)));
        return held;
    }

    /** A first start has no earlier value to keep, so a misspelt key's value is used for the key that it resembles. */
    private Map<String, Object> meantBy(List<String> unknown, Map<String, Object> keys) {
        Map<String, Object> meant = new TreeMap<>();
        keys.forEach((key, value) -> {
            List<String> likely = unknown.contains(key) ? known.likely(key) : List.of();
            if (likely.size() == 1 && !keys.containsKey(likely.get(0))) {
                meant.put(likely.get(0), value);
            }
        });
        return meant;
    }

    private void complain(String cause) {
        Optional<String> now = Optional.of(cause)
                .filter(text -> !text.isEmpty())
                .map(text -> Syntax.printable(known.fileName() + ": " + text));
        if (!now.equals(complaint)) {
            now.ifPresent(text -> LOG.warn("{}", text));
        }
        complaint = now;
    }

    /** Leaves out the timestamp line, so that the same keys always give the same text. */
    private static String text(Map<String, Object> keys) {
        Properties properties = new Properties();
        keys.forEach((key, value) -> properties.setProperty(key, value.toString()));
        StringWriter text = new StringWriter();
        try {
            properties.store(text, null);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text.toString()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .sorted()
                .collect(Collectors.joining("\n", "", "\n"));
    }
}
