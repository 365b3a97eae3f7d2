package org.mcptt.operations;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mcptt.api.operations.ControlRoom;

/** One search and limit. Rows are built only for what is shown, which keeps a view of many thousands quick. */
record Listing(String search, int limit) {
    Listing {
        search = search.strip().toLowerCase(Locale.ROOT);
    }

    <T> ControlRoom.Table of(Stream<T> all, Function<T, Stream<?>> names, Comparator<T> order, Function<T, Row> row) {
        return of(all.sorted(order), names, row);
    }

    <T> ControlRoom.Table of(Stream<T> inOrder, Function<T, Stream<?>> names, Function<T, Row> row) {
        List<T> matching = inOrder.filter(each -> search.isEmpty()
                        || names.apply(each)
                                .anyMatch(name ->
                                        name.toString().toLowerCase(Locale.ROOT).contains(search)))
                .toList();
        return new ControlRoom.Table(
                matching.stream().limit(limit).map(row).map(Row::cells).toList(), matching.size());
    }

    /** For the few rows of a small view, in their own order, searched by all that they hold. */
    ControlRoom.Table of(Stream<Row> rows) {
        return of(rows, row -> row.cells().values().stream(), row -> row);
    }
}
