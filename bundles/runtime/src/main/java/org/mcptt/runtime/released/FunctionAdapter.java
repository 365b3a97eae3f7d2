package org.mcptt.runtime.released;

import java.util.Map;
import java.util.stream.Collectors;
import org.mcptt.api.cluster.Resumable;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.McpttFunction;
import org.mcptt.api.function.Partner;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.operations.Order;
import org.mcptt.api.operations.Steerable;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.state.KeyState;
import org.mcptt.toolkit.mcptt.PartnerRights;

/** Presents an {@link McpttFunction} as the procedure of its role. */
@SuppressWarnings("unchecked") // A function that is resumable or steerable is so for its own type of state.
public record FunctionAdapter<S extends KeyState>(McpttFunction<S> function) implements Procedure<S> {
    @Override
    public ProcedureDefinition<S> definition() {
        Map<String, String> endpoints = RequestClass.ofFunctions().stream()
                .filter(kind -> kind.role() == function.role())
                .collect(Collectors.toMap(
                        kind -> kind.path().substring(kind.path().indexOf('/') + 1), RequestClass::method));
        return (ProcedureDefinition<S>)
                SharedSlice.ownedBy(function.role().procedure()).orElseThrow().definition(endpoints);
    }

    private String pathOf(Arrival arrival) {
        return function.role().procedure() + '/' + arrival.endpoint();
    }

    /** A function may have an empty state of its own. */
    private S own(S state) {
        return state.isEmpty() ? function.emptyState() : state;
    }

    @Override
    public boolean admits(Partner partner, Arrival arrival, ProcedureContext context) {
        PartnerRights rights = new PartnerRights(partner, arrival, context.settings());
        return switch (function.role()) {
            case PARTICIPATING -> rights.atParticipating();
            case CONTROLLING -> rights.atControlling();
            case PRIVATE_CALL -> rights.atPrivateCall();
            case NON_CONTROLLING -> rights.atNonControlling();
            case PROCEDURE -> false;
        };
    }

    @Override
    public String keyOf(Arrival arrival, ProcedureContext context) {
        return function.keyOf(RequestClass.at(pathOf(arrival)), arrival.request(), arrival.origin(), context);
    }

    @Override
    public S begin(String key, S state, RequestId id, Arrival arrival, ProcedureStep step) {
        return handle(
                key, state, new Event.InitialRequest(id, pathOf(arrival), arrival.request(), arrival.origin()), step);
    }

    @Override
    public S handle(String key, S state, Event event, ProcedureStep step) {
        return function.handle(key, own(state), event, step);
    }

    @Override
    public EventPackage eventPackage(String name, String key, S state, ProcedureContext context) {
        return function.eventPackage(name, key, own(state), context);
    }

    @Override
    public S resume(String key, S state, boolean orderly, ProcedureStep step) {
        if (!(function instanceof Resumable<?>)) {
            throw new IllegalStateException("this function cannot run in a cluster");
        }
        return ((Resumable<S>) function).resume(key, own(state), orderly, step);
    }

    @Override
    public S obey(String key, S state, Order order, ProcedureStep step) {
        if (!(function instanceof Steerable<?>)) {
            throw new IllegalArgumentException("this function takes no orders");
        }
        return ((Steerable<S>) function).obey(key, own(state), order, step);
    }
}
