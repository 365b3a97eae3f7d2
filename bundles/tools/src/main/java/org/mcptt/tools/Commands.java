package org.mcptt.tools;

import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.ServerFolders;

/** The command line of bin/mcptt. */
public final class Commands {
    private static final String USAGE = """
            usage: mcptt check [--list] [FOLDER]
                   mcptt radio USER [--server HOST:PORT] [--identity URI] [--local ADDRESS]
                                    [--token-file FILE] [--password-file FILE]

            check: checks a configuration without a server. FOLDER is an etc folder, or the mcptt folder in one;
            the default is this server's. With --list, it also prints what was understood.
            Exit status: 0 if it would load, 1 if there are errors, 2 if it could not be checked.

            radio: a terminal radio. It talks to a server that trusts its address, or with a password through a core.
            Exit status: 0 if every command succeeded. It reads these from standard input:

            """ + Handset.HELP;

    private Commands() {}

    /** Returns the exit status. */
    public static int run(List<String> arguments, PrintStream out) {
        String command = arguments.isEmpty() ? "" : arguments.get(0);
        List<String> rest = arguments.stream().skip(1).toList();
        List<String> folders =
                rest.stream().filter(argument -> !argument.equals("--list")).toList();
        boolean help = arguments.contains("--help") || arguments.contains("-h");
        if (command.equals("radio") && !help) {
            return radio(rest, out);
        }
        if (!command.equals("check")
                || folders.size() > 1
                || folders.stream().anyMatch(argument -> argument.startsWith("-"))) {
            out.println(USAGE);
            return help ? 0 : 2;
        }
        return new Check(out, rest.contains("--list"))
                .run(folders.isEmpty() ? ServerFolders.serverFolder().resolve("etc") : Path.of(folders.get(0)));
    }

    private static int radio(List<String> arguments, PrintStream out) {
        try {
            return TerminalRadio.run(RadioOptions.parse(arguments), System.in, out);
        } catch (IllegalArgumentException | FileProblem | IOException | UncheckedIOException wrong) {
            out.println("error: " + Syntax.printable(String.valueOf(wrong.getMessage())) + "; try mcptt --help");
            return 2;
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            return 1;
        }
    }
}
