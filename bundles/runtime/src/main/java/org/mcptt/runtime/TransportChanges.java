package org.mcptt.runtime;

import java.util.List;
import org.mcptt.api.succession.TransportSuccession;
import org.mcptt.api.transport.SipTransport;

/** Carries open transactions from one SIP transport to the next, so that its update ends no dialog. */
final class TransportChanges {
    private final Cells cells;
    private final Ingress ingress;
    private List<TransportSuccession.OpenRequest> open = List.of();

    TransportChanges(Cells cells, Ingress ingress) {
        this.cells = cells;
        this.ingress = ingress;
    }

    void arrived(SipTransport transport) {
        if (transport instanceof TransportSuccession heir) {
            heir.inherit(open);
        }
        open = List.of();
        transport.deliverTo(ingress);
        cells.withDialogs().forEach(key -> cells.post(key, cell -> cell.dialogs.repeatRequests(cell::isSentFromHere)));
    }

    void departed(SipTransport transport) {
        if (transport instanceof TransportSuccession leaving) {
            open = leaving.leave();
        }
        transport.deliverTo(null);
    }
}
