package org.mcptt.runtime;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.routing.Role;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;

/** Takes a cell apart into {@link Piece}s, and puts it together again. */
final class Pieces {
    private Pieces() {}

    static String nameOf(Key key) {
        return key.role().name() + ' ' + key.id();
    }

    static Key keyNamed(String name) {
        return new Key(Role.valueOf(name.substring(0, name.indexOf(' '))), name.substring(name.indexOf(' ') + 1));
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
            out.accept(new Piece.State(with(group, Map.of(), Map.of())));
            group.affiliated().forEach((user, clients) -> out.accept(new Piece.Affiliated(user, clients)));
            group.call().ifPresent(call -> call.legs().values().forEach(leg -> out.accept(new Piece.Participant(leg))));
        } else {
            out.accept(new Piece.State(state));
        }
    }

    private static GroupState with(GroupState group, Map<McpttId, Set<ClientId>> affiliated, Map<LegId, CallLeg> legs) {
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
                                call.trunks())));
    }

    static <P extends Piece> Stream<P> all(Class<P> kind, List<Piece> pieces) {
        return pieces.stream().filter(kind::isInstance).map(kind::cast);
    }

    static Optional<KeyState> stateIn(List<Piece> pieces) {
        Map<McpttId, Set<ClientId>> affiliated = new LinkedHashMap<>();
        Map<LegId, CallLeg> legs = new LinkedHashMap<>();
        all(Piece.Affiliated.class, pieces).forEach(piece -> affiliated.put(piece.user(), piece.clients()));
        all(Piece.Participant.class, pieces)
                .forEach(piece -> legs.put(piece.leg().id(), piece.leg()));
        return all(Piece.State.class, pieces)
                .findAny()
                .map(piece -> piece.state() instanceof GroupState group
                        ? with(group, Collections.unmodifiableMap(affiliated), Collections.unmodifiableMap(legs))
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
