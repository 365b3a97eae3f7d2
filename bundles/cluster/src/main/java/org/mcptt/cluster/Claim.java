package org.mcptt.cluster;

import static java.util.Objects.requireNonNullElse;

import com.hazelcast.map.EntryProcessor;
import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Claims and returns a shard, unless another member that is still in the cluster holds it. */
@SuppressWarnings("serial") // Java serialisation is never used.
final class Claim implements EntryProcessor<Integer, Shard, @Nullable Shard>, Kind.Carried {
    String member = "";
    String tenure = "";
    Set<String> others = Set.of();
    long micros;

    @Override
    public @Nullable Shard process(Map.Entry<Integer, Shard> entry) {
        Shard shard = requireNonNullElse(entry.getValue(), new Shard());
        if (others.contains(shard.member)) {
            return null;
        }
        shard.member = member;
        shard.tenure = tenure;
        shard.version = Math.max(shard.version + 1, micros);
        entry.setValue(shard);
        return shard;
    }

    @Override
    public Kind kind() {
        return Kind.CLAIM;
    }

    @Override
    public void writeFields(ObjectDataOutput out) throws IOException {
        out.writeString(member);
        out.writeString(tenure);
        Kind.write(out, others);
        out.writeLong(micros);
    }

    @Override
    public void readFields(ObjectDataInput in) throws IOException {
        member = Kind.textIn(in);
        tenure = Kind.textIn(in);
        others = Kind.textsIn(in);
        micros = in.readLong();
    }
}
