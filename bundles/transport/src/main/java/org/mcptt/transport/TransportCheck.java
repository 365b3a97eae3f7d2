package org.mcptt.transport;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.mcptt.api.monitoring.ConfigurationCheck;
import org.mcptt.toolkit.config.Config;
import org.mcptt.transport.config.TransportSettings;

/** Checks the keys that the transport reads. */
public final class TransportCheck implements ConfigurationCheck {
    @Override
    public List<Finding> check(Map<String, ?> settings, Path documents) {
        return TransportSettings.from(new Config(settings)).listeners().stream()
                .map(listener -> new Finding(
                        Level.DETAIL,
                        "SIP over " + listener.transport() + " on " + listener.address() + " as "
                                + listener.advertised()))
                .toList();
    }
}
