package org.mcptt.shell;

import java.io.PrintStream;
import org.apache.karaf.shell.api.action.Option;
import org.mcptt.api.operations.ControlRoom;

/** A command that prints a table, as text or as JSON. */
public abstract class TableCommand extends ControlRoomCommand {
    @Option(name = "--json", description = "Print JSON")
    private boolean json;

    @Option(name = "--limit", description = "The most rows to print")
    private int limit = 200;

    abstract ControlRoom.Table read(ControlRoom room, int maxRows);

    void print(TablePrinter printer, ControlRoom.Table table, PrintStream out) {
        printer.print(table.rows(), out);
    }

    @Override
    final void run(ControlRoom room, PrintStream out) {
        if (limit < 1) {
            throw new IllegalArgumentException("--limit must be at least 1");
        }
        ControlRoom.Table table = read(room, limit);
        if (json) {
            printJson(table, out);
        } else if (table.rows().isEmpty()) {
            out.println("None.");
        } else {
            print(new TablePrinter(room), table, out);
            if (table.total() > table.rows().size()) {
                out.println(limit + " of " + table.total() + " are shown. Search, or raise --limit.");
            }
        }
    }
}
