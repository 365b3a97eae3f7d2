package org.mcptt.runtime;

import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.operations.Order;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.KeyState;

/** What runs the events of a key, whichever interface its bundle was written against. */
interface Handler {
    String keyOf(RequestClass kind, String path, SipRequest request, Origin origin, EventContext context);

    /** The state is null for a key that has none yet. */
    KeyState handle(String key, @Nullable KeyState state, Event event, RecordingStep step);

    EventPackage eventPackage(String name, String key, @Nullable KeyState state, EventContext context);

    /** Goes on with a key that has come from another member of the cluster. */
    KeyState resume(String key, @Nullable KeyState state, boolean orderly, RecordingStep step);

    /** Carries out an operator's order, or throws {@link IllegalArgumentException}. */
    KeyState obey(String key, @Nullable KeyState state, Order order, RecordingStep step);
}
