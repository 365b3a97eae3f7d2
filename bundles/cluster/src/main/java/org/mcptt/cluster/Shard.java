package org.mcptt.cluster;

import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/**
 * One entry of Hazelcast's map. The owner is stored in the same entry as the values, so a member that has lost the
 * shard cannot write to it.
 */
final class Shard implements Kind.Carried {
    final Map<String, Map<String, byte[]>> keys = new HashMap<>();

    String member = "";
    String tenure = "";
    boolean orderly;

    /** Rises with each change. A claim raises it to at least the current time in microseconds. */
    long version;

    @Override
    public Kind kind() {
        return Kind.SHARD;
    }

    @Override
    public void writeFields(ObjectDataOutput out) throws IOException {
        out.writeString(member);
        out.writeString(tenure);
        out.writeBoolean(orderly);
        out.writeLong(version);
        out.writeInt(keys.size());
        for (Map.Entry<String, Map<String, byte[]>> key : keys.entrySet()) {
            out.writeString(key.getKey());
            Kind.write(out, key.getValue());
        }
    }

    @Override
    public void readFields(ObjectDataInput in) throws IOException {
        member = Kind.textIn(in);
        tenure = Kind.textIn(in);
        orderly = in.readBoolean();
        version = in.readLong();
        for (int left = in.readInt(); left > 0; left--) {
            keys.put(Kind.textIn(in), Kind.valuesIn(in));
        }
    }
}
