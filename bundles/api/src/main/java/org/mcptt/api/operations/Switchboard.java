package org.mcptt.api.operations;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.Settings;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.Subscription;
import org.osgi.annotation.versioning.ProviderType;

/** The runtime, as the operator's tools see it. What it says of a key is as of that key's last event. */
@ProviderType
public interface Switchboard {
    Settings settings();

    Map<String, KeyState> states(Role role);

    /** It throws {@link org.mcptt.api.function.NotYetException} while it asks another member. */
    Optional<KeyState> stateOf(Role role, String key);

    CompletionStage<List<Watching>> subscriptions();

    /** The names of the partners that do not answer. */
    Set<String> silentPartners();

    /** The policies, then the warning catalogues, each in the order in which they are asked. */
    List<Extension> extensions();

    /** The identity under which radios know a session. */
    SessionIdentity shownToRadios(SessionIdentity session);

    /** The stage completes once the order has been carried out and stored. */
    CompletionStage<?> order(Role role, String key, Order order);

    /** Runs a call through the routes, functions and policies in force, and does nothing that they ask. */
    CompletionStage<Explanation> explain(McpttId user, GroupId group, Urgency urgency);

    /**
     * Empty unless this server is a member of a cluster. All else here then speaks of the keys that this member runs.
     */
    Optional<Fellows> fellows();

    /** Begins to drain, with the configured time for ordinary calls or another. */
    void drain(Optional<Duration> ordinaryCalls);

    void resume();

    /** Every slice of the procedures that bundles have registered, also of those that have gone. */
    default List<HeldSlice> slices() {
        return List.of();
    }

    /** The slices of one procedure by their keys, as the procedure's own type. Empty while it is not installed. */
    default <S> Map<String, S> slicesOf(String procedure, Class<S> type) {
        return Map.of();
    }

    /** One procedure's state for one key. */
    record HeldSlice(String procedure, String key, boolean installed, int version, int bytes, String summary) {}

    /** A subscription, and the user or group that it is to. */
    record Watching(String key, Subscription subscription, Duration remaining) {}

    /** A policy or a warning catalogue. */
    record Extension(String kind, String name, int ranking, long faults, Optional<String> complaint) {}
}
