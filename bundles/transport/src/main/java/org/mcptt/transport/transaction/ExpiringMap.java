package org.mcptt.transport.transaction;

import io.netty.channel.EventLoop;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A map whose entries go after a fixed time, or once it is full. It runs on the event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // The sweep ends with the loop.
final class ExpiringMap<V> {
    /** The lifetime of a transaction, which is 64 times timer T1. */
    static final int TRANSACTION_SECONDS = 32;

    private static final int MAX_ENTRIES = 250_000;

    private record Entry<V>(V value, long second) {}

    private final Map<String, Entry<V>> entries = new LinkedHashMap<>() {
        @Override
        protected boolean removeEldestEntry(Map.Entry<String, ExpiringMap.Entry<V>> eldest) {
            return size() > MAX_ENTRIES;
        }
    };
    private long second;

    ExpiringMap(EventLoop loop, int seconds) {
        loop.scheduleAtFixedRate(
                () -> {
                    second++;
                    for (Iterator<Entry<V>> oldest = entries.values().iterator();
                            oldest.hasNext() && oldest.next().second() + seconds < second; ) {
                        oldest.remove();
                    }
                },
                1,
                1,
                TimeUnit.SECONDS);
    }

    void put(String key, V value) {
        entries.put(key, new Entry<>(value, second));
    }

    void remove(String key) {
        entries.remove(key);
    }

    @Nullable
    V get(String key) {
        Entry<V> entry = entries.get(key);
        return entry == null ? null : entry.value();
    }

    Stream<V> values() {
        return entries.values().stream().map(Entry::value);
    }
}
