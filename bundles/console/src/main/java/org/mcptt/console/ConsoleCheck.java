package org.mcptt.console;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.mcptt.api.monitoring.ConfigurationCheck;
import org.mcptt.toolkit.config.Config;

/** Checks the keys that the console reads. */
public final class ConsoleCheck implements ConfigurationCheck {
    @Override
    public List<Finding> check(Map<String, ?> settings, Path documents) {
        TrustedProxies.from(new Config(settings));
        return List.of();
    }
}
