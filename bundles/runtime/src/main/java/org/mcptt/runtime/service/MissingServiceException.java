package org.mcptt.runtime.service;

import java.util.concurrent.CompletionStage;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.sip.SipResponse;

/** A service has been away for longer than an update takes. */
public final class MissingServiceException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient CompletionStage<?> arrival;

    MissingServiceException(String name, CompletionStage<?> arrival) {
        super("no " + name + " is installed", null, false, false);
        this.arrival = arrival;
    }

    /** For work that must not be lost, however long the service stays away. */
    public NotYetException keepWaiting() {
        return new NotYetException(arrival);
    }

    public SipResponse toResponse(String host) {
        return SipResponse.of(500).with("Retry-After", 5).withWarning(host, String.valueOf(getMessage()));
    }
}
