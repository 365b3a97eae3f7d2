package org.mcptt.runtime.dispatch;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.mcptt.api.function.Partner;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.Address;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.sip.SipUri;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.context.Environment;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.mcptt.Tokens;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks each partner for OPTIONS, and ends the legs with one that has stopped answering. */
public final class PartnerProbes {
    private static final Logger LOG = LoggerFactory.getLogger(PartnerProbes.class);
    private static final int MISSES = 3;

    /** The probing of one partner. */
    private static final class Probe {
        final String callId = Tokens.next();
        final Partner partner;
        long sent;
        int unanswered;
        boolean down;
        Runnable stop = () -> {};

        Probe(Partner partner) {
            this.partner = partner;
        }
    }

    private final Environment environment;
    private final Map<String, Probe> probes = new ConcurrentHashMap<>();
    private final Cells cells;
    private final Egress egress;

    public PartnerProbes(Cells cells, Egress egress) {
        this.cells = cells;
        this.egress = egress;
        environment = cells.environment;
    }

    public synchronized void watch(List<Partner> partners) {
        probes.values().stream()
                .filter(probe -> !partners.contains(probe.partner))
                .forEach(probe -> {
                    probe.stop.run();
                    probes.remove(probe.callId);
                    if (partners.stream().noneMatch(kept -> kept.name().equals(probe.partner.name()))) {
                        endLegsWith(probe.partner);
                    }
                });
        partners.stream()
                .filter(partner -> probes.values().stream().noneMatch(probe -> probe.partner.equals(partner)))
                .map(Probe::new)
                .forEach(probe -> {
                    probes.put(probe.callId, probe);
                    probe.stop = environment.scheduler().schedule(probe.partner.probeInterval(), () -> tick(probe));
                });
    }

    private synchronized void tick(Probe probe) {
        if (!probes.containsKey(probe.callId)) {
            return;
        }
        probe.stop = environment.scheduler().schedule(probe.partner.probeInterval(), () -> tick(probe));
        if (probe.unanswered >= MISSES && !probe.down) {
            probe.down = true;
            LOG.warn("The partner {} has stopped answering, so the legs with it end", probe.partner.name());
            endLegsWith(probe.partner);
        }
        // While our own transport is being replaced, silence says nothing of the partner.
        if (environment.services().transport.peek().isPresent()) {
            probe.unanswered = Math.min(MISSES, probe.unanswered + 1);
            egress.send(new Hop(Tokens.next(), false), optionsFor(probe));
        }
    }

    private SipRequest optionsFor(Probe probe) {
        SipUri own = environment.settings().get().identity(ServiceIdentity.PARTICIPATING);
        SipUri target = probe.partner.target(
                ServiceIdentity.PARTICIPATING, environment.settings().get());
        return SipRequest.of("OPTIONS", target)
                .with("Route", Address.of(probe.partner.address().with("lr", "")))
                .with("From", Address.of(own).with("tag", probe.callId))
                .with("To", Address.of(target))
                .with("Call-ID", probe.callId)
                .with("CSeq", ++probe.sent + " OPTIONS")
                .with("P-Asserted-Identity", Address.of(own));
    }

    private void endLegsWith(Partner partner) {
        cells.postToAll(cell -> cell.onPartnerLost(partner.name()));
    }

    /**
     * False if the response is to no probe. A partner's own 503, unlike a failure to send, has Allow, and shows that it
     * lives.
     */
    boolean takes(SipResponse response) {
        Probe probe = probes.get(response.callId());
        if (probe != null
                && response.status() != 408
                && (response.status() != 503
                        || response.headers().first("Allow").isPresent())) {
            answered(probe);
        }
        return probe != null;
    }

    private synchronized void answered(Probe probe) {
        if (probe.down) {
            LOG.info("The partner {} answers again", probe.partner.name());
        }
        probe.down = false;
        probe.unanswered = 0;
    }

    public synchronized Set<String> silent() {
        return probes.values().stream()
                .filter(probe -> probe.down)
                .map(probe -> probe.partner.name())
                .collect(Collectors.toSet());
    }

    public List<String> complaints() {
        return silent().stream()
                .sorted()
                .map(name -> "the partner " + name + " does not answer")
                .toList();
    }
}
