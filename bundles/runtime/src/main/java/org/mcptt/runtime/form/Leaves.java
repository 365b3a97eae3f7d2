package org.mcptt.runtime.form;

import static java.util.Objects.requireNonNull;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.net.Addresses;

/** The forms of the types that are no records, and of collections. */
final class Leaves {
    static final Map<Class<?>, Form> PLAIN = plain();

    private Leaves() {}

    static <T> Form of(Class<T> type, BiConsumer<Sink, T> writer, Function<ByteBuffer, T> reader) {
        return new Form() {
            @Override
            public void write(Sink out, @Nullable Object value) {
                writer.accept(out, type.cast(requireNonNull(value)));
            }

            @Override
            public Object read(ByteBuffer in) {
                return reader.apply(in);
            }
        };
    }

    private static Map<Class<?>, Form> plain() {
        Form integer = of(Integer.class, (out, value) -> out.room(4).putInt(value), ByteBuffer::getInt);
        Form wide = of(Long.class, (out, value) -> out.room(8).putLong(value), ByteBuffer::getLong);
        return Map.ofEntries(
                Map.entry(int.class, integer),
                Map.entry(Integer.class, integer),
                Map.entry(long.class, wide),
                Map.entry(Long.class, wide),
                Map.entry(
                        boolean.class,
                        of(Boolean.class, (out, value) -> out.count(value ? 1 : 0), in -> in.get() != 0)),
                Map.entry(
                        double.class,
                        of(Double.class, (out, value) -> out.room(8).putDouble(value), ByteBuffer::getDouble)),
                Map.entry(String.class, of(String.class, Sink::text, Sink::textIn)),
                Map.entry(byte[].class, of(byte[].class, Sink::block, Sink::blockIn)),
                Map.entry(
                        OptionalInt.class,
                        of(
                                OptionalInt.class,
                                (out, value) -> {
                                    out.count(value.isPresent() ? 1 : 0);
                                    value.ifPresent(number -> out.room(4).putInt(number));
                                },
                                in -> in.get() == 0 ? OptionalInt.empty() : OptionalInt.of(in.getInt()))),
                Map.entry(
                        Instant.class,
                        of(
                                Instant.class,
                                (out, value) -> out.room(12)
                                        .putLong(value.getEpochSecond())
                                        .putInt(value.getNano()),
                                in -> Instant.ofEpochSecond(in.getLong(), in.getInt()))),
                Map.entry(
                        Duration.class,
                        of(
                                Duration.class,
                                (out, value) ->
                                        out.room(12).putLong(value.toSeconds()).putInt(value.toNanosPart()),
                                in -> Duration.ofSeconds(in.getLong(), in.getInt()))),
                Map.entry(
                        InetSocketAddress.class,
                        of(
                                InetSocketAddress.class,
                                (out, value) -> {
                                    out.text(Addresses.digits(value.getAddress()));
                                    out.room(4).putInt(value.getPort());
                                },
                                in -> new InetSocketAddress(Addresses.required(Sink.textIn(in)), in.getInt()))),
                Map.entry(
                        RawPart.class,
                        of(
                                RawPart.class,
                                (out, value) -> {
                                    out.text(value.contentType());
                                    out.block(value.content());
                                },
                                in -> new RawPart(Sink.textIn(in), Sink.blockIn(in)))));
    }

    static Form enumeration(Class<?> type) {
        Map<String, Object> constants = Arrays.stream(type.getEnumConstants())
                .collect(Collectors.toMap(constant -> ((Enum<?>) constant).name(), constant -> constant));
        return of(
                Object.class,
                (out, value) -> out.text(((Enum<?>) value).name()),
                in -> named(constants, Sink.textIn(in)));
    }

    static <T> T named(Map<String, T> known, String name) {
        T found = known.get(name);
        if (found == null) {
            throw new IllegalArgumentException("this release does not know " + Syntax.printable(name));
        }
        return found;
    }

    static Form optional(Form content) {
        return of(
                Object.class,
                (out, value) -> {
                    out.count(((Optional<?>) value).isPresent() ? 1 : 0);
                    ((Optional<?>) value).ifPresent(present -> content.write(out, present));
                },
                in -> in.get() == 0 ? Optional.empty() : Optional.ofNullable(content.read(in)));
    }

    /** Sets keep their order too. */
    static Form collection(Form element, Function<List<Object>, Object> finish) {
        return of(
                Object.class,
                (out, value) -> {
                    out.count(((Collection<?>) value).size());
                    ((Collection<?>) value).forEach(each -> element.write(out, each));
                },
                in -> {
                    Object[] elements = new Object[Sink.countIn(in)];
                    Arrays.setAll(elements, index -> requireNonNull(element.read(in)));
                    return finish.apply(List.of(elements));
                });
    }

    static Form map(Form keys, Form values) {
        return of(
                Object.class,
                (out, value) -> {
                    out.count(((Map<?, ?>) value).size());
                    ((Map<?, ?>) value).forEach((key, each) -> {
                        keys.write(out, key);
                        values.write(out, each);
                    });
                },
                in -> {
                    Map<Object, Object> read = new LinkedHashMap<>();
                    for (int left = Sink.countIn(in); left > 0; left--) {
                        read.put(requireNonNull(keys.read(in)), requireNonNull(values.read(in)));
                    }
                    return read.isEmpty() ? Map.of() : Collections.unmodifiableMap(read);
                });
    }
}
