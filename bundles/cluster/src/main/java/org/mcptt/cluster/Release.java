package org.mcptt.cluster;

import com.hazelcast.map.EntryProcessor;
import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import java.io.IOException;
import java.util.Map;

/** Releases a member's claim on a shard, if that claim is still the current one. */
@SuppressWarnings("serial") // Java serialisation is never used.
final class Release implements EntryProcessor<Integer, Shard, Boolean>, Kind.Carried {
    String tenure = "";
    boolean orderly;

    @Override
    public Boolean process(Map.Entry<Integer, Shard> entry) {
        Shard shard = entry.getValue();
        if (shard == null || !shard.tenure.equals(tenure)) {
            return false;
        }
        shard.member = "";
        shard.tenure = "";
        shard.orderly = orderly;
        shard.version++;
        entry.setValue(shard);
        return true;
    }

    @Override
    public Kind kind() {
        return Kind.RELEASE;
    }

    @Override
    public void writeFields(ObjectDataOutput out) throws IOException {
        out.writeString(tenure);
        out.writeBoolean(orderly);
    }

    @Override
    public void readFields(ObjectDataInput in) throws IOException {
        tenure = Kind.textIn(in);
        orderly = in.readBoolean();
    }
}
