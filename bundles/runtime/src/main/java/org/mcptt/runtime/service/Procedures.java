package org.mcptt.runtime.service;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.function.NotYetException;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.api.procedure.Facts;
import org.mcptt.api.procedure.Procedure;
import org.mcptt.api.procedure.ProcedureDefinition;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.EncodedSlice;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.config.ServerSettings;
import org.mcptt.runtime.mailbox.Scheduler;
import org.mcptt.runtime.state.Key;
import org.mcptt.runtime.state.SharedFacts;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The procedures that bundles have registered. While one is being replaced, its events wait for its successor. */
public final class Procedures {
    private static final Logger LOG = LoggerFactory.getLogger(Procedures.class);

    private final Function<String, Slot<ProcedureHandler<?>>> newSlot;

    private final Scheduler scheduler;
    private final Map<String, Slot<ProcedureHandler<?>>> slots = new ConcurrentHashMap<>();
    private final List<ProcedureHandler<?>> present = new CopyOnWriteArrayList<>();
    private final Map<Procedure<?>, String> faulty = new ConcurrentHashMap<>();

    /** These stay when their procedure goes, so that a request which is sent during an update still finds its way. */
    private final Set<String> serviceNames = ConcurrentHashMap.newKeySet();

    private volatile Predicate<String> expected = name -> true;
    private volatile Consumer<String> onArrival = name -> {};

    Procedures(Function<String, Slot<ProcedureHandler<?>>> newSlot, Scheduler scheduler) {
        this.scheduler = scheduler;
        this.newSlot = newSlot;
        SharedSlice.ALL.forEach(shared -> slot(shared.procedure()));
    }

    /** Says which procedures have a bundle on this server, whether or not it is running. */
    public void expect(Predicate<String> names) {
        expected = names;
    }

    /** The listener is told the name of each procedure that is added. */
    public void watch(Consumer<String> listener) {
        onArrival = listener;
    }

    /** Whether the procedure of a shared slice belongs on this server. A site may run each on a server of its own. */
    public boolean belongsHere(String name) {
        return expected.test(name) || slot(name).peek().isPresent();
    }

    /**
     * Whether a key can be given an event that it could do without. A procedure that has gone is reviewed when it is
     * back.
     */
    public boolean runs(Key key) {
        return key.isShared() ? belongsHere(key.procedure()) : installed(key).isPresent();
    }

    /** It throws {@link NotYetException} while the procedure is being replaced. */
    public ProcedureHandler<?> require(String name) {
        return slot(name).require();
    }

    /**
     * What is missing of the shared slices' procedures. One that does not belong here is not missed, unless none does.
     */
    Stream<String> absences() {
        List<String> names =
                SharedSlice.ALL.stream().map(SharedSlice::procedure).toList();
        boolean any = names.stream().anyMatch(this::belongsHere);
        return names.stream().filter(name -> !any || belongsHere(name)).flatMap(name -> slot(name).absence().stream());
    }

    private Slot<ProcedureHandler<?>> slot(String name) {
        return slots.computeIfAbsent(
                name,
                first -> newSlot.apply(
                        SharedSlice.ownedBy(name).isPresent()
                                ? name.replace('-', ' ') + " function"
                                : "procedure " + name));
    }

    void add(Procedure<?> procedure, Map<String, Object> properties) {
        ProcedureHandler<?> handler;
        try {
            handler = new ProcedureHandler<>(procedure, properties, scheduler);
        } catch (RuntimeException | LinkageError unusable) {
            faulty.put(
                    procedure,
                    "the procedure " + procedure.getClass().getName() + " cannot be used: "
                            + Syntax.printable(String.valueOf(unusable.getMessage())));
            LOG.error("{}", faulty.get(procedure), unusable);
            return;
        }
        String name = handler.definition.name();
        serviceNames.addAll(handler.definition.services());
        present.add(handler);
        slot(name).add(handler, Extensions.ranking(properties));
        onArrival.accept(name);
    }

    public void remove(Procedure<?> procedure) {
        faulty.remove(procedure);
        for (ProcedureHandler<?> handler : List.copyOf(present)) {
            if (handler.procedure.equals(procedure)) {
                present.remove(handler);
                slot(handler.definition.name()).remove(handler);
                handler.guard.close();
            }
        }
    }

    public Optional<ProcedureHandler<?>> installed(Key key) {
        return Optional.ofNullable(slots.get(key.procedure())).flatMap(Slot::peek);
    }

    /** The name of the procedure's service identity that a Request-URI has, if it has one. */
    public Optional<String> serviceAt(SipUri uri, ServerSettings settings) {
        return serviceNames.isEmpty()
                ? Optional.empty()
                : Optional.of(uri.canonical())
                        .filter(own -> serviceNames.contains(own.user()) && settings.isOwnHost(own))
                        .map(SipUri::user);
    }

    /** The names of the installed procedures whose keys are of one kind. */
    public Stream<String> withScope(ProcedureDefinition.Scope scope) {
        return present.stream()
                .map(handler -> handler.definition)
                .filter(each -> each.scope() == scope)
                .map(ProcedureDefinition::name);
    }

    /** Names each procedure that follows a fact which differs between two states. */
    public void forEachFollower(@Nullable KeyState before, KeyState after, Consumer<String> action) {
        for (ProcedureHandler<?> handler : present) {
            for (Facts.Kind kind : handler.definition.follows()) {
                if (SharedFacts.hasChanged(kind, before, after)) {
                    action.accept(handler.definition.name());
                    break;
                }
            }
        }
    }

    public Switchboard.HeldSlice describe(Key key, EncodedSlice state) {
        Optional<ProcedureHandler<?>> handler = installed(key);
        String summary;
        try {
            summary = handler.map(found -> found.summaryOf(state)).orElse("");
        } catch (NotYetException busy) {
            summary = "the procedure is busy";
        } catch (RuntimeException | LinkageError unreadable) {
            summary = String.valueOf(unreadable.getMessage());
        }
        return new Switchboard.HeldSlice(
                key.procedure(),
                key.id(),
                handler.isPresent(),
                state.version(),
                state.whole().orElseThrow().content().length,
                summary);
    }

    public Stream<String> complaints() {
        return Stream.concat(
                faulty.values().stream(), present.stream().flatMap(handler -> handler.guard.complaint().stream()));
    }
}
