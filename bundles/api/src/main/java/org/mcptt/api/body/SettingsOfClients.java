package org.mcptt.api.body;

import java.util.List;
import org.mcptt.api.sip.Part;

/** The service settings of all of a user's clients, as a subscriber is told them (TS 24.379 clause 7.3.6). */
public record SettingsOfClients(List<ServiceSettings> clients) implements Part {
    public SettingsOfClients {
        clients = List.copyOf(clients);
    }

    @Override
    public String contentType() {
        return ServiceSettings.TYPE;
    }
}
