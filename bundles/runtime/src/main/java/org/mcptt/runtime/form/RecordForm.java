package org.mcptt.runtime.form;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A record: its length, then each component after a byte that says whether it is null. A later release may add
 * optional components at the end. A reader skips those that it does not know, and takes missing ones as empty.
 */
final class RecordForm implements Form {
    private final Constructor<?> constructor;
    private final List<Method> accessors;
    private final List<Form> components = new ArrayList<>();

    RecordForm(Class<?> type) {
        accessors = Arrays.stream(type.getRecordComponents())
                .map(RecordComponent::getAccessor)
                .toList();
        try {
            constructor = type.getDeclaredConstructor(
                    accessors.stream().map(Method::getReturnType).toArray(Class<?>[]::new));
        } catch (NoSuchMethodException impossible) {
            throw new IllegalStateException("every record has a canonical constructor", impossible);
        }
        constructor.setAccessible(true);
        accessors.forEach(accessor -> accessor.setAccessible(true));
    }

    /** This comes after construction, since a record may hold its own kind. */
    void resolve(Function<Type, Form> forms) {
        accessors.forEach(accessor -> components.add(forms.apply(accessor.getGenericReturnType())));
    }

    @Override
    public void write(Sink out, @Nullable Object value) {
        int start = out.room(4).putInt(0).position();
        try {
            for (int i = 0; i < components.size(); i++) {
                Object component = accessors.get(i).invoke(value);
                out.count(component == null ? 0 : 1);
                if (component != null) {
                    components.get(i).write(out, component);
                }
            }
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(constructor.getName() + " cannot be written", failure);
        }
        out.room(0).putInt(start - 4, out.room(0).position() - start);
    }

    @Override
    public Object read(ByteBuffer in) {
        int length = in.getInt();
        int end = in.position() + length;
        @Nullable Object[] values = new Object[components.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = in.position() >= end
                    ? Optional.empty()
                    : in.get() == 0 ? null : components.get(i).read(in);
        }
        in.position(end);
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalArgumentException(constructor.getName() + " cannot be read", failure);
        }
    }
}
