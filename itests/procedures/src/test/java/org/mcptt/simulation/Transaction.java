package org.mcptt.simulation;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.testkit.VirtualTime;

/**
 * A request on its way, with what the transaction layer does for it: a timeout, and a CANCEL once it has been heard of.
 */
final class Transaction {
    static final Duration TIME = Duration.ofSeconds(32);

    final SipRequest request;
    final Instant sent;

    /** What its receiver does when it is cancelled. */
    Runnable onCancel = () -> {};

    private final Consumer<SipResponse> sender;
    private final Runnable stopTimer;
    private boolean proceeding;
    private boolean cancelled;
    private boolean finished;

    Transaction(SipRequest request, Consumer<SipResponse> sender, VirtualTime time) {
        this.request = request;
        this.sender = sender;
        sent = time.now();
        stopTimer = request.is("ACK")
                ? () -> {}
                : time.schedule(TIME, () -> answer(SipResponse.of(408).answering(request, "timeout")));
    }

    /** A 2xx to an INVITE always gets through, since the dialog must acknowledge each one. */
    void answer(SipResponse response) {
        boolean first = !proceeding;
        if (finished && !(response.isSuccess() && request.is("INVITE"))) {
            return;
        }
        proceeding = true;
        finished = response.isFinal();
        if (finished || request.is("INVITE")) {
            stopTimer.run();
        }
        sender.accept(response);
        if (cancelled && first && !finished) {
            onCancel.run();
        }
    }

    void cancel() {
        cancelled = true;
        if (proceeding && !finished) {
            onCancel.run();
        }
    }
}
