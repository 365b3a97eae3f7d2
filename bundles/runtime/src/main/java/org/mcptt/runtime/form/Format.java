package org.mcptt.runtime.form;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.state.Immutable;

/**
 * Writes and reads one type of plain data, after the number of the format. Only the declared types decide what is
 * built, so input can name no class.
 */
public final class Format<T> {
    private static final int NUMBER = 1;

    private final Class<T> root;
    private final Map<Class<?>, List<Class<?>>> unsealed;
    private final Map<Class<?>, Form> forms = new HashMap<>(Leaves.PLAIN);
    private final Set<String> layout = new TreeSet<>();
    private final Form form;

    /** Has a type written as another. */
    public record Substitute<A, W>(Class<A> type, Class<W> writtenAs, Function<A, W> to, Function<W, A> from) {
        private Form formFrom(Form written) {
            return Leaves.of(
                    type,
                    (out, value) -> written.write(out, to.apply(value)),
                    in -> from.apply(writtenAs.cast(requireNonNull(written.read(in)))));
        }
    }

    /** The map gives the kinds of each interface that is not sealed. */
    public Format(Class<T> root, Map<Class<?>, List<Class<?>>> unsealed, List<Substitute<?, ?>> substitutes) {
        this.root = root;
        this.unsealed = unsealed;
        substitutes.forEach(each -> forms.put(each.type(), each.formFrom(formOf(each.writtenAs()))));
        form = formOf(root);
    }

    public byte[] write(T value) {
        Sink out = new Sink();
        out.count(NUMBER);
        form.write(out, value);
        return out.toBytes();
    }

    /** It throws {@link IllegalArgumentException} for what it cannot read. */
    public T read(byte[] bytes) {
        try {
            ByteBuffer in = ByteBuffer.wrap(bytes);
            if (in.get() != NUMBER) {
                throw new IllegalArgumentException("this release does not know format " + bytes[0]);
            }
            return root.cast(requireNonNull(form.read(in)));
        } catch (BufferUnderflowException cut) {
            throw new IllegalArgumentException("a value is cut short", cut);
        }
    }

    /**
     * A line for each record, and for each kind and constant. Two releases agree if each line begins one of the
     * other's.
     */
    public Set<String> layout() {
        return Collections.unmodifiableSet(layout);
    }

    private Form formOf(Type type) {
        if (type instanceof ParameterizedType generic) {
            Form first = formOf(generic.getActualTypeArguments()[0]);
            return switch (generic.getRawType().getTypeName()) {
                case "java.util.Optional" -> Leaves.optional(first);
                case "java.util.List" -> Leaves.collection(first, list -> list);
                case "java.util.Set" -> Leaves.collection(first, Immutable::setOf);
                case "java.util.Map" -> Leaves.map(first, formOf(generic.getActualTypeArguments()[1]));
                default -> throw new IllegalStateException(type + " is not plain data");
            };
        }
        Class<?> plain = (Class<?>) type;
        Form known = forms.get(plain);
        if (known != null) {
            return known;
        }
        if (plain.isEnum()) {
            Arrays.stream(plain.getEnumConstants())
                    .forEach(constant -> layout.add(nameOf(plain) + " = " + ((Enum<?>) constant).name() + ';'));
            return Leaves.enumeration(plain);
        }
        return plain.isRecord() ? recordForm(plain) : union(plain);
    }

    private Form recordForm(Class<?> type) {
        RecordForm made = new RecordForm(type);
        forms.put(type, made);
        made.resolve(this::formOf);
        layout.add(Arrays.stream(type.getRecordComponents())
                .map(each -> ' ' + nameOf(each.getGenericType()) + ' ' + each.getName() + ';')
                .collect(Collectors.joining("", nameOf(type) + ':', "")));
        return made;
    }

    private Form union(Class<?> type) {
        Map<String, Form> kinds = new HashMap<>();
        Form made = Leaves.of(
                Object.class,
                (out, value) -> {
                    String kind = value.getClass().getSimpleName();
                    out.text(kind);
                    Leaves.named(kinds, kind).write(out, value);
                },
                in -> requireNonNull(Leaves.named(kinds, Sink.textIn(in)).read(in)));
        forms.put(type, made);
        kindsOf(type).forEach(kind -> {
            layout.add(nameOf(type) + " = " + nameOf(kind) + ';');
            if (kinds.put(kind.getSimpleName(), formOf(kind)) != null) {
                throw new IllegalStateException(type + " has two kinds named " + kind.getSimpleName());
            }
        });
        return made;
    }

    private Stream<Class<?>> kindsOf(Class<?> type) {
        if (!type.isSealed() && !unsealed.containsKey(type)) {
            throw new IllegalStateException(type + " is not plain data");
        }
        return (type.isSealed()
                        ? Arrays.stream(type.getPermittedSubclasses())
                        : requireNonNull(unsealed.get(type)).stream())
                .flatMap(kind -> kind.isInterface() ? kindsOf(kind) : Stream.of(kind));
    }

    private static String nameOf(Type type) {
        return type.getTypeName().replaceAll("\\b[a-z]+\\.", "").replace('$', '.');
    }
}
