package org.mcptt.cluster;

import static java.util.Objects.requireNonNull;

import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import com.hazelcast.nio.serialization.IdentifiedDataSerializable;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The types that this bundle sends through Hazelcast. Each has a numeric ID, and writes its own fields after a format
 * number.
 */
enum Kind {
    SHARD(1, Shard::new),
    CLAIM(2, Claim::new),
    WRITE(3, Write::new),
    RELEASE(4, Release::new),
    PARCEL(5, Parcel::new);

    static final int FACTORY = 24_379;

    private static final int FORMAT = 1;

    /** An object of one of these types. */
    interface Carried extends IdentifiedDataSerializable {
        Kind kind();

        void writeFields(ObjectDataOutput out) throws IOException;

        void readFields(ObjectDataInput in) throws IOException;

        @Override
        default int getFactoryId() {
            return FACTORY;
        }

        @Override
        default int getClassId() {
            return kind().number;
        }

        @Override
        default void writeData(ObjectDataOutput out) throws IOException {
            out.writeByte(FORMAT);
            writeFields(out);
        }

        @Override
        default void readData(ObjectDataInput in) throws IOException {
            if (in.readByte() != FORMAT) {
                throw new IOException("another member writes a format that this release does not know");
            }
            readFields(in);
        }
    }

    private final int number;

    @SuppressWarnings("ImmutableEnumChecker") // It is a constructor.
    private final Supplier<Carried> blank;

    Kind(int number, Supplier<Carried> blank) {
        this.number = number;
        this.blank = blank;
    }

    static Carried create(int number) {
        return Arrays.stream(values())
                .filter(kind -> kind.number == number)
                .findAny()
                .orElseThrow()
                .blank
                .get();
    }

    static String textIn(ObjectDataInput in) throws IOException {
        return requireNonNull(in.readString());
    }

    static void write(ObjectDataOutput out, Collection<String> texts) throws IOException {
        out.writeStringArray(texts.toArray(String[]::new));
    }

    static Set<String> textsIn(ObjectDataInput in) throws IOException {
        return Set.of(requireNonNull(in.readStringArray()));
    }

    static void write(ObjectDataOutput out, Map<String, byte[]> values) throws IOException {
        out.writeInt(values.size());
        for (Map.Entry<String, byte[]> value : values.entrySet()) {
            out.writeString(value.getKey());
            out.writeByteArray(value.getValue());
        }
    }

    static Map<String, byte[]> valuesIn(ObjectDataInput in) throws IOException {
        Map<String, byte[]> values = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            values.put(textIn(in), requireNonNull(in.readByteArray()));
        }
        return values;
    }
}
