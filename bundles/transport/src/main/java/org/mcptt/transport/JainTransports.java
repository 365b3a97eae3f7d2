package org.mcptt.transport;

import java.util.Map;
import org.mcptt.api.operations.Tracer;
import org.mcptt.api.transport.SipTransports;
import org.mcptt.api.transport.WireTap;
import org.mcptt.toolkit.config.Config;
import org.mcptt.transport.config.TransportSettings;
import org.osgi.service.component.annotations.Component;

/** Opens transports for clients. */
@Component
public final class JainTransports implements SipTransports {
    @Override
    public Opened open(Map<String, ?> settings, WireTap tap) {
        return JainTransport.open(
                TransportSettings.from(new Config(settings)),
                tap.equals(WireTap.NONE)
                        ? Tracer.NONE
                        : Redaction.before((kind, sent, from, to, bytes) -> tap.saw(kind, from, to, bytes)),
                null);
    }
}
