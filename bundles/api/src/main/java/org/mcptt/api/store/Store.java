package org.mcptt.api.store;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/** Keeps named values for each key. What the values mean is the runtime's business. */
@ProviderType
public interface Store {
    /** Everything, by key and name. It is called once, at start-up, and may block. */
    Map<String, Map<String, byte[]>> load();

    /**
     * Applies a change whole or not at all, after every earlier one. The stage completes once it would outlive a crash.
     */
    CompletionStage<?> write(Change change);

    /**
     * A change to one key.
     *
     * @param replace whether every earlier value of the key goes first
     */
    record Change(String key, boolean replace, Map<String, byte[]> put, Set<String> remove) {
        public boolean isEmpty() {
            return !replace && put.isEmpty() && remove.isEmpty();
        }
    }
}
