package org.mcptt.shell;

import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.karaf.shell.support.table.ShellTable;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.sip.Syntax;

/** Prints rows for a terminal. Control characters become spaces, so that users' text cannot move the cursor. */
final class TablePrinter {
    private static final int MAX_LISTED = 6;

    private final String domain;

    TablePrinter(ControlRoom room) {
        domain = String.valueOf(
                room.view(ControlRoom.View.STATUS, "", 1).rows().get(0).get("domain"));
    }

    /** Columns that are empty throughout are left out. */
    void print(List<Map<String, Object>> rows, PrintStream out) {
        List<String> columns = rows.stream()
                .flatMap(row -> row.keySet().stream())
                .distinct()
                .filter(column ->
                        rows.stream().anyMatch(row -> !cell(row.get(column)).isEmpty()))
                .toList();
        ShellTable table = new ShellTable();
        columns.forEach(column -> table.column(Syntax.printable(heading(column))));
        rows.forEach(row -> table.addRow()
                .addContent(columns.stream()
                        .<Object>map(column -> cell(row.get(column)))
                        .toList()));
        table.print(out);
    }

    /** Prints one row with a line for each field. */
    void printFields(Map<String, Object> row, PrintStream out) {
        row.forEach((name, value) -> (value instanceof List<?> values ? values : List.of(value))
                .forEach(each -> out.printf("%-20s %s%n", heading(name), cell(each))));
    }

    private static String heading(String column) {
        return Character.toUpperCase(column.charAt(0))
                + column.substring(1).replaceAll("([A-Z])", " $1").toLowerCase(Locale.ROOT);
    }

    private String cell(@Nullable Object value) {
        if (value instanceof List<?> values) {
            return values.stream().limit(MAX_LISTED).map(this::cell).collect(Collectors.joining(", "))
                    + (values.size() > MAX_LISTED ? " and " + (values.size() - MAX_LISTED) + " more" : "");
        }
        if (value instanceof Boolean flag) {
            return flag ? "yes" : "no";
        }
        return Syntax.printable(Objects.toString(value, ""))
                .replaceFirst("^sip:([^@]+)@" + Pattern.quote(domain) + '$', "$1");
    }
}
