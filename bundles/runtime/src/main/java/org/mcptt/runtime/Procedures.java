package org.mcptt.runtime;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.EncodedSlice;
import org.mcptt.api.state.KeyState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The procedures that bundles have registered. While one is being replaced, its events wait for its successor. */
public final class Procedures {
    private static final Logger LOG = LoggerFactory.getLogger(Procedures.class);

    private final Services services;
    private final Cells cells;
    private final Map<String, Slot<ProcedureHandler<?>>> slots = new ConcurrentHashMap<>();
    private final List<ProcedureHandler<?>> present = new CopyOnWriteArrayList<>();
    private final Map<Procedure<?>, String> faulty = new ConcurrentHashMap<>();

    /** These stay when their procedure goes, so that a request which is sent during an update still finds its way. */
    private final Set<String> serviceNames = ConcurrentHashMap.newKeySet();

    Procedures(Services services, Cells cells) {
        this.services = services;
        this.cells = cells;
    }

    Slot<ProcedureHandler<?>> slot(String name) {
        return slots.computeIfAbsent(name, first -> services.optionalSlot("procedure " + name));
    }

    public void add(Procedure<?> procedure, int ranking) {
        ProcedureHandler<?> handler;
        try {
            handler = new ProcedureHandler<>(procedure);
        } catch (RuntimeException | LinkageError unusable) {
            faulty.put(
                    procedure,
                    "the procedure " + procedure.getClass().getName() + " cannot be used: "
                            + Syntax.printable(String.valueOf(unusable.getMessage())));
            LOG.error("{}", faulty.get(procedure), unusable);
            return;
        }
        Optional<String> name = Optional.of(handler.definition.name());
        serviceNames.addAll(handler.definition.services());
        present.add(handler);
        slot(name.get()).add(handler, ranking);
        cells.keys().stream().filter(key -> key.procedure().equals(name)).forEach(cells::review);
    }

    public void remove(Procedure<?> procedure) {
        faulty.remove(procedure);
        for (ProcedureHandler<?> handler : List.copyOf(present)) {
            if (handler.procedure.equals(procedure)) {
                present.remove(handler);
                slot(handler.definition.name()).remove(handler);
            }
        }
    }

    Optional<ProcedureHandler<?>> installed(Key key) {
        return key.procedure().map(slots::get).flatMap(Slot::peek);
    }

    /** The name of the procedure's service identity that a Request-URI has, if it has one. */
    Optional<String> serviceAt(SipUri uri, ServerSettings settings) {
        return serviceNames.isEmpty()
                ? Optional.empty()
                : Optional.of(uri.canonical())
                        .filter(own -> serviceNames.contains(own.user()) && settings.isOwnHost(own))
                        .map(SipUri::user);
    }

    /** The documents of a user or group have changed. Only the procedures that hold something of it need to know. */
    void documentChanged(ProcedureDefinition.Scope scope, String id) {
        present.stream()
                .filter(handler -> handler.definition.scope() == scope)
                .map(handler -> Key.ofProcedure(handler.definition.name(), id))
                .filter(key -> cells.stateOf(key).isPresent())
                .forEach(cells::review);
    }

    /** Tells the procedures that follow a fact which an event of a user or group has changed. */
    void stateChanged(Key key, @Nullable KeyState before, KeyState after) {
        for (ProcedureHandler<?> handler : present) {
            if (handler.definition.follows().stream().anyMatch(kind -> SharedFacts.hasChanged(kind, before, after))) {
                cells.review(Key.ofProcedure(handler.definition.name(), key.id()));
            }
        }
    }

    Switchboard.HeldSlice describe(Key key, EncodedSlice state) {
        Optional<ProcedureHandler<?>> handler = installed(key);
        String summary;
        try {
            summary = handler.map(found -> found.summaryOf(state)).orElse("");
        } catch (RuntimeException | LinkageError unreadable) {
            summary = String.valueOf(unreadable.getMessage());
        }
        return new Switchboard.HeldSlice(
                key.procedure().orElseThrow(),
                key.id(),
                handler.isPresent(),
                state.version(),
                state.whole().orElseThrow().content().length,
                summary);
    }

    Stream<String> complaints() {
        return faulty.values().stream();
    }
}
