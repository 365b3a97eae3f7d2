package org.mcptt.shell;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.io.PrintStream;
import java.security.AccessController;
import java.security.Principal;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.security.auth.Subject;
import org.apache.karaf.shell.api.action.Action;
import org.apache.karaf.shell.api.action.lifecycle.Reference;
import org.apache.karaf.shell.support.CommandException;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.sip.Syntax;

/** A command that asks the control room, and shows its refusal without a stack trace. */
public abstract class ControlRoomCommand implements Action {
    @Reference(optional = true)
    private @Nullable ControlRoom room;

    abstract void run(ControlRoom from, PrintStream out) throws IOException;

    @Override
    public final @Nullable Object execute() throws CommandException {
        if (room == null) {
            throw new CommandException("the MCPTT server is not running");
        }
        try {
            run(room, System.out);
        } catch (IllegalArgumentException | IllegalStateException | IOException refused) {
            throw new CommandException(Syntax.printable(
                    refused instanceof IOException ? refused.toString() : String.valueOf(refused.getMessage())));
        }
        return null;
    }

    /** Who is at the shell, for the audit record. */
    @SuppressWarnings("removal") // Karaf 4.4 passes its user in no other way.
    static String actor() {
        return "shell:"
                + Stream.ofNullable(Subject.getSubject(AccessController.getContext()))
                        .flatMap(subject -> subject.getPrincipals().stream())
                        .filter(principal ->
                                principal.getClass().getSimpleName().equals("UserPrincipal"))
                        .map(Principal::getName)
                        .findFirst()
                        .orElse("unknown");
    }

    /** JSON leaves the C1 controls as they are, and a terminal would obey them. */
    static void printJson(Object value, PrintStream out) {
        out.println(Pattern.compile("[\\x7F-\\x9F]")
                .matcher(new GsonBuilder()
                        .setPrettyPrinting()
                        .disableHtmlEscaping()
                        .create()
                        .toJson(value))
                .replaceAll(
                        control -> "\\\\u%04x".formatted((int) control.group().charAt(0))));
    }
}
