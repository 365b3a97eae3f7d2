package org.mcptt.operations.records;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.LocationInfo;

/** Builds a row of a table, or a record. Anything that is no number, flag or list becomes text. */
public final class Row {
    private final Map<String, Object> cells = new LinkedHashMap<>();

    public Row with(String name, @Nullable Object value) {
        cells.put(name, plain(value));
        return this;
    }

    private static Object plain(@Nullable Object value) {
        if (value instanceof Optional<?> optional) {
            return plain(optional.orElse(null));
        }
        if (value instanceof Collection<?> values) {
            return values.stream().map(Row::plain).toList();
        }
        if (value instanceof Enum<?> constant) {
            return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
        if (value instanceof Instant time) {
            return time.truncatedTo(ChronoUnit.MILLIS).toString();
        }
        if (value instanceof Integer || value instanceof Long || value instanceof Boolean) {
            return value;
        }
        // JSON has no way to write an infinite number or NaN.
        return value instanceof Number number && Double.isFinite(number.doubleValue())
                ? (Object) number.doubleValue()
                : Objects.toString(value, "");
    }

    /** Adds latitude and longitude, to about a metre, or leaves them empty. */
    public Row at(Optional<LocationInfo.Report> location) {
        Optional<LocationInfo.Coordinate> place = location.flatMap(LocationInfo.Report::coordinate);
        return with("latitude", place.map(known -> Math.round(known.latitude() * 1e5) / 1e5))
                .with("longitude", place.map(known -> Math.round(known.longitude() * 1e5) / 1e5));
    }

    public Map<String, Object> cells() {
        return cells;
    }
}
