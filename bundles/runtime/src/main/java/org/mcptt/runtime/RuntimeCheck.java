package org.mcptt.runtime;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.mcptt.api.monitoring.ConfigurationCheck;
import org.mcptt.api.sip.SipUri;
import org.mcptt.runtime.config.ClusterSettings;
import org.mcptt.runtime.config.ServerSettings;
import org.mcptt.toolkit.config.Config;

/** Checks the keys that the runtime reads. */
public final class RuntimeCheck implements ConfigurationCheck {
    @Override
    public List<Finding> check(Map<String, ?> settings, Path documents) {
        ServerSettings read = ServerSettings.from(new Config(settings));
        return List.of(
                new Finding(
                        Level.DETAIL, "service identities " + read.identities().values()),
                new Finding(
                        Level.DETAIL,
                        "outbound proxy "
                                + read.outboundProxy().map(SipUri::toString).orElse("none")),
                new Finding(
                        Level.DETAIL,
                        "cluster "
                                + read.cluster().map(ClusterSettings::toString).orElse("none")));
    }
}
