package org.mcptt.api.operations;

import java.time.Instant;
import java.util.Optional;
import org.mcptt.api.function.Event;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.KeyState;
import org.osgi.annotation.versioning.ConsumerType;

/** Hears what the server does, on the thread that does it. Register it as a service. It must not block. */
@ConsumerType
public interface Observer {
    void answered(Answer answer);

    /** After each event of a group or private call. */
    void changed(Change change);

    /** A group or private call has come from another member of the cluster, or is no longer run by this one. */
    default void moved(String key, KeyState state, boolean arrived, Instant at) {}

    /**
     * A final response.
     *
     * @param kind the request's endpoint in the routes, "in-dialog/" and its method, or "unclassified"
     * @param local whether it goes to another function on this server
     * @param user whom the participating function served with it
     * @param because for a refusal, the rule or document behind it
     */
    record Answer(
            String kind,
            boolean local,
            Optional<String> user,
            SipRequest request,
            SipResponse response,
            Optional<String> because,
            Instant received,
            Instant at) {}

    /**
     * A key's state before and after.
     *
     * @param event absent if it was an operator's order
     * @param received when the event began to wait for its turn
     */
    record Change(
            String key,
            Optional<KeyState> before,
            KeyState after,
            Optional<Event> event,
            Instant received,
            Instant at) {}
}
