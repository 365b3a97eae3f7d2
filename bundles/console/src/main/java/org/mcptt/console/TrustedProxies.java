package org.mcptt.console;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.config.LastGood;
import org.mcptt.toolkit.net.Networks;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Modified;

/** Follows {@code console.trusted-proxies}. Until that has been read, no proxy is believed. */
@Component(
        configurationPid = Config.PID,
        immediate = true,
        service = {TrustedProxies.class, Monitored.class})
public final class TrustedProxies implements Monitored {
    private static final Networks NONE = Networks.parse("");

    private final LastGood configuration = new LastGood();
    private volatile Networks networks = NONE;

    static Networks from(Config config) {
        return config.get(
                "console.trusted-proxies",
                "127.0.0.1,::1",
                text -> text.equalsIgnoreCase("none") ? NONE : Networks.parse(text));
    }

    @Activate
    @Modified
    void configure(Map<String, Object> keys) {
        configuration.apply(keys, config -> networks = from(config));
    }

    Networks networks() {
        return networks;
    }

    @Override
    public List<String> complaints() {
        return Stream.concat(configuration.obstacles().stream(), configuration.complaints().stream())
                .toList();
    }
}
