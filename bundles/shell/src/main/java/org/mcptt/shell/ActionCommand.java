package org.mcptt.shell;

import java.io.PrintStream;
import java.util.List;
import java.util.stream.Stream;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.mcptt.api.operations.ControlRoom;

/** The commands that act on the server. */
public abstract class ActionCommand extends ControlRoomCommand {
    private final ControlRoom.Operation operation;

    ActionCommand(ControlRoom.Operation operation) {
        this.operation = operation;
    }

    abstract Stream<String> arguments();

    @Override
    void run(ControlRoom room, PrintStream out) {
        out.println(room.act(
                actor(),
                operation,
                arguments().filter(given -> !given.isEmpty()).toList()));
    }

    /** The command mcptt:end-call. */
    @Service
    @Command(scope = "mcptt", name = "end-call", description = "Ends a call for everyone in it")
    public static final class EndCall extends ActionCommand {
        @Argument(name = "call", description = "A group, or a session", required = true)
        @Completion(NameCompleter.Calls.class)
        private String call = "";

        public EndCall() {
            super(ControlRoom.Operation.END_CALL);
        }

        @Override
        Stream<String> arguments() {
            return Stream.of(call);
        }
    }

    /** The command mcptt:revoke-floor. */
    @Service
    @Command(scope = "mcptt", name = "revoke-floor", description = "Takes the floor from the talker")
    public static final class RevokeFloor extends ActionCommand {
        @Argument(name = "call", description = "A group, or a session", required = true)
        @Completion(NameCompleter.Calls.class)
        private String call = "";

        public RevokeFloor() {
            super(ControlRoom.Operation.REVOKE_FLOOR);
        }

        @Override
        Stream<String> arguments() {
            return Stream.of(call);
        }
    }

    /** The command mcptt:cancel-emergency. */
    @Service
    @Command(
            scope = "mcptt",
            name = "cancel-emergency",
            description = "Cancels a group's emergency state and alerts, or one user's alert")
    public static final class CancelEmergency extends ActionCommand {
        @Argument(name = "target", description = "A group, or a private call's session", required = true)
        @Completion(NameCompleter.Groups.class)
        private String target = "";

        @Argument(index = 1, name = "user", description = "The user whose alert alone is to go")
        @Completion(NameCompleter.Users.class)
        private String user = "";

        public CancelEmergency() {
            super(ControlRoom.Operation.CANCEL_EMERGENCY);
        }

        @Override
        Stream<String> arguments() {
            return Stream.of(target, user);
        }
    }

    /** The command mcptt:patch. */
    @Service
    @Command(scope = "mcptt", name = "patch", description = "Patches groups into a temporary group")
    public static final class Patch extends ActionCommand {
        @Argument(name = "temporary", description = "A new group ID", required = true)
        private String temporary = "";

        @Argument(index = 1, name = "groups", description = "Its constituents", required = true, multiValued = true)
        @Completion(NameCompleter.Groups.class)
        private List<String> groups = List.of();

        public Patch() {
            super(ControlRoom.Operation.PATCH);
        }

        @Override
        Stream<String> arguments() {
            return Stream.concat(Stream.of(temporary), groups.stream());
        }
    }

    /** The command mcptt:unpatch. */
    @Service
    @Command(scope = "mcptt", name = "unpatch", description = "Undoes a patch")
    public static final class Unpatch extends ActionCommand {
        @Argument(name = "temporary", description = "The temporary group", required = true)
        @Completion(NameCompleter.Groups.class)
        private String temporary = "";

        public Unpatch() {
            super(ControlRoom.Operation.UNPATCH);
        }

        @Override
        Stream<String> arguments() {
            return Stream.of(temporary);
        }
    }

    /** The command mcptt:drain. */
    @Service
    @Command(
            scope = "mcptt",
            name = "drain",
            description = "Takes only emergency calls from now on, and ends the others at a deadline")
    public static final class Drain extends ActionCommand {
        @Argument(name = "seconds", description = "How long calls may go on; drain.seconds by default")
        private String seconds = "";

        public Drain() {
            super(ControlRoom.Operation.DRAIN);
        }

        @Override
        Stream<String> arguments() {
            return Stream.of(seconds);
        }
    }

    /** The command mcptt:resume. */
    @Service
    @Command(scope = "mcptt", name = "resume", description = "Takes calls again after a drain")
    public static final class Resume extends ActionCommand {
        public Resume() {
            super(ControlRoom.Operation.RESUME);
        }

        @Override
        Stream<String> arguments() {
            return Stream.empty();
        }
    }
}
