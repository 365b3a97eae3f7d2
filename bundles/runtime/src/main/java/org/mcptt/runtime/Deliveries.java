package org.mcptt.runtime;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.mcptt.api.function.Event;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.dialog.UserAgent;
import org.mcptt.toolkit.mcptt.Tokens;

/** Puts each letter into its cell's mailbox, or refuses it. */
final class Deliveries {
    private final Engine engine;
    private final Cells cells;

    Deliveries(Engine engine) {
        this.engine = engine;
        cells = engine.cells;
    }

    static boolean endsSomething(SipRequest request) {
        return request.is("BYE") || request.is("ACK");
    }

    /** In a cluster, a leg that is not known here is unknown only for as long as its shard is held here. */
    void deliver(Letter letter, Optional<Receipt> receipt, BooleanSupplier isHere) {
        if (letter instanceof Letter.Initial initial) {
            begin(initial, receipt);
            return;
        }
        boolean wasHere = isHere.getAsBoolean();
        Key owner = cells.ownerOf(letter.leg()).orElse(null);
        if (owner == null) {
            boolean unknown = wasHere && isHere.getAsBoolean();
            if (unknown) {
                turnAway(letter);
            }
            receipt.ifPresent(owed -> owed.taken().complete(unknown));
        } else if (letter instanceof Letter.InDialog request) {
            continueDialog(owner, request, receipt);
        } else if (letter instanceof Letter.Response answer) {
            cells.post(owner, receipt, cell -> cell.dialogs.onResponse(answer.message(), answer.local()));
        } else if (letter instanceof Letter.Cancel cancel) {
            cells.post(
                    owner, receipt, cell -> cell.dialogs.onCancel(cancel.leg().tag(), cancel.message()));
        }
    }

    private void turnAway(Letter letter) {
        if (letter instanceof Letter.Response answer) {
            UserAgent.hangUpOn(
                    answer.message(),
                    Tokens::next,
                    (token, request) -> engine.egress.emit(
                            Egress.NOBODY,
                            new Output.Request(new Hop(token, answer.local()), request),
                            Optional.empty()));
        }
        refuse(letter, SipResponse.of(481));
    }

    private void begin(Letter.Initial letter, Optional<Receipt> receipt) {
        // The leg is known from here on, so that a CANCEL right behind the request finds it. A cluster's waits its
        // turn.
        if (receipt.isEmpty()) {
            cells.own(letter.leg(), letter.key());
        }
        cells.offer(
                letter.key(),
                Claims.isUrgent(letter.message()),
                receipt,
                cell -> {
                    if (letter.origin() == Origin.CORE && !isWithinRate(cell, letter.hop(), letter.message())) {
                        cells.disown(letter.leg());
                        return;
                    }
                    cells.own(letter.leg(), letter.key());
                    cell.dialogs
                            .onInitialRequest(letter.hop(), letter.message())
                            .ifPresent(id -> {
                                letter.partner().ifPresent(sender -> cell.partnerLegs.put(letter.leg(), sender));
                                cell.deliver(new Event.InitialRequest(
                                        id,
                                        letter.kind(),
                                        letter.message(),
                                        letter.hop().kind(),
                                        letter.origin()));
                            });
                },
                () -> {
                    if (receipt.isEmpty()) {
                        cells.disown(letter.leg());
                    }
                    refuseAsBusy(letter.hop(), letter.message());
                });
    }

    private void continueDialog(Key owner, Letter.InDialog letter, Optional<Receipt> receipt) {
        Hop hop = letter.hop();
        SipRequest request = letter.message();
        if (endsSomething(request)) {
            cells.post(owner, receipt, cell -> cell.dialogs.onRequest(hop, request));
            return;
        }
        cells.offer(
                owner,
                Claims.isUrgent(request),
                receipt,
                cell -> {
                    if (hop.local() || cell.partnerLegs.containsKey(letter.leg()) || isWithinRate(cell, hop, request)) {
                        cell.dialogs.onRequest(hop, request);
                    }
                },
                () -> refuseAsBusy(hop, request));
    }

    private boolean isWithinRate(Cell cell, Hop hop, SipRequest request) {
        boolean within = cell.admits(request);
        if (!within) {
            engine.egress.reply(
                    hop, request, Failures.tooFast(engine.settings()), Optional.of(cell.key), Optional.empty());
        }
        return within;
    }

    /** A mailbox sheds work while it holds its own lock, so the answer is sent from elsewhere. */
    void refuseAsBusy(Hop hop, SipRequest request) {
        engine.scheduler.execute(() -> engine.egress.reply(hop, request, Failures.busy(engine.settings())));
    }

    void refuse(Letter letter, SipResponse refusal) {
        if (letter instanceof Letter.Initial request) {
            engine.egress.reply(request.hop(), request.message(), refusal);
        } else if (letter instanceof Letter.InDialog request) {
            engine.egress.reply(request.hop(), request.message(), refusal);
        }
    }
}
