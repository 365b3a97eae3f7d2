package org.mcptt.runtime.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mcptt.api.state.Immutable;

/** Reads what a {@link ValueWriter} wrote. */
final class ValueReader {
    private final ByteBuffer in;

    ValueReader(byte[] value, int newestFormat) {
        in = ByteBuffer.wrap(value);
        int format = in.get();
        if (format < 1 || format > newestFormat) {
            throw new IllegalStateException(
                    "a value has format " + format + ", and this release reads up to " + newestFormat);
        }
    }

    boolean flag() {
        return in.get() != 0;
    }

    String text() {
        int length = in.getInt();
        ByteBuffer bytes = in.slice(in.position(), length);
        in.position(in.position() + length);
        return UTF_8.decode(bytes).toString();
    }

    <T> Set<T> texts(Function<String, T> type) {
        return Immutable.setOf(list(() -> type.apply(text())));
    }

    <T> List<T> list(Supplier<T> reader) {
        return IntStream.range(0, in.getInt()).mapToObj(index -> reader.get()).toList();
    }

    Instant time() {
        return Instant.ofEpochMilli(in.getLong());
    }

    <T> Optional<T> optional(Supplier<T> reader) {
        return flag() ? Optional.of(reader.get()) : Optional.empty();
    }
}
