package org.mcptt.shell;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.apache.karaf.shell.support.completers.StringsCompleter;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.sip.Syntax;

/** Prints or exports the traced packets of a call or a user. */
@Service
@Command(scope = "mcptt", name = "trace", description = "The recent SIP and floor messages of a call or a user")
public final class ShowTrace extends ControlRoomCommand {
    @Argument(name = "subject", required = true, description = "call or user")
    @Completion(
            value = StringsCompleter.class,
            values = {"call", "user"})
    private String subject = "";

    @Argument(index = 1, name = "name", required = true, description = "A call's group or session, or a user")
    @Completion(NameCompleter.Anyone.class)
    private String name = "";

    @Option(name = "--pcap", description = "Write them to this file, which must be new")
    private String pcap = "";

    @Option(name = "--json", description = "Print JSON, with each whole message")
    private boolean json;

    @Override
    void run(ControlRoom room, PrintStream out) throws IOException {
        if (!subject.matches("call|user")) {
            throw new IllegalArgumentException("say call or user");
        }
        ControlRoom.Subject of = ControlRoom.Subject.valueOf(subject.toUpperCase(Locale.ROOT));
        if (!pcap.isEmpty()) {
            out.println("Wrote "
                    + Files.write(Path.of(pcap), room.capture(actor(), of, name), StandardOpenOption.CREATE_NEW)
                            .toAbsolutePath());
        } else if (json) {
            printJson(room.trace(of, name), out);
        } else {
            room.trace(of, name)
                    .forEach(packet -> out.printf(
                            "%.23s  %s %-40s %s%n",
                            packet.time(),
                            packet.sent() ? "to  " : "from",
                            Syntax.printable(packet.party()),
                            Syntax.printable(packet.label())));
        }
    }
}
