package org.mcptt.runtime;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.Event;
import org.mcptt.api.function.EventPackage;
import org.mcptt.api.function.Refusal;
import org.mcptt.api.operations.Order;
import org.mcptt.api.procedure.Arrival;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.Slice;
import org.mcptt.api.routing.Origin;
import org.mcptt.api.routing.RequestClass;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.api.state.EncodedSlice;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.warning.Reason;
import org.mcptt.runtime.form.Format;

/** Runs a {@link Procedure}. Its state is decoded for each event and encoded after it, so no object of its bundle is kept. */
final class ProcedureHandler<S> implements Handler {
    final Procedure<S> procedure;
    final ProcedureDefinition<S> definition;
    private final Slice<S> slice;
    private final Format<S> format;
    private final Map<Integer, Function<byte[], S>> readers = new HashMap<>();

    /** It throws if the slice is not plain data. */
    ProcedureHandler(Procedure<S> procedure) {
        this.procedure = procedure;
        definition = procedure.definition();
        slice = definition.slice();
        format = Formats.of(slice.type());
        slice.migrations().forEach((version, migration) -> readers.put(version, readerFor(migration)));
        readers.put(slice.version(), format::read);
    }

    private static <O, S> Function<byte[], S> readerFor(Slice.Migration<O, S> migration) {
        return migration.upgrade().compose(Formats.of(migration.earlierType())::read);
    }

    /** A state of an unknown version is left as it is, for a bundle that knows it. */
    S decoded(@Nullable KeyState state) {
        if (!(state instanceof EncodedSlice held) || held.isEmpty()) {
            return slice.empty();
        }
        Function<byte[], S> reader = readers.get(held.version());
        if (reader == null) {
            throw new IllegalStateException(
                    definition.name() + " cannot read version " + held.version() + " of its state");
        }
        return reader.apply(held.whole().orElseThrow().content());
    }

    private EncodedSlice encoded(S state) {
        return new EncodedSlice(
                slice.version(), bytesOf(state), bytesOf(slice.durablePart().apply(state)));
    }

    private Optional<RawPart> bytesOf(S state) {
        return state.equals(slice.empty()) ? Optional.empty() : Optional.of(EncodedSlice.partOf(format.write(state)));
    }

    private Arrival arrival(String path, Origin origin, SipRequest request) {
        return new Arrival(path.substring(definition.name().length() + 1), origin, request);
    }

    @Override
    public String keyOf(RequestClass kind, String path, SipRequest request, Origin origin, EventContext context) {
        Arrival arrival = arrival(path, origin, request);
        if (!request.method().equals(definition.endpoints().get(arrival.endpoint()))) {
            throw new Refusal(500, "a route sent " + request.method() + " to " + path);
        }
        if (origin == Origin.PARTNER) {
            throw new Refusal(Reason.NOT_ALLOWED_BY_ACCESS_POLICY);
        }
        return procedure.keyOf(arrival, context);
    }

    @Override
    public KeyState handle(String key, @Nullable KeyState state, Event event, RecordingStep step) {
        return encoded(
                event instanceof Event.InitialRequest initial
                        ? procedure.begin(
                                key,
                                decoded(state),
                                initial.id(),
                                arrival(initial.path(), initial.origin(), initial.request()),
                                step)
                        : procedure.handle(key, decoded(state), event, step));
    }

    @Override
    public EventPackage eventPackage(String name, String key, @Nullable KeyState state, EventContext context) {
        return procedure.eventPackage(name, key, decoded(state), context);
    }

    /** Its dialogs, timers and state have all come along, so it needs no more than a review. */
    @Override
    public KeyState resume(String key, @Nullable KeyState state, boolean orderly, RecordingStep step) {
        return handle(key, state, new Event.Review(), step);
    }

    @Override
    public KeyState obey(String key, @Nullable KeyState state, Order order, RecordingStep step) {
        throw new IllegalArgumentException("a procedure takes no orders");
    }

    String summaryOf(KeyState state) {
        return procedure.summary(decoded(state));
    }
}
