package org.mcptt.runtime.dispatch;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.mcptt.api.function.Event;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.runtime.cell.Cell;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.cell.Output;
import org.mcptt.runtime.cell.PendingAck;
import org.mcptt.runtime.config.ServerSettings;
import org.mcptt.runtime.context.Failures;
import org.mcptt.runtime.state.Key;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.dialog.UserAgent;
import org.mcptt.toolkit.mcptt.RequestPriority;
import org.mcptt.toolkit.mcptt.Tokens;

/** Puts each message into its cell's mailbox, or refuses it. */
public final class Deliveries {
    private final Cells cells;
    private final Egress egress;

    public Deliveries(Cells cells, Egress egress) {
        this.cells = cells;
        this.egress = egress;
    }

    /** In a cluster, a leg that is not known here is unknown only for as long as its shard is held here. */
    public void deliver(Inbound inbound, Optional<PendingAck> ack, BooleanSupplier isHere) {
        if (inbound instanceof Inbound.Initial initial) {
            begin(initial, ack);
            return;
        }
        boolean wasHere = isHere.getAsBoolean();
        Key owner = cells.ownerOf(inbound.leg()).orElse(null);
        if (owner == null) {
            boolean unknown = wasHere && isHere.getAsBoolean();
            if (unknown) {
                turnAway(inbound);
            }
            ack.ifPresent(owed -> owed.taken().complete(unknown));
        } else if (inbound instanceof Inbound.InDialog request) {
            continueDialog(owner, request, ack);
        } else if (inbound instanceof Inbound.Response answer) {
            cells.post(owner, ack, cell -> cell.dialogs.onResponse(answer.message(), answer.local()));
        } else if (inbound instanceof Inbound.Cancel cancel) {
            cells.post(owner, ack, cell -> cell.dialogs.onCancel(cancel.leg().tag(), cancel.message()));
        }
    }

    private void turnAway(Inbound inbound) {
        if (inbound instanceof Inbound.Response answer) {
            UserAgent.hangUpOn(
                    answer.message(),
                    Tokens::next,
                    (token, request) -> egress.emit(
                            Egress.NOBODY,
                            new Output.Request(new Hop(token, answer.local()), request),
                            Optional.empty()));
        }
        refuse(inbound, SipResponse.of(481));
    }

    private void begin(Inbound.Initial inbound, Optional<PendingAck> ack) {
        // The leg is known from here on, so that a CANCEL right behind the request finds it. In a cluster, the CANCEL
        // is not sent until the request has been acknowledged.
        if (ack.isEmpty()) {
            cells.own(inbound.leg(), inbound.key());
        }
        cells.offer(
                inbound.key(),
                RequestPriority.isUrgent(inbound.message()),
                ack,
                cell -> {
                    if (inbound.origin() == Origin.CORE && !admitOrRefuse(cell, inbound.hop(), inbound.message())) {
                        cells.disown(inbound.leg());
                        return;
                    }
                    cells.own(inbound.leg(), inbound.key());
                    cell.dialogs
                            .onInitialRequest(inbound.hop(), inbound.message())
                            .ifPresent(id -> {
                                inbound.partner().ifPresent(sender -> cell.partnerLegs.put(inbound.leg(), sender));
                                cell.events.add(new Event.InitialRequest(
                                        id, inbound.hop().kind(), inbound.message(), inbound.origin()));
                            });
                },
                () -> {
                    if (ack.isEmpty()) {
                        cells.disown(inbound.leg());
                    }
                    refuseAsBusy(inbound.hop(), inbound.message());
                });
    }

    private void continueDialog(Key owner, Inbound.InDialog inbound, Optional<PendingAck> ack) {
        Hop hop = inbound.hop();
        SipRequest request = inbound.message();
        if (RequestPriority.endsSomething(request)) {
            cells.post(owner, ack, cell -> cell.dialogs.onRequest(hop, request));
            return;
        }
        cells.offer(
                owner,
                RequestPriority.isUrgent(request),
                ack,
                cell -> {
                    if (hop.local()
                            || cell.partnerLegs.containsKey(inbound.leg())
                            || admitOrRefuse(cell, hop, request)) {
                        cell.dialogs.onRequest(hop, request);
                    }
                },
                () -> refuseAsBusy(hop, request));
    }

    private boolean admitOrRefuse(Cell cell, Hop hop, SipRequest request) {
        boolean within = cell.key.isFocus()
                || cell.rateLimit.tryAcquire(
                        RequestPriority.isUrgent(request),
                        cells.environment.scheduler().now(),
                        settings().requestsPerSecond());
        if (!within) {
            egress.reply(hop, request, Failures.tooFast(settings()), Optional.of(cell.key), Optional.empty());
        }
        return within;
    }

    /** A mailbox sheds work while it holds its own lock, so the answer is sent from elsewhere. */
    void refuseAsBusy(Hop hop, SipRequest request) {
        cells.environment.scheduler().execute(() -> egress.reply(hop, request, Failures.busy(settings())));
    }

    public void refuse(Inbound inbound, SipResponse refusal) {
        if (inbound instanceof Inbound.Initial request) {
            egress.reply(request.hop(), request.message(), refusal);
        } else if (inbound instanceof Inbound.InDialog request) {
            egress.reply(request.hop(), request.message(), refusal);
        }
    }

    private ServerSettings settings() {
        return cells.environment.settings().get();
    }
}
