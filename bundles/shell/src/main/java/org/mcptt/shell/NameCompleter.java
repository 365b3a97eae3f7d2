package org.mcptt.shell;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.apache.karaf.shell.api.action.lifecycle.Reference;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.apache.karaf.shell.api.console.CommandLine;
import org.apache.karaf.shell.api.console.Completer;
import org.apache.karaf.shell.api.console.Session;
import org.apache.karaf.shell.support.completers.StringsCompleter;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.operations.ControlRoom;

/** Completes names from views. Those of the server's own domain go by their user parts. */
public abstract class NameCompleter implements Completer {
    private static final int MAX_CANDIDATES = 500;

    private static final List<String> COLUMNS = List.of("user", "group", "target", "session");

    private final List<ControlRoom.View> views;

    @Reference(optional = true)
    private @Nullable ControlRoom room;

    NameCompleter(ControlRoom.View... views) {
        this.views = List.of(views);
    }

    @Override
    public int complete(Session session, CommandLine line, List<String> candidates) {
        ControlRoom known = room;
        if (known == null) {
            return -1;
        }
        String typed = requireNonNullElse(line.getCursorArgument(), "");
        String own =
                "@" + known.view(ControlRoom.View.STATUS, "", 1).rows().get(0).get("domain");
        return new StringsCompleter(views.stream()
                        .flatMap(view -> known.view(view, typed, MAX_CANDIDATES).rows().stream())
                        .flatMap(row -> COLUMNS.stream()
                                .filter(column -> !row.containsKey("group") || column.equals("group"))
                                .filter(row::containsKey)
                                .map(row::get))
                        .map(String::valueOf)
                        .map(name -> name.startsWith("sip:") && name.endsWith(own) && !typed.contains(":")
                                ? name.substring("sip:".length(), name.length() - own.length())
                                : name)
                        .filter(name -> name.startsWith(typed))
                        .toList())
                .complete(session, line, candidates);
    }

    /** Users. */
    @Service
    public static final class Users extends NameCompleter {
        public Users() {
            super(ControlRoom.View.USERS);
        }
    }

    /** Groups. */
    @Service
    public static final class Groups extends NameCompleter {
        public Groups() {
            super(ControlRoom.View.GROUPS);
        }
    }

    /** Running calls, by group or session. */
    @Service
    public static final class Calls extends NameCompleter {
        public Calls() {
            super(ControlRoom.View.CALLS);
        }
    }

    /** Users and groups. */
    @Service
    public static final class Anyone extends NameCompleter {
        public Anyone() {
            super(ControlRoom.View.USERS, ControlRoom.View.GROUPS);
        }
    }
}
