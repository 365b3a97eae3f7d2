package org.mcptt.shortdata;

import java.time.Duration;
import java.util.Map;
import org.mcptt.toolkit.config.Config;

/**
 * The keys of etc/mcptt.short-data.cfg. Sizes are in bytes of data.
 *
 * @param signalling {@code max-payload-size-sds-cplane-bytes}
 * @param oneToOne {@code max-data-size-sds-bytes}
 * @param tdp1 the wait before a message is sent again
 */
record DataSettings(int signalling, int oneToOne, Duration tdp1) {
    static final DataSettings DEFAULTS = from(new Config(Map.of()));

    /** The default holds a thousand characters of any script. */
    static DataSettings from(Config config) {
        int signalling = config.number("max-payload-size-sds-cplane-bytes", 4000, 1, 60_000);
        return new DataSettings(
                signalling,
                config.number("max-data-size-sds-bytes", signalling, 1, 60_000),
                Duration.ofSeconds(config.number("redelivery-seconds", 60, 1, 3600)));
    }
}
