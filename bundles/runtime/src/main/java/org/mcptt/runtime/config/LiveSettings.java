package org.mcptt.runtime.config;

import org.mcptt.toolkit.config.Config;

/** The settings that are in force. They are replaced as a whole when the configuration changes. */
public final class LiveSettings {
    private volatile ServerSettings settings;
    private volatile Partners partners;

    public LiveSettings(ServerSettings first) {
        settings = first;
        partners = new Partners(first);
    }

    public ServerSettings get() {
        return settings;
    }

    public Partners partners() {
        return partners;
    }

    public void set(ServerSettings changed) {
        if (!changed.cluster().equals(settings.cluster())) {
            throw new IllegalArgumentException(Config.PID + ".cfg: a change of the cluster's keys takes a restart");
        }
        settings = changed;
        partners = new Partners(changed);
    }
}
