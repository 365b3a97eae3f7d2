package org.mcptt.api.state;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Changed copies of the ordered, unmodifiable collections that state is made of. */
public final class Immutable {
    private Immutable() {}

    public static <K, V> Map<K, V> with(Map<K, V> map, K key, V value) {
        if (value.equals(map.get(key))) {
            return map;
        }
        Map<K, V> copy = new LinkedHashMap<>(map);
        copy.put(key, value);
        return sealed(copy);
    }

    public static <K, V> Map<K, V> without(Map<K, V> map, K key) {
        if (!map.containsKey(key)) {
            return map;
        }
        Map<K, V> copy = new LinkedHashMap<>(map);
        copy.remove(key);
        return sealed(copy);
    }

    public static <E> Set<E> with(Set<E> set, E element) {
        Set<E> copy = new LinkedHashSet<>(set);
        return copy.add(element) ? sealed(copy) : set;
    }

    public static <E> Set<E> without(Set<E> set, E element) {
        Set<E> copy = new LinkedHashSet<>(set);
        return copy.remove(element) ? sealed(copy) : set;
    }

    public static <E> Set<E> setOf(Collection<E> elements) {
        return sealed(new LinkedHashSet<>(elements));
    }

    /** Most have one element or none, which takes a tenth of the memory and has no order to keep. */
    private static <K, V> Map<K, V> sealed(Map<K, V> map) {
        return map.size() < 2 ? Map.copyOf(map) : Collections.unmodifiableMap(map);
    }

    private static <E> Set<E> sealed(Set<E> set) {
        return set.size() < 2 ? Set.copyOf(set) : Collections.unmodifiableSet(set);
    }
}
