package org.mcptt.operations.source;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mcptt.api.directory.Directory;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.operations.DirectoryDesk;
import org.mcptt.api.operations.RouteIndex;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.api.routing.Role;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.UserState;
import org.mcptt.toolkit.mcptt.CallView;

/** The services that the control room reads and steers. Each is looked up as it is needed, since it may be replaced. */
public record Sources(
        Switchboard switchboard,
        Supplier<Optional<Directory>> directories,
        Supplier<Optional<RouteIndex>> routes,
        List<Monitored> parts) {
    private static final int TIMEOUT_SECONDS = 15;

    public Directory directory() {
        return directories.get().orElseThrow(() -> new IllegalStateException("no directory is installed"));
    }

    public DirectoryDesk editableDirectory() {
        if (directory() instanceof DirectoryDesk editable) {
            return editable;
        }
        throw new IllegalStateException("this directory cannot list or patch its groups");
    }

    /** The URI for a name that may be only a user part. */
    public String uriOf(String name) {
        String uri = name.contains(":")
                ? name
                : "sip:" + name
                        + (name.contains("@")
                                ? ""
                                : '@' + switchboard.settings().domain());
        return SipUri.tryParseIdentity(uri)
                .filter(parsed -> !parsed.user().isEmpty())
                .orElseThrow(() -> new IllegalArgumentException(
                        '"' + Syntax.printable(name) + "\" is not the name of a user or group"))
                .canonical()
                .toString();
    }

    /** In a cluster, each member lists only what it runs. */
    public boolean holds(String id) {
        return switchboard.fellows().map(fellows -> fellows.holds(id)).orElse(true);
    }

    public Optional<KeyState> stateOf(Role role, String id) {
        return retryUntilFetched(() -> switchboard.stateOf(role, id));
    }

    public UserState user(String id) {
        return stateOf(Role.PARTICIPATING, id).map(UserState.class::cast).orElse(UserState.EMPTY);
    }

    public GroupState group(String id) {
        return stateOf(Role.CONTROLLING, id).map(GroupState.class::cast).orElse(GroupState.EMPTY);
    }

    public List<String> identitiesOf(McpttId user) {
        return user(user.uri()).clients().values().stream()
                .map(client -> client.identity().uri())
                .distinct()
                .toList();
    }

    /** A running call, and the key that it belongs to. */
    public record RunningCall(Role role, String key, CallView call) {}

    public List<RunningCall> calls() {
        return Stream.of(Role.CONTROLLING, Role.PRIVATE_CALL, Role.NON_CONTROLLING)
                .flatMap(role -> switchboard.states(role).entrySet().stream()
                        .flatMap(state -> CallView.of(state.getKey(), state.getValue())
                                .map(call -> new RunningCall(role, state.getKey(), call))
                                .stream()))
                .toList();
    }

    /** Runs the work, and runs it again each time that a document it was waiting for has arrived. */
    public static <T> T retryUntilFetched(Supplier<T> work) {
        while (true) {
            try {
                return work.get();
            } catch (NotYetException waiting) {
                await(waiting.arrival());
            }
        }
    }

    public static <T> T await(CompletionStage<T> stage) {
        try {
            return stage.toCompletableFuture().get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException failed) {
            Throwable cause = requireNonNullElse(failed.getCause(), failed);
            throw cause instanceof IllegalArgumentException refused
                    ? refused
                    : new IllegalStateException(cause.getMessage(), cause);
        } catch (TimeoutException slow) {
            throw new IllegalStateException("the server did not answer within " + TIMEOUT_SECONDS + " s", slow);
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", stopping);
        }
    }
}
