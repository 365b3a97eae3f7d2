package org.mcptt.runtime.dispatch;

import java.util.List;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.api.transport.SipTransport;
import org.mcptt.runtime.cell.Cells;

/** Carries open transactions from one SIP transport to the next, so that its update ends no dialog. */
public final class TransportChanges {
    private final Cells cells;
    private final Ingress ingress;
    private final Egress egress;
    private List<TransportSuccession.OpenRequest> open = List.of();

    public TransportChanges(Cells cells, Ingress ingress, Egress egress) {
        this.egress = egress;
        this.cells = cells;
        this.ingress = ingress;
    }

    public void arrived(SipTransport transport) {
        if (transport instanceof TransportSuccession heir) {
            heir.inherit(open);
        }
        open = List.of();
        transport.deliverTo(ingress);
        cells.withDialogs().forEach(key -> cells.post(key, cell -> cell.dialogs.repeatRequests(egress::isOwn)));
    }

    public void departed(SipTransport transport) {
        if (transport instanceof TransportSuccession leaving) {
            open = leaving.leave();
        }
        transport.deliverTo(null);
    }
}
