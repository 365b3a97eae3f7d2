package org.mcptt.simulation;

import java.util.Optional;
import java.util.function.Consumer;
import org.mcptt.api.sip.SipResponse;

/** The final response to a radio's request, once it has come. */
final class Answer {
    private SipResponse response;
    private Consumer<SipResponse> told = given -> {};

    Optional<SipResponse> response() {
        return Optional.ofNullable(response);
    }

    /** Zero while there is none. */
    int status() {
        return response == null ? 0 : response.status();
    }

    void set(SipResponse given) {
        response = given;
        told.accept(given);
    }

    void then(Consumer<SipResponse> taker) {
        told = taker;
        response().ifPresent(taker);
    }
}
