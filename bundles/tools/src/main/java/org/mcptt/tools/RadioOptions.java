package org.mcptt.tools;

import java.net.InetAddress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.sip.SipUri;
import org.mcptt.toolkit.files.TextFiles;
import org.mcptt.toolkit.net.Addresses;

/** The command line of {@code mcptt radio}. Secrets come from files, since any user can read a command line. */
record RadioOptions(
        McpttId user,
        PublicIdentity identity,
        SipUri server,
        InetAddress local,
        Optional<String> token,
        Optional<String> password) {
    private static final Set<String> NAMES =
            Set.of("--server", "--identity", "--local", "--token-file", "--password-file");

    static RadioOptions parse(List<String> arguments) {
        if (arguments.size() % 2 == 0 || arguments.get(0).startsWith("-")) {
            throw new IllegalArgumentException("give a user, and a value after each option");
        }
        Map<String, String> given = new HashMap<>();
        for (int i = 1; i < arguments.size(); i += 2) {
            if (!NAMES.contains(arguments.get(i))) {
                throw new IllegalArgumentException("there is no option " + arguments.get(i));
            }
            given.put(arguments.get(i), arguments.get(i + 1));
        }
        McpttId user = new McpttId(uriOf(arguments.get(0), "mcptt.example.org"));
        return new RadioOptions(
                user,
                new PublicIdentity(uriOf(
                        given.getOrDefault(
                                "--identity", SipUri.parseIdentity(user.uri()).user()),
                        "ims.example.org")),
                SipUri.parse("sip:"
                        + given.getOrDefault("--server", "127.0.0.1:5060").replaceFirst("^sip:", "")),
                Addresses.required(given.getOrDefault("--local", "127.0.0.1")),
                Optional.ofNullable(given.get("--token-file")).map(RadioOptions::secretIn),
                Optional.ofNullable(given.get("--password-file")).map(RadioOptions::secretIn));
    }

    static String uriOf(String name, String domain) {
        return name.contains(":") ? name : "sip:" + name + (name.contains("@") ? "" : '@' + domain);
    }

    private static String secretIn(String file) {
        return TextFiles.decode(TextFiles.bytes(Path.of(file), file), file).strip();
    }
}
