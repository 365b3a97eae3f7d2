package org.mcptt.testkit;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.mcptt.api.store.Store;

/** A store that a test can slow down or break. */
public final class MemoryStore implements Store {
    public final Map<String, Map<String, byte[]>> kept = new LinkedHashMap<>();
    public boolean full;
    public boolean slow;

    private final Deque<Runnable> waiting = new ArrayDeque<>();

    @Override
    public Map<String, Map<String, byte[]>> load() {
        return kept;
    }

    @Override
    public CompletionStage<?> write(Change change) {
        if (full) {
            return CompletableFuture.failedFuture(new IOException("No space left on device"));
        }
        CompletableFuture<Boolean> stored = new CompletableFuture<>();
        waiting.add(() -> {
            apply(change, kept);
            stored.complete(true);
        });
        if (!slow) {
            catchUp();
        }
        return stored;
    }

    public void catchUp() {
        slow = false;
        while (!waiting.isEmpty()) {
            waiting.remove().run();
        }
    }

    public static void apply(Change change, Map<String, Map<String, byte[]>> keys) {
        Map<String, byte[]> values =
                new LinkedHashMap<>(change.replace() ? Map.of() : keys.getOrDefault(change.key(), Map.of()));
        values.keySet().removeAll(change.remove());
        values.putAll(change.put());
        keys.compute(change.key(), (key, old) -> values.isEmpty() ? null : values);
    }
}
