package org.mcptt.runtime.service;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.Partner;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.operations.Order;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureContext;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.ProcedureStep;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.procedure.Slice;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.EncodedSlice;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.warning.Reason;
import org.mcptt.runtime.form.Format;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.PlainData;

/**
 * Runs a {@link Procedure}. Its own slice is decoded for each event and encoded after it, so that no object of its bundle is
 * kept. A shared slice is of the API's types, and is kept as it is.
 */
public final class ProcedureHandler<S> {
    final Procedure<S> procedure;
    final ProcedureDefinition<S> definition;
    final ProcedureGuard guard;
    private final Slice<S> slice;
    private final boolean shared;
    private final Format<S> format;
    private final Map<Integer, Function<byte[], S>> readers = new HashMap<>();

    /** It throws if the slice is not plain data, or is not the one that goes with the procedure's name. */
    ProcedureHandler(Procedure<S> procedure, Map<String, Object> properties, Scheduler scheduler) {
        this.procedure = procedure;
        definition = procedure.definition();
        slice = definition.slice();
        Optional<SharedSlice<?>> owned = SharedSlice.ownedBy(definition.name());
        shared = owned.isPresent();
        if (shared && !owned.get().slice().type().equals(slice.type())) {
            throw new IllegalArgumentException("a procedure named " + definition.name() + " must have the slice "
                    + owned.get().slice().type().getSimpleName());
        }
        // Nothing is gained by outliving a hang of the functions themselves.
        guard = new ProcedureGuard(
                definition.name(), shared ? Map.of(Guard.NEVER_BLOCKS, true) : properties, scheduler);
        format = PlainData.formatOf(slice.type());
        slice.migrations().forEach((version, migration) -> readers.put(version, readerFor(migration)));
        readers.put(slice.version(), format::read);
    }

    private static <O, S> Function<byte[], S> readerFor(Slice.Migration<O, S> migration) {
        return migration.upgrade().compose(PlainData.formatOf(migration.earlierType())::read);
    }

    /** A state of an unknown version is left as it is, for a bundle that knows it. */
    public S decoded(@Nullable KeyState state) {
        if (!(state instanceof EncodedSlice held)) {
            return state == null ? slice.empty() : slice.type().cast(state);
        }
        if (held.isEmpty()) {
            return slice.empty();
        }
        Function<byte[], S> reader = readers.get(held.version());
        if (reader == null) {
            throw new IllegalStateException(
                    definition.name() + " cannot read version " + held.version() + " of its state");
        }
        return reader.apply(held.whole().orElseThrow().content());
    }

    private KeyState encoded(S state) {
        return shared
                ? (KeyState) state
                : new EncodedSlice(
                        slice.version(),
                        bytesOf(state),
                        bytesOf(slice.durablePart().apply(state)));
    }

    private Optional<RawPart> bytesOf(S state) {
        return state.equals(slice.empty()) ? Optional.empty() : Optional.of(EncodedSlice.partOf(format.write(state)));
    }

    private Arrival arrival(String path, Origin origin, SipRequest request) {
        return new Arrival(path.substring(definition.name().length() + 1), origin, request);
    }

    public Key keyOf(
            String path, SipRequest request, Origin origin, Optional<Partner> partner, ProcedureContext context) {
        Arrival arrival = arrival(path, origin, request);
        if (!request.method().equals(definition.endpoints().get(arrival.endpoint()))) {
            throw new Refusal(500, "a route sent " + request.method() + " to " + path);
        }
        if (partner.isPresent() && !guard.call("admits", () -> procedure.admits(partner.get(), arrival, context))) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_ACCESS_POLICY);
        }
        return new Key(definition.name(), guard.call("keyOf", () -> procedure.keyOf(arrival, context)));
    }

    /** The state is null for a key that has none yet. */
    public KeyState handle(String key, @Nullable KeyState state, Event event, ProcedureStep step) {
        return guard.call(
                "an event",
                () -> encoded(
                        event instanceof Event.InitialRequest initial
                                ? procedure.begin(
                                        key,
                                        decoded(state),
                                        initial.id(),
                                        arrival(initial.path(), initial.origin(), initial.request()),
                                        step)
                                : procedure.handle(key, decoded(state), event, step)));
    }

    public EventPackage eventPackage(String name, String key, @Nullable KeyState state, ProcedureContext context) {
        EventPackage content =
                guard.call("eventPackage", () -> procedure.eventPackage(name, key, decoded(state), context));
        return subscription -> guard.call("notification", () -> content.notification(subscription));
    }

    public KeyState resume(String key, @Nullable KeyState state, boolean orderly, ProcedureStep step) {
        return guard.call("resume", () -> encoded(procedure.resume(key, decoded(state), orderly, step)));
    }

    public KeyState obey(String key, @Nullable KeyState state, Order order, ProcedureStep step) {
        return guard.call("obey", () -> encoded(procedure.obey(key, decoded(state), order, step)));
    }

    String summaryOf(KeyState state) {
        return guard.call("summary", () -> procedure.summary(decoded(state)));
    }
}
