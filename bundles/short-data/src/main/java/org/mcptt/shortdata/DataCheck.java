package org.mcptt.shortdata;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.mcptt.api.monitoring.ConfigurationCheck;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.settings.KeyFile;
import org.mcptt.toolkit.settings.SettingsFile;

/** Checks etc/mcptt.shortdata.cfg for {@code bin/mcptt check}. */
public final class DataCheck implements ConfigurationCheck {
    @Override
    public List<Finding> check(Map<String, ?> settings, Path documents) {
        Path file = documents.resolveSibling(DataSettings.PID + ".cfg");
        if (!Files.exists(file)) {
            return List.of();
        }
        KeyFile parsed = SettingsFile.parse(file);
        Map<String, Object> keys = DataSettings.inLowerCase(parsed.keys());
        List<Finding> findings = new ArrayList<>();
        Stream.concat(parsed.warnings().stream(), DataSettings.unknownAmong(keys.keySet()).stream())
                .forEach(warning -> findings.add(new Finding(Level.WARNING, warning)));
        try {
            DataSettings limits = DataSettings.from(new Config(DataSettings.PID, keys));
            findings.add(new Finding(
                    Level.DETAIL,
                    "short data of up to " + limits.signalling() + " bytes, or " + limits.oneToOne()
                            + " to one user, is sent again after "
                            + limits.tdp1().toSeconds() + " s"));
        } catch (IllegalArgumentException wrong) {
            findings.add(new Finding(Level.ERROR, String.valueOf(wrong.getMessage())));
        }
        return findings;
    }
}
