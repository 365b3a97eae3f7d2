package org.mcptt.shell;

import java.io.PrintStream;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Explanation;
import org.mcptt.api.sip.Syntax;

/** Answers "why could this radio not call?". */
@Service
@Command(
        scope = "mcptt",
        name = "explain",
        description = "Whether a user's call to a group would go through now, and if not, why")
public final class Explain extends ControlRoomCommand {
    @Argument(name = "user", required = true, description = "The caller")
    @Completion(NameCompleter.Users.class)
    private String user = "";

    @Argument(index = 1, name = "group", required = true, description = "The group")
    @Completion(NameCompleter.Groups.class)
    private String group = "";

    @Option(name = "--emergency", description = "Ask about an emergency call")
    private boolean emergency;

    @Option(name = "--json", description = "Print JSON")
    private boolean json;

    @Override
    void run(ControlRoom room, PrintStream out) {
        Explanation explanation = room.explain(user, group, emergency ? Urgency.EMERGENCY : Urgency.NORMAL);
        if (json) {
            printJson(explanation, out);
            return;
        }
        out.println(Syntax.printable((explanation.allowed() ? "Yes. " : "No: ") + explanation.outcome()));
        if (!explanation.because().isEmpty()) {
            out.println(Syntax.printable("Because " + explanation.because()));
        }
        explanation
                .questions()
                .forEach(asked -> out.printf(
                        "  %-3s  %-26s %s%n",
                        asked.allowed() ? "yes" : "no", asked.permission(), Syntax.printable(asked.because())));
    }
}
