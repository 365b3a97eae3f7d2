package org.mcptt.operations;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.mcptt.api.monitoring.ConfigurationCheck;
import org.mcptt.toolkit.config.Config;

/** Checks the keys of the records and the trace. */
public final class OperationsCheck implements ConfigurationCheck {
    @Override
    public List<Finding> check(Map<String, ?> settings, Path documents) {
        return List.of(new Finding(
                Level.DETAIL,
                "records in "
                        + OperationsSettings.from(new Config(settings))
                                .records()
                                .folder()));
    }
}
