package org.mcptt.operations;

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
    private static final int PATIENCE_SECONDS = 15;

    Directory directory() {
        return directories.get().orElseThrow(() -> new IllegalStateException("no directory is installed"));
    }

    DirectoryDesk desk() {
        if (directory() instanceof DirectoryDesk desk) {
            return desk;
        }
        throw new IllegalStateException("this directory cannot list or patch its groups");
    }

    /** The URI for a name that may be only a user part. */
    String uriOf(String name) {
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
    boolean holds(String id) {
        return switchboard.fellows().map(fellows -> fellows.holds(id)).orElse(true);
    }

    Optional<KeyState> stateOf(Role role, String id) {
        return fetching(() -> switchboard.stateOf(role, id));
    }

    UserState user(String id) {
        return stateOf(Role.PARTICIPATING, id).map(UserState.class::cast).orElse(UserState.EMPTY);
    }

    GroupState group(String id) {
        return stateOf(Role.CONTROLLING, id).map(GroupState.class::cast).orElse(GroupState.EMPTY);
    }

    List<String> identitiesOf(McpttId user) {
        return user(user.uri()).clients().values().stream()
                .map(client -> client.identity().uri())
                .distinct()
                .toList();
    }

    /** A running call, and the key that it belongs to. */
    record Held(Role role, String key, CallView call) {}

    List<Held> calls() {
        return Stream.of(Role.CONTROLLING, Role.PRIVATE_CALL, Role.NON_CONTROLLING)
                .flatMap(role -> switchboard.states(role).entrySet().stream()
                        .flatMap(state -> CallView.of(state.getKey(), state.getValue())
                                .map(call -> new Held(role, state.getKey(), call))
                                .stream()))
                .toList();
    }

    /** Repeats work that has to wait for a document. */
    static <T> T fetching(Supplier<T> work) {
        while (true) {
            try {
                return work.get();
            } catch (NotYetException waiting) {
                await(waiting.arrival());
            }
        }
    }

    static <T> T await(CompletionStage<T> stage) {
        try {
            return stage.toCompletableFuture().get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException failed) {
            Throwable cause = requireNonNullElse(failed.getCause(), failed);
            throw cause instanceof IllegalArgumentException refused
                    ? refused
                    : new IllegalStateException(cause.getMessage(), cause);
        } catch (TimeoutException slow) {
            throw new IllegalStateException("the server did not answer within " + PATIENCE_SECONDS + " s", slow);
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", stopping);
        }
    }
}
