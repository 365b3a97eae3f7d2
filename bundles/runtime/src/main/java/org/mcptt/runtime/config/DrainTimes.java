package org.mcptt.runtime.config;

import java.time.Duration;
import org.mcptt.toolkit.config.Config;

/** How long ordinary calls may go on during a drain, and how long urgent ones. */
public record DrainTimes(Duration ordinary, Duration urgent) {
    static DrainTimes from(Config config) {
        return new DrainTimes(
                Duration.ofSeconds(config.number("drain.seconds", 10, 0, 3600)),
                Duration.ofSeconds(config.number("drain.emergency-seconds", 60, 0, 3600)));
    }
}
