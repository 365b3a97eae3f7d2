package org.mcptt.toolkit.config;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.mcptt.api.sip.Syntax;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies each new configuration, and keeps the one in force when the new one is wrong. */
public final class LastGood {
    private static final Logger LOG = LoggerFactory.getLogger(LastGood.class);
    private static final Pattern NOT_FROM_THE_FILE = Pattern.compile("(service|component|felix|osgi|org|mcptt)\\..*");

    private final String pid;
    private volatile boolean hadKeys;
    private volatile List<String> complaints = List.of();
    private volatile boolean everApplied;

    /** For etc/mcptt.server.cfg. */
    public LastGood() {
        this(Config.PID);
    }

    public LastGood(String pid) {
        this.pid = pid;
    }

    /** Whether a key was added by the container, and not written by an operator. */
    public static boolean isContainersOwn(String key) {
        return NOT_FROM_THE_FILE.matcher(key).matches();
    }

    /** The action must throw IllegalArgumentException or UncheckedIOException before it changes anything. */
    public void apply(Map<String, ?> keys, Consumer<Config> action) {
        try {
            boolean hasKeys = !keys.keySet().stream().allMatch(LastGood::isContainersOwn);
            if (hadKeys && !hasKeys && pid.equals(Config.PID)) {
                // An editor empties the file before it writes, and the defaults would move the server's sockets.
                throw new IllegalArgumentException(Config.PID + ".cfg: the file has no keys");
            }
            action.accept(new Config(pid, keys));
            hadKeys = hasKeys;
            complaints = List.of();
            everApplied = true;
        } catch (IllegalArgumentException | UncheckedIOException wrong) {
            String cause = Syntax.printable(String.valueOf(wrong.getMessage()));
            if (!complaints.contains(cause)) {
                LOG.error("{}{}", cause, everApplied ? "; the last good settings stay in force" : "");
            }
            complaints = List.of(cause);
        }
    }

    /** The fault, if no configuration has ever been applied. */
    public List<String> obstacles() {
        return everApplied ? List.of() : complaints;
    }

    /** The fault, if an earlier configuration is in force. */
    public List<String> complaints() {
        return everApplied ? complaints : List.of();
    }
}
