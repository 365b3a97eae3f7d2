package org.mcptt.runtime.management;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.SessionIdentity;
import org.mcptt.api.operations.Explanation;
import org.mcptt.api.operations.Fellows;
import org.mcptt.api.operations.Order;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.EncodedSlice;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.cell.Cells;
import org.mcptt.runtime.config.DrainTimes;
import org.mcptt.runtime.config.ServerSettings;
import org.mcptt.runtime.context.Environment;
import org.mcptt.runtime.dispatch.PartnerProbes;
import org.mcptt.runtime.replication.ClusterMember;
import org.mcptt.runtime.service.Extensions;
import org.mcptt.runtime.state.Key;

/** Shows the engine to the operator's tools, and carries their orders to its cells. */
public final class EngineSwitchboard implements Switchboard {
    private final Environment environment;
    private final Cells cells;
    private final Drain drain;
    private final PartnerProbes probes;
    private final Extensions extensions;
    private final Optional<ClusterMember> member;

    public EngineSwitchboard(
            Cells cells, Drain drain, PartnerProbes probes, Extensions extensions, Optional<ClusterMember> member) {
        this.cells = cells;
        this.drain = drain;
        this.probes = probes;
        this.extensions = extensions;
        this.member = member;
        environment = cells.environment;
    }

    @Override
    public ServerSettings settings() {
        return environment.settings().get();
    }

    @Override
    public Map<String, KeyState> states(Role role) {
        Map<String, KeyState> states = new HashMap<>();
        cells.forEachState((key, state) -> {
            if (key.procedure().equals(role.procedure())) {
                states.put(key.id(), state);
            }
        });
        return states;
    }

    @Override
    public Optional<KeyState> stateOf(Role role, String key) {
        return cells.stateAnywhere(new Key(role.procedure(), key));
    }

    @Override
    public CompletionStage<List<Watching>> subscriptions() {
        List<CompletableFuture<List<Watching>>> parts = cells.withDialogs().stream()
                .map(key -> {
                    CompletableFuture<List<Watching>> part = new CompletableFuture<>();
                    return cells.inspect(
                                    key,
                                    cell -> part.complete(cell.map(found -> found.notifier.describe(key.id()))
                                            .orElse(List.of())))
                            .thenCompose(looked -> part);
                })
                .toList();
        return CompletableFuture.allOf(parts.toArray(CompletableFuture<?>[]::new))
                .thenApply(all ->
                        parts.stream().flatMap(part -> part.join().stream()).toList());
    }

    @Override
    public Optional<Fellows> fellows() {
        return member.map(Fellows.class::cast);
    }

    @Override
    public Set<String> silentPartners() {
        return probes.silent();
    }

    @Override
    public List<Extension> extensions() {
        return extensions.describe();
    }

    @Override
    public SessionIdentity shownToRadios(SessionIdentity session) {
        return environment.sealer().seal(session, settings());
    }

    @Override
    public CompletionStage<?> order(Role role, String key, Order order) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        cells.offer(
                new Key(role.procedure(), key),
                true,
                Optional.empty(),
                cell -> cell.events.add(order, done),
                () -> done.completeExceptionally(new IllegalStateException("the server is busy")));
        return done;
    }

    @Override
    public CompletionStage<Explanation> explain(McpttId user, GroupId group, Urgency urgency) {
        CompletableFuture<Explanation> result = new CompletableFuture<>();
        cells.mailboxes.post(result, () -> {
            try {
                result.complete(new DryRun(cells, drain.filter, user).call(group, urgency));
            } catch (NotYetException waiting) {
                throw waiting;
            } catch (RuntimeException failure) {
                result.completeExceptionally(failure);
            }
        });
        return result;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The operator watches the status.
    public void drain(Optional<Duration> ordinaryCalls) {
        DrainTimes configured = settings().drainTimes();
        drain.begin(new DrainTimes(ordinaryCalls.orElse(configured.ordinary()), configured.urgent()));
    }

    @Override
    public void resume() {
        drain.cancel();
    }

    @Override
    public List<HeldSlice> slices() {
        List<HeldSlice> held = new ArrayList<>();
        cells.forEachState((key, state) -> {
            if (state instanceof EncodedSlice slice) {
                held.add(environment.services().procedures.describe(key, slice));
            }
        });
        return held;
    }

    @Override
    public <S> Map<String, S> slicesOf(String procedure, Class<S> type) {
        Map<String, S> slices = new HashMap<>();
        cells.forEachState((key, state) -> environment
                .services()
                .procedures
                .installed(key)
                .filter(handler -> key.procedure().equals(procedure))
                .ifPresent(handler -> slices.put(key.id(), type.cast(handler.decoded(state)))));
        return slices;
    }
}
