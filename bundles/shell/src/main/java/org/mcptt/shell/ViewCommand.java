package org.mcptt.shell;

import java.io.PrintStream;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.mcptt.api.operations.ControlRoom;

/** The commands that print a built-in view. */
public abstract class ViewCommand extends TableCommand {
    private final ControlRoom.View view;

    @Argument(name = "search", description = "Only rows that have this text in a name")
    @Completion(NameCompleter.Anyone.class)
    private String search = "";

    ViewCommand(ControlRoom.View view) {
        this.view = view;
    }

    @Override
    ControlRoom.Table read(ControlRoom room, int maxRows) {
        return room.view(view, search, maxRows);
    }

    /** The command mcptt:status. */
    @Service
    @Command(
            scope = "mcptt",
            name = "status",
            description = "Whether the server is ready, what is wrong, and how busy it is")
    public static final class Status extends ViewCommand {
        public Status() {
            super(ControlRoom.View.STATUS);
        }

        @Override
        void print(TablePrinter printer, ControlRoom.Table table, PrintStream out) {
            printer.printFields(table.rows().get(0), out);
        }
    }

    /** The command mcptt:users. */
    @Service
    @Command(
            scope = "mcptt",
            name = "users",
            description = "Users, their radios, affiliations, calls and last positions")
    public static final class Users extends ViewCommand {
        public Users() {
            super(ControlRoom.View.USERS);
        }
    }

    /** The command mcptt:groups. */
    @Service
    @Command(scope = "mcptt", name = "groups", description = "Groups, those with an emergency or a call first")
    public static final class Groups extends ViewCommand {
        public Groups() {
            super(ControlRoom.View.GROUPS);
        }
    }

    /** The command mcptt:affiliations. */
    @Service
    @Command(scope = "mcptt", name = "affiliations", description = "Which radio is affiliated to which group")
    public static final class Affiliations extends ViewCommand {
        public Affiliations() {
            super(ControlRoom.View.AFFILIATIONS);
        }
    }

    /** The command mcptt:calls. */
    @Service
    @Command(scope = "mcptt", name = "calls", description = "Running calls, and who is in them")
    public static final class Calls extends ViewCommand {
        public Calls() {
            super(ControlRoom.View.CALLS);
        }
    }

    /** The command mcptt:floors. */
    @Service
    @Command(scope = "mcptt", name = "floors", description = "Who talks in each call, and who waits")
    public static final class Floors extends ViewCommand {
        public Floors() {
            super(ControlRoom.View.FLOORS);
        }
    }

    /** The command mcptt:subscriptions. */
    @Service
    @Command(scope = "mcptt", name = "subscriptions", description = "Subscriptions to rosters and affiliations")
    public static final class Subscriptions extends ViewCommand {
        public Subscriptions() {
            super(ControlRoom.View.SUBSCRIPTIONS);
        }
    }

    /** The command mcptt:emergencies. */
    @Service
    @Command(
            scope = "mcptt",
            name = "emergencies",
            description = "Emergencies, imminent perils and alerts, with positions")
    public static final class Emergencies extends ViewCommand {
        public Emergencies() {
            super(ControlRoom.View.EMERGENCIES);
        }
    }

    /** The command mcptt:unconfirmed. */
    @Service
    @Command(
            scope = "mcptt",
            name = "unconfirmed",
            description = "Radios that have yet to confirm an emergency, an alert or a cancellation")
    public static final class Unconfirmed extends ViewCommand {
        public Unconfirmed() {
            super(ControlRoom.View.UNCONFIRMED);
        }
    }

    /** The command mcptt:partners. */
    @Service
    @Command(scope = "mcptt", name = "partners", description = "Partner systems, and whether they answer")
    public static final class Partners extends ViewCommand {
        public Partners() {
            super(ControlRoom.View.PARTNERS);
        }
    }

    /** The command mcptt:cluster. */
    @Service
    @Command(scope = "mcptt", name = "cluster", description = "The members of the cluster, and what each runs")
    public static final class Members extends ViewCommand {
        public Members() {
            super(ControlRoom.View.CLUSTER);
        }
    }

    /** The command mcptt:routes. */
    @Service
    @Command(scope = "mcptt", name = "routes", description = "The routes in force")
    public static final class Routes extends ViewCommand {
        public Routes() {
            super(ControlRoom.View.ROUTES);
        }
    }

    /** The command mcptt:policies. */
    @Service
    @Command(
            scope = "mcptt",
            name = "policies",
            description = "The policies and warning catalogues in force, in the order in which they are asked")
    public static final class Policies extends ViewCommand {
        public Policies() {
            super(ControlRoom.View.POLICIES);
        }
    }

    /** The command mcptt:procedures. */
    @Service
    @Command(scope = "mcptt", name = "procedures", description = "What the procedures of other bundles hold")
    public static final class Procedures extends ViewCommand {
        public Procedures() {
            super(ControlRoom.View.PROCEDURES);
        }
    }

    /** The command mcptt:refusals. */
    @Service
    @Command(scope = "mcptt", name = "refusals", description = "Recent refusals, and the rule behind each")
    public static final class Refusals extends ViewCommand {
        public Refusals() {
            super(ControlRoom.View.REFUSALS);
        }
    }

    /** The command mcptt:history. */
    @Service
    @Command(scope = "mcptt", name = "history", description = "Recent calls, and why they ended")
    public static final class History extends ViewCommand {
        public History() {
            super(ControlRoom.View.HISTORY);
        }
    }
}
