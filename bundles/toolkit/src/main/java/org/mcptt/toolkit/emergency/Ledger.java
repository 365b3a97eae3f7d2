package org.mcptt.toolkit.emergency;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.mcptt.api.state.Endpoint;

/** A record for each client, changed many times in one event and copied at most once. A blank record takes no room. */
public final class Ledger<R> {
    private final R blank;
    private final Map<Endpoint, R> original;
    private Map<Endpoint, R> records;
    private boolean copied;

    public Ledger(Map<Endpoint, R> records, R blank) {
        this.original = records;
        this.records = records;
        this.blank = blank;
    }

    public R get(Endpoint endpoint) {
        return records.getOrDefault(endpoint, blank);
    }

    public void put(Endpoint endpoint, R record) {
        if (record.equals(get(endpoint))) {
            return;
        }
        if (!copied) {
            records = new LinkedHashMap<>(records);
            copied = true;
        }
        if (record.equals(blank)) {
            records.remove(endpoint);
        } else {
            records.put(endpoint, record);
        }
    }

    public void change(Endpoint endpoint, UnaryOperator<R> how) {
        put(endpoint, how.apply(get(endpoint)));
    }

    public boolean isEmpty() {
        return records.isEmpty();
    }

    /** A copy, so that records may be changed while it is walked. */
    public List<Endpoint> endpoints() {
        return new ArrayList<>(records.keySet());
    }

    public Map<Endpoint, R> toMap() {
        return copied ? Collections.unmodifiableMap(records) : original;
    }
}
