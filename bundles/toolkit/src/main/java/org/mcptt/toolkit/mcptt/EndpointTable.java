package org.mcptt.toolkit.mcptt;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.Immutable;

/**
 * The endpoints of a procedure: for each, the SIP method that it takes and the code that takes it.
 *
 * @param <T> the procedure's working copy of a key's state
 */
public record EndpointTable<T>(Map<String, String> methods, Map<String, Handler<T>> handlers) {
    /** Takes a request outside any dialog. */
    @FunctionalInterface
    public interface Handler<T> {
        void take(T state, RequestId id, SipRequest request, ProcedureStep step);
    }

    public EndpointTable() {
        this(Map.of(), Map.of());
    }

    public EndpointTable<T> with(String endpoint, String method, Handler<T> handler) {
        return new EndpointTable<>(
                Immutable.with(methods, endpoint, method), Immutable.with(handlers, endpoint, handler));
    }

    public void take(T state, RequestId id, Arrival arrival, ProcedureStep step) {
        requireNonNull(handlers.get(arrival.endpoint()), arrival.endpoint()).take(state, id, arrival.request(), step);
    }
}
