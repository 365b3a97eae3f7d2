package org.mcptt.runtime.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import java.util.function.Consumer;

/** Writes a stored value: big-endian numbers, and UTF-8 text after its length in four bytes. */
final class ValueWriter {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream(128);

    ValueWriter(int format) {
        out.write(format);
    }

    ValueWriter flag(boolean value) {
        out.write(value ? 1 : 0);
        return this;
    }

    ValueWriter text(Object value) {
        byte[] bytes = value.toString().getBytes(UTF_8);
        count(bytes.length);
        out.writeBytes(bytes);
        return this;
    }

    ValueWriter texts(Collection<?> values) {
        return list(values, this::text);
    }

    <T> ValueWriter list(Collection<T> values, Consumer<T> writer) {
        count(values.size());
        values.forEach(writer);
        return this;
    }

    ValueWriter time(Instant value) {
        out.writeBytes(
                ByteBuffer.allocate(Long.BYTES).putLong(value.toEpochMilli()).array());
        return this;
    }

    <T> ValueWriter optional(Optional<T> value, Consumer<T> writer) {
        flag(value.isPresent());
        value.ifPresent(writer);
        return this;
    }

    private void count(int value) {
        out.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
    }

    byte[] toBytes() {
        return out.toByteArray();
    }
}
