package org.mcptt.shortdata;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.config.LastGood;
import org.mcptt.toolkit.files.NearMiss;

/**
 * The keys of etc/mcptt.shortdata.cfg. Sizes are in bytes of data.
 *
 * @param signalling {@code max-payload-size-sds-cplane-bytes}
 * @param oneToOne {@code max-data-size-sds-bytes}
 * @param tdp1 the wait before a message is sent again
 */
record DataSettings(int signalling, int oneToOne, Duration tdp1) {
    static final String PID = "mcptt.shortdata";
    static final String SIGNALLING = "max-payload-size-sds-cplane-bytes";
    static final String ONE_TO_ONE = "max-data-size-sds-bytes";
    static final String REDELIVERY = "redelivery-seconds";
    static final List<String> KEYS = List.of(SIGNALLING, ONE_TO_ONE, REDELIVERY);
    static final DataSettings DEFAULTS = from(new Config(PID, Map.of()));

    /** Keys may be written in any letter case. */
    static Map<String, Object> inLowerCase(Map<String, ?> keys) {
        Map<String, Object> lower = new TreeMap<>();
        keys.forEach((key, value) -> lower.put(key.toLowerCase(Locale.ROOT), value));
        return lower;
    }

    static List<String> unknownAmong(Set<String> keys) {
        return keys.stream()
                .filter(key -> !LastGood.isContainersOwn(key) && !KEYS.contains(key))
                .map(key -> PID + ".cfg: the key " + Syntax.printable(key) + " is unknown, and has no effect"
                        + NearMiss.hint(key, KEYS))
                .toList();
    }

    /** The default holds a thousand characters of any script. */
    static DataSettings from(Config config) {
        int signalling = config.number(SIGNALLING, 4000, 1, 60_000);
        return new DataSettings(
                signalling,
                config.number(ONE_TO_ONE, signalling, 1, 60_000),
                Duration.ofSeconds(config.number(REDELIVERY, 60, 1, 3600)));
    }
}
