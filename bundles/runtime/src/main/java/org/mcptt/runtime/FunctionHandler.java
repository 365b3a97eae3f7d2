package org.mcptt.runtime;

import org.jspecify.annotations.Nullable;
import org.mcptt.api.cluster.Resumable;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.McpttFunction;
import org.mcptt.api.operations.Order;
import org.mcptt.api.operations.Steerable;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.KeyState;

/** Runs an {@link McpttFunction}, whose state is one of the API's own types. */
@SuppressWarnings("unchecked") // A key has one role, and a role one type of state.
record FunctionHandler<S extends KeyState>(McpttFunction<S> function) implements Handler {
    private S typed(@Nullable KeyState state) {
        return state == null ? function.emptyState() : (S) state;
    }

    @Override
    public String keyOf(RequestClass kind, String path, SipRequest request, Origin origin, EventContext context) {
        return function.keyOf(kind, request, origin, context);
    }

    @Override
    public KeyState handle(String key, @Nullable KeyState state, Event event, RecordingStep step) {
        return function.handle(key, typed(state), event, step);
    }

    @Override
    public EventPackage eventPackage(String name, String key, @Nullable KeyState state, EventContext context) {
        return function.eventPackage(name, key, typed(state), context);
    }

    @Override
    public KeyState resume(String key, @Nullable KeyState state, boolean orderly, RecordingStep step) {
        if (!(function instanceof Resumable<?>)) {
            throw new IllegalStateException("this function cannot run in a cluster");
        }
        return ((Resumable<S>) function).resume(key, typed(state), orderly, step);
    }

    @Override
    public KeyState obey(String key, @Nullable KeyState state, Order order, RecordingStep step) {
        if (!(function instanceof Steerable<?>)) {
            throw new IllegalArgumentException("this function takes no orders");
        }
        return ((Steerable<S>) function).obey(key, typed(state), order, step);
    }
}
