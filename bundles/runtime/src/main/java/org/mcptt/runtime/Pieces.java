package org.mcptt.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.Attendance;
import org.mcptt.api.state.Awareness;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Confirmations;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;

/** Takes a cell apart into {@link Piece}s, and puts it together again. */
final class Pieces {
    private Pieces() {}

    static String nameOf(Key key) {
        return key.role().name() + key.procedure().map(name -> ':' + name).orElse("") + ' ' + key.id();
    }

    static Key keyNamed(String name) {
        List<String> owner = List.of(name.substring(0, name.indexOf(' ')).split(":", 2));
        return new Key(
                Role.valueOf(owner.get(0)),
                name.substring(name.indexOf(' ') + 1),
                owner.stream().skip(1).findFirst());
    }

    static void of(Cell cell, Consumer<Piece> out) {
        cell.state().ifPresent(state -> of(state, out));
        cell.dialogs
                .images()
                .forEach(leg -> out.accept(new Piece.Dialog(leg, Optional.ofNullable(cell.partnerLegs.get(leg.id())))));
        cell.notifier.pieces().forEach(out);
        cell.timers.pieces().forEach(out);
        cell.acceptances.forEach((request, response) -> out.accept(new Piece.Acceptance(request, response)));
    }

    static void of(KeyState state, Consumer<Piece> out) {
        if (state instanceof GroupState group) {
            out.accept(new Piece.State(with(group, Map.of(), Map.of(), Map.of(), Map.of())));
            Map<McpttId, Confirmations> confirmations =
                    group.confirmations().map(Pieces::byUser).orElse(Map.of());
            group.affiliated()
                    .forEach((user, clients) -> out.accept(
                            new Piece.Affiliated(user, clients, Optional.ofNullable(confirmations.get(user)))));
            confirmations.forEach((user, own) -> {
                if (!group.affiliated().containsKey(user)) {
                    out.accept(new Piece.Affiliated(user, Set.of(), Optional.of(own)));
                }
            });
            group.call().ifPresent(call -> call.legs().values().forEach(leg -> out.accept(new Piece.Participant(leg))));
        } else {
            out.accept(new Piece.State(state));
        }
    }

    /** One response then rewrites one user's piece, and not the whole group's. */
    private static Map<McpttId, Confirmations> byUser(Confirmations all) {
        Map<McpttId, Confirmations> parts = new HashMap<>();
        Function<Endpoint, Confirmations> part = client -> parts.computeIfAbsent(
                client.user(),
                first -> new Confirmations(new HashMap<>(), new HashMap<>(), "", Set.of(), Instant.EPOCH));
        all.aware().forEach((client, known) -> part.apply(client).aware().put(client, known));
        all.attending()
                .forEach((client, known) -> part.apply(client).attending().put(client, known));
        return parts;
    }

    private static GroupState with(
            GroupState group,
            Map<McpttId, Set<ClientId>> affiliated,
            Map<LegId, CallLeg> legs,
            Map<Endpoint, Awareness> aware,
            Map<Endpoint, Attendance> attending) {
        return new GroupState(
                affiliated,
                group.emergency(),
                group.call()
                        .map(call -> new GroupCall(
                                call.session(),
                                call.type(),
                                call.initiator(),
                                legs,
                                call.setup(),
                                call.roster(),
                                call.floor(),
                                call.trunks(),
                                call.gatheringUntil())),
                group.confirmations()
                        .map(all ->
                                new Confirmations(aware, attending, all.session(), all.mirrored(), all.nextRound())));
    }

    static <P extends Piece> Stream<P> all(Class<P> kind, List<Piece> pieces) {
        return pieces.stream().filter(kind::isInstance).map(kind::cast);
    }

    static Optional<KeyState> stateIn(List<Piece> pieces) {
        Map<McpttId, Set<ClientId>> affiliated = new LinkedHashMap<>();
        Map<LegId, CallLeg> legs = new LinkedHashMap<>();
        Map<Endpoint, Awareness> aware = new LinkedHashMap<>();
        Map<Endpoint, Attendance> attending = new LinkedHashMap<>();
        all(Piece.Affiliated.class, pieces).forEach(piece -> {
            if (!piece.clients().isEmpty()) {
                affiliated.put(piece.user(), piece.clients());
            }
            piece.confirmations().ifPresent(own -> {
                aware.putAll(own.aware());
                attending.putAll(own.attending());
            });
        });
        all(Piece.Participant.class, pieces)
                .forEach(piece -> legs.put(piece.leg().id(), piece.leg()));
        return all(Piece.State.class, pieces)
                .findAny()
                .map(piece -> piece.state() instanceof GroupState group
                        ? with(
                                group,
                                Collections.unmodifiableMap(affiliated),
                                Collections.unmodifiableMap(legs),
                                Collections.unmodifiableMap(aware),
                                Collections.unmodifiableMap(attending))
                        : piece.state());
    }

    /** All but the state, and what is the {@link Replica}'s. */
    static void restore(Cell cell, List<Piece> pieces, Engine engine) {
        all(Piece.Dialog.class, pieces).forEach(piece -> {
            cell.dialogs.restore(piece.leg());
            engine.cells.own(piece.leg().id(), cell.key);
            piece.partner()
                    .ifPresent(partner -> cell.partnerLegs.put(piece.leg().id(), partner));
        });
        all(Piece.Watch.class, pieces).forEach(cell.notifier::restore);
        all(Piece.Timer.class, pieces)
                .forEach(piece ->
                        cell.timers.start(piece.timer(), Duration.between(engine.scheduler.now(), piece.deadline())));
    }
}
