package org.mcptt.api.procedure;

import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.operations.Order;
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

    /**
     * Whether a partner system may send this request. It is asked before {@link #keyOf}. A partner may speak only for its own
     * users and groups, so a procedure that says yes must have checked whom the request names.
     */
    default boolean admits(Partner partner, Arrival arrival, ProcedureContext context) {
        return false;
    }

    /**
     * Goes on with a key that has come from another member of a cluster, with its dialogs and timers. Media ports do not come
     * along, so a procedure that has any takes new ones here, and offers them by re-INVITE. The runtime repeats a re-INVITE
     * that is refused, and ends its leg if that does not help.
     *
     * @param orderly false if the other member failed, so that the floor in the state may be out of date
     */
    default S resume(String key, S state, boolean orderly, ProcedureStep step) {
        return handle(key, state, new Event.Review(), step);
    }

    /** Carries out an operator's order. It throws {@link IllegalArgumentException} if there is nothing to act on. */
    default S obey(String key, S state, Order order, ProcedureStep step) {
        throw new IllegalArgumentException("this procedure takes no orders");
    }

    /** What an operator sees of a slice in the view {@code procedures}. */
    default String summary(S state) {
        return "";
    }
}
