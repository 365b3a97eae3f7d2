package org.mcptt.runtime.cell;

import java.time.Duration;
import java.util.Optional;
import org.mcptt.api.function.Event;
import org.mcptt.api.id.LegId;
import org.mcptt.api.sip.Body;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.runtime.mailbox.Timers;
import org.mcptt.runtime.state.SharedStates;
import org.mcptt.toolkit.dialog.DialogHost;
import org.mcptt.toolkit.dialog.Hop;
import org.mcptt.toolkit.dialog.LegTimer;
import org.mcptt.toolkit.mcptt.RequestPriority;
import org.mcptt.toolkit.mcptt.Tokens;

/** Joins the dialog layer to the cell whose dialogs it runs. */
record CellDialogHost(Cell cell, Cells cells) implements DialogHost {
    @Override
    public String newToken() {
        return Tokens.next();
    }

    @Override
    public void send(Hop hop, SipRequest request) {
        emit(new Output.Request(hop, request));
    }

    @Override
    public void cancel(Hop hop, SipRequest invite) {
        emit(new Output.Cancel(hop, invite));
    }

    @Override
    public void respond(Hop hop, SipResponse response) {
        emit(new Output.Response(hop, response));
    }

    private void emit(Output output) {
        cell.backup().ifPresentOrElse(backup -> backup.hold(output), () -> cells.transmitter.emit(cell.key, output));
    }

    @Override
    public Hop newHop(boolean local) {
        return cells.transmitter.newHop(local);
    }

    @Override
    public SipResponse complete(Hop hop, SipRequest request, SipResponse response) {
        return cells.transmitter.complete(hop, request, response, Optional.of(cell.key), cell.events.currentStep());
    }

    @Override
    public void startTimer(LegId leg, LegTimer timer, Duration after) {
        cell.timers.start(new Timers.OfLeg(leg, timer), after);
    }

    @Override
    public void stopTimer(LegId leg, LegTimer timer) {
        cell.timers.stop(new Timers.OfLeg(leg, timer));
    }

    @Override
    public void deliver(Event event) {
        cell.events.add(event);
    }

    @Override
    public boolean takesRefer(LegId leg) {
        return SharedStates.isSession(cell.state().orElse(null), leg);
    }

    @Override
    public boolean givesWayTo(LegId from, Body body) {
        return RequestPriority.isUrgent(body)
                && SharedStates.comesFromUser(cell.key, cell.state().orElse(null), from);
    }

    @Override
    public void closed(LegId leg) {
        cells.disown(leg);
        cell.partnerLegs.remove(leg);
    }
}
