package org.mcptt.api.procedure;

import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.RequestId;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * One procedure of the server, registered as a service. It takes a state and one event, and gives the next state. It opens
 * no socket, starts no thread and reads no clock, so its bundle can be replaced between any two events.
 *
 * <p>A procedure has its own slice of state for each key. The legs, timers and subscriptions that it makes belong to that
 * slice, and their events come back to it alone.
 *
 * @param <S> the record that is its slice
 */
@ConsumerType
public interface Procedure<S> {
    /** It is asked once, when the service is registered. */
    ProcedureDefinition<S> definition();

    /**
     * The user, group or call that a request outside any dialog is for.
     *
     * @throws Refusal if there is none
     */
    String keyOf(Arrival arrival, ProcedureContext context);

    /**
     * Takes a request outside any dialog, which must be answered now or in a later event. If this or {@link #handle} throws,
     * the state stays as it was, and nothing that it asked of the step is done.
     *
     * @throws Refusal to refuse the request
     */
    S begin(String key, S state, RequestId id, Arrival arrival, ProcedureStep step);

    /**
     * Takes an event of one of its own legs or timers, or an {@link Event.Review}. A review comes after a restart, when the
     * bundle has been replaced, and when the key's documents or one of the facts that it follows have changed.
     */
    S handle(String key, S state, Event event, ProcedureStep step);

    /** The content of an event package that it has accepted subscriptions to. */
    default EventPackage eventPackage(String name, String key, S state, ProcedureContext context) {
        throw new IllegalArgumentException("the procedure has no event package " + name);
    }

    /** What an operator sees of a slice in the view {@code procedures}. */
    default String summary(S state) {
        return "";
    }
}
