package org.mcptt.cluster;

import com.hazelcast.map.EntryProcessor;
import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mcptt.api.store.Store;

/** Changes a shard, on its owner and on each backup, if the writer's claim is still the current one. */
@SuppressWarnings("serial") // Java serialisation is never used.
final class Write implements EntryProcessor<Integer, Shard, Boolean>, Kind.Carried {
    final List<Store.Change> changes = new ArrayList<>();

    String tenure = "";

    @Override
    public Boolean process(Map.Entry<Integer, Shard> entry) {
        Shard shard = entry.getValue();
        if (shard == null || !shard.tenure.equals(tenure)) {
            return false;
        }
        for (Store.Change change : changes) {
            shard.keys.compute(change.key(), (key, old) -> {
                Map<String, byte[]> values = old == null || change.replace() ? new LinkedHashMap<>(2) : old;
                change.remove().forEach(values::remove);
                values.putAll(change.put());
                return values.isEmpty() ? null : values;
            });
        }
        shard.orderly = false;
        shard.version++;
        entry.setValue(shard);
        return true;
    }

    @Override
    public Kind kind() {
        return Kind.WRITE;
    }

    @Override
    public void writeFields(ObjectDataOutput out) throws IOException {
        out.writeString(tenure);
        out.writeInt(changes.size());
        for (Store.Change change : changes) {
            out.writeString(change.key());
            out.writeBoolean(change.replace());
            Kind.write(out, change.put());
            Kind.write(out, change.remove());
        }
    }

    @Override
    public void readFields(ObjectDataInput in) throws IOException {
        tenure = Kind.textIn(in);
        for (int left = in.readInt(); left > 0; left--) {
            changes.add(new Store.Change(Kind.textIn(in), in.readBoolean(), Kind.valuesIn(in), Kind.textsIn(in)));
        }
    }
}
