package org.mcptt.runtime;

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
import org.mcptt.api.function.Settings;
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

/** Shows the engine to the operator's tools, and carries their orders to its cells. */
public class EngineSwitchboard implements Switchboard {
    private final Engine engine;

    public EngineSwitchboard(Engine engine) {
        this.engine = engine;
    }

    @Override
    public Settings settings() {
        return engine.settings();
    }

    @Override
    public Map<String, KeyState> states(Role role) {
        Map<String, KeyState> states = new HashMap<>();
        engine.cells.forEachState((key, state) -> {
            if (key.role() == role) {
                states.put(key.id(), state);
            }
        });
        return states;
    }

    @Override
    public Optional<KeyState> stateOf(Role role, String key) {
        return engine.cells.stateAnywhere(new Key(role, key));
    }

    @Override
    public CompletionStage<List<Watching>> subscriptions() {
        List<CompletableFuture<List<Watching>>> parts = engine.cells.withDialogs().stream()
                .map(key -> {
                    CompletableFuture<List<Watching>> part = new CompletableFuture<>();
                    return engine.cells
                            .inspect(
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
        return engine.node().map(Fellows.class::cast);
    }

    @Override
    public Set<String> silentPartners() {
        return engine.probes.silent();
    }

    @Override
    public List<Extension> extensions() {
        return engine.extensions.describe();
    }

    @Override
    public SessionIdentity shownToRadios(SessionIdentity session) {
        return engine.sealer.seal(session, engine.settings());
    }

    @Override
    public CompletionStage<?> order(Role role, String key, Order order) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        engine.cells.offer(
                new Key(role, key),
                true,
                Optional.empty(),
                cell -> cell.instruct(order, done),
                () -> done.completeExceptionally(new IllegalStateException("the server is busy")));
        return done;
    }

    @Override
    public CompletionStage<Explanation> explain(McpttId user, GroupId group, Urgency urgency) {
        CompletableFuture<Explanation> result = new CompletableFuture<>();
        engine.mailboxes.post(result, () -> {
            try {
                result.complete(new Trial(engine, user).call(group, urgency));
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
        Drain.Times configured = engine.settings().drainTimes();
        engine.drain.begin(new Drain.Times(ordinaryCalls.orElse(configured.ordinary()), configured.urgent()));
    }

    @Override
    public void resume() {
        engine.drain.cancel();
    }

    @Override
    public List<HeldSlice> slices() {
        List<HeldSlice> held = new ArrayList<>();
        engine.cells.forEachState((key, state) -> {
            if (state instanceof EncodedSlice slice) {
                held.add(engine.procedures.describe(key, slice));
            }
        });
        return held;
    }

    @Override
    public <S> Map<String, S> slicesOf(String procedure, Class<S> type) {
        Map<String, S> slices = new HashMap<>();
        engine.cells.forEachState((key, state) -> engine.procedures
                .installed(key)
                .filter(handler -> handler.definition.name().equals(procedure))
                .ifPresent(handler -> slices.put(key.id(), type.cast(handler.decoded(state)))));
        return slices;
    }
}
