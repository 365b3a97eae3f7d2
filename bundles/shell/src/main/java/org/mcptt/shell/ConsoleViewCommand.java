package org.mcptt.shell;

import java.util.List;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Reference;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.apache.karaf.shell.api.console.CommandLine;
import org.apache.karaf.shell.api.console.Completer;
import org.apache.karaf.shell.api.console.Session;
import org.apache.karaf.shell.support.completers.StringsCompleter;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.operations.ControlRoom;

/** The command mcptt:view. */
@Service
@Command(scope = "mcptt", name = "view", description = "Lists the tables that bundles bring, or prints one of them")
public final class ConsoleViewCommand extends TableCommand {
    @Argument(name = "name", description = "The view to print")
    @Completion(ViewNames.class)
    private String name = "";

    @Argument(index = 1, name = "search", description = "Only rows that have this text in a cell")
    @Completion(NameCompleter.Anyone.class)
    private String search = "";

    @Override
    ControlRoom.Table read(ControlRoom room, int maxRows) {
        return name.isEmpty() ? room.consoleViews() : room.consoleView(name, search, maxRows);
    }

    /** Completes the names of the views. */
    @Service
    public static final class ViewNames implements Completer {
        @Reference(optional = true)
        private @Nullable ControlRoom room;

        @Override
        public int complete(Session session, CommandLine line, List<String> candidates) {
            ControlRoom known = room;
            if (known == null) {
                return -1;
            }
            return new StringsCompleter(known.consoleViews().rows().stream()
                            .map(row -> String.valueOf(row.get("name")))
                            .toList())
                    .complete(session, line, candidates);
        }
    }
}
