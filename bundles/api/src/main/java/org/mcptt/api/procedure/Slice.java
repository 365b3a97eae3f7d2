package org.mcptt.api.procedure;

import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.mcptt.api.state.Immutable;

/**
 * How a procedure's state is kept. The runtime holds it as bytes, so it outlives the bundle and is backed up in a cluster.
 *
 * <p>The type is a record of text, numbers, times, enums, identities, bodies, collections and further records. It may gain
 * {@link java.util.Optional} components at its end within one version. Any other change needs a new version, and a
 * migration from each earlier one.
 *
 * @param empty the state of a key that has none. A key with this state is forgotten
 * @param durablePart what is to outlive a restart. A 2xx waits until that is on disk
 */
public record Slice<S>(
        Class<S> type, int version, S empty, UnaryOperator<S> durablePart, Map<Integer, Migration<?, S>> migrations) {
    /** Turns the state of an earlier version, read as a record of its layout, into the present one. */
    public record Migration<O, S>(Class<O> earlierType, Function<O, S> upgrade) {}

    public Slice {
        migrations = Map.copyOf(migrations);
    }

    /** Version 1, with nothing durable. */
    public static <S> Slice<S> of(Class<S> type, S empty) {
        return new Slice<>(type, 1, empty, state -> empty, Map.of());
    }

    public Slice<S> keeping(UnaryOperator<S> durable) {
        return new Slice<>(type, version, empty, durable, migrations);
    }

    /** The next version, which reads the present one as the given type. */
    public <O> Slice<S> succeeding(Class<O> earlierType, Function<O, S> upgrade) {
        return new Slice<>(
                type,
                version + 1,
                empty,
                durablePart,
                Immutable.with(migrations, version, new Migration<>(earlierType, upgrade)));
    }
}
