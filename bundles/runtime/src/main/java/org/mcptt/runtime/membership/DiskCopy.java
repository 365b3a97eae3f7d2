package org.mcptt.runtime.membership;

import java.util.Map;
import org.mcptt.runtime.state.Shards;
import org.mcptt.runtime.state.StoredForm;

/**
 * A key's durable values, as the disk of a member has them. A copy that is named after its shard and has no values is a
 * marker: it says that the whole shard was copied at that version, so that every older copy in the shard is obsolete.
 */
public record DiskCopy(String name, int shard, long version, Map<String, byte[]> values) {
    private static final String COMPLETE = "shard ";

    public static DiskCopy signOf(int shard, long version) {
        return new DiskCopy(COMPLETE + shard, shard, version, Map.of());
    }

    public boolean isSign() {
        return name.startsWith(COMPLETE);
    }

    /**
     * Its identity has another canonical spelling now, which may belong to another shard. That shard's marker does not
     * apply to it.
     */
    public boolean isRespelt() {
        return !isSign() && !StoredForm.nameOf(StoredForm.keyNamed(name)).equals(name);
    }

    public DiskCopy inPresentShard() {
        return isRespelt()
                ? new DiskCopy(name, Shards.of(StoredForm.keyNamed(name).id()), version, values)
                : this;
    }
}
