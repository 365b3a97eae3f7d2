package org.mcptt.api.sip;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;

/**
 * Remembers what recent texts parsed to, since each message's few addresses are read many times on its way. Entries are
 * immutable, so threads may race for a slot.
 */
final class Parsed<V> {
    private static final int SLOTS = 4096;
    private static final int MAX_TEXT = 256;

    private record Entry<V>(String text, V value) {}

    private final AtomicReferenceArray<Entry<V>> slots = new AtomicReferenceArray<>(SLOTS);
    private final Function<String, V> parser;

    Parsed(Function<String, V> parser) {
        this.parser = parser;
    }

    V of(String text) {
        int slot = text.hashCode() & (SLOTS - 1);
        Entry<V> known = slots.getAcquire(slot);
        if (known != null && known.text().equals(text)) {
            return known.value();
        }
        V value = parser.apply(text);
        if (text.length() <= MAX_TEXT) {
            slots.setRelease(slot, new Entry<>(text, value));
        }
        return value;
    }
}
