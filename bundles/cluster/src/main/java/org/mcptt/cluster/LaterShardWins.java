package org.mcptt.cluster;

import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import com.hazelcast.spi.merge.MergingValue;
import com.hazelcast.spi.merge.SplitBrainMergePolicy;
import org.jspecify.annotations.Nullable;

/**
 * The merge policy for when a network split heals: the higher version wins. A minority cannot claim shards, so a shard
 * that the majority has served always has the higher version.
 */
public final class LaterShardWins implements SplitBrainMergePolicy<Object, MergingValue<Object>, Object> {
    @Override
    public Object merge(MergingValue<Object> joining, @Nullable MergingValue<Object> present) {
        return present == null || versionOf(joining) > versionOf(present)
                ? joining.getRawValue()
                : present.getRawValue();
    }

    private static long versionOf(MergingValue<Object> entry) {
        return entry.getValue() instanceof Shard shard ? shard.version : -1;
    }

    @Override
    public void writeData(ObjectDataOutput out) {
        // It has no state.
    }

    @Override
    public void readData(ObjectDataInput in) {
        // It has no state.
    }
}
