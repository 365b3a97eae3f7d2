package org.mcptt.operations.view;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.operations.records.Row;

/** One search and limit. Rows are built only for what is shown, which keeps a view of many thousands quick. */
public record TableQuery(String search, int limit) {
    public TableQuery {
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

    /** Searches every cell of rows that are built already, and keeps their order. */
    public ControlRoom.Table of(Stream<Row> rows) {
        return of(rows, row -> row.cells().values().stream(), row -> row);
    }
}
