package org.mcptt.simulation;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;

/**
 * How the server's requests reach one radio. A lost datagram is sent again for 32 s, so loss shows here as delay, as a
 * request that overtakes another, or as a timeout.
 */
final class Reception {
    /** What the radio, or the way to it, does with a request. */
    enum Habit {
        NORMAL,
        /** Nothing arrives. What is still being repeated arrives when the radio is back, in any order. */
        OFF,
        /** The core or the radio answers with a failure, and the request has no effect. */
        FAILS,
        /** The same, for requests in dialogs only. */
        FAILS_IN_DIALOG,
        RINGS,
        DECLINES,
        /** Each request arrives late, by a time of its own. */
        LAGS,
        /** Each request arrives, and its response is late or lost. */
        LOSES_RESPONSES,
        /** Each response arrives twice. */
        REPEATS
    }

    Habit habit = Habit.NORMAL;
    int status;
    private final Radio radio;
    private final Network network;
    private final Random random;
    private final List<Transaction> missed = new ArrayList<>();

    Reception(Radio radio, Network network, long seed) {
        this.radio = radio;
        this.network = network;
        random = new Random(seed);
    }

    void change(Habit next, int failure) {
        habit = next;
        status = failure;
        Collections.shuffle(missed, random);
        missed.forEach(transaction -> later(4, () -> {
            if (transaction.sent.plus(Transaction.TIME).isAfter(network.time.now())) {
                deliver(transaction);
            }
        }));
        missed.clear();
    }

    private void later(int mostSeconds, Runnable task) {
        network.time.schedule(Duration.ofMillis(1 + random.nextInt(mostSeconds * 1000)), task);
    }

    void arrive(Transaction transaction) {
        radio.model.checkMayLearn(radio, transaction.request);
        if (habit == Habit.LAGS) {
            later(20, () -> deliver(transaction));
        } else {
            network.time.execute(() -> deliver(transaction));
        }
    }

    private void deliver(Transaction transaction) {
        SipRequest request = transaction.request;
        boolean inDialog = request.to().tag().isPresent();
        if (request.is("ACK")) {
            return;
        }
        if (habit == Habit.OFF) {
            missed.add(transaction);
        } else if (!request.is("BYE") && (habit == Habit.FAILS || (habit == Habit.FAILS_IN_DIALOG && inDialog))) {
            transaction.answer(SipResponse.of(status).answering(request, "core"));
        } else {
            radio.receive(transaction, response -> respond(transaction, response.answering(request, "radio")));
        }
    }

    private void respond(Transaction transaction, SipResponse response) {
        if (habit == Habit.LOSES_RESPONSES) {
            later(
                    response.isSuccess() && transaction.request.is("INVITE") ? 30 : 45,
                    () -> transaction.answer(response));
            return;
        }
        transaction.answer(response);
        if (habit == Habit.REPEATS) {
            later(2, () -> transaction.answer(response));
        }
    }
}
