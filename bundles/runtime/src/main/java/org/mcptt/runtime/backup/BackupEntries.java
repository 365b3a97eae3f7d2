package org.mcptt.runtime.backup;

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
import org.mcptt.api.state.Attendance;
import org.mcptt.api.state.Awareness;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Confirmations;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.GroupCall;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;
import org.mcptt.runtime.cell.Cell;
import org.mcptt.runtime.cell.Cells;

/** Takes a cell apart into {@link BackupEntry}s, and puts it together again. */
public final class BackupEntries {
    private BackupEntries() {}

    public static void of(Cell cell, Consumer<BackupEntry> out) {
        cell.state().ifPresent(state -> of(state, out));
        cell.dialogs
                .images()
                .forEach(leg ->
                        out.accept(new BackupEntry.Dialog(leg, Optional.ofNullable(cell.partnerLegs.get(leg.id())))));
        cell.notifier.snapshots().map(BackupEntry.Watch::new).forEach(out);
        cell.timers.deadlines().forEach((timer, deadline) -> out.accept(new BackupEntry.Timer(timer, deadline)));
        cell.acceptances.forEach((request, response) -> out.accept(new BackupEntry.Acceptance(request, response)));
    }

    public static void of(KeyState state, Consumer<BackupEntry> out) {
        if (state instanceof GroupState group) {
            out.accept(new BackupEntry.State(with(group, Map.of(), Map.of(), Map.of(), Map.of())));
            Map<McpttId, Confirmations> confirmations =
                    group.confirmations().map(BackupEntries::byUser).orElse(Map.of());
            group.affiliated()
                    .forEach((user, clients) -> out.accept(
                            new BackupEntry.Affiliated(user, clients, Optional.ofNullable(confirmations.get(user)))));
            confirmations.forEach((user, own) -> {
                if (!group.affiliated().containsKey(user)) {
                    out.accept(new BackupEntry.Affiliated(user, Set.of(), Optional.of(own)));
                }
            });
            group.call()
                    .ifPresent(
                            call -> call.legs().values().forEach(leg -> out.accept(new BackupEntry.Participant(leg))));
        } else {
            out.accept(new BackupEntry.State(state));
        }
    }

    /** One response then rewrites one user's entry, and not the whole group's. */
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
                                call.firstParticipantDue(),
                                call.addedType())),
                group.confirmations()
                        .map(all ->
                                new Confirmations(aware, attending, all.session(), all.mirrored(), all.nextRound())));
    }

    public static <P extends BackupEntry> Stream<P> all(Class<P> kind, List<BackupEntry> entries) {
        return entries.stream().filter(kind::isInstance).map(kind::cast);
    }

    public static Optional<KeyState> stateIn(List<BackupEntry> entries) {
        Map<McpttId, Set<ClientId>> affiliated = new LinkedHashMap<>();
        Map<LegId, CallLeg> legs = new LinkedHashMap<>();
        Map<Endpoint, Awareness> aware = new LinkedHashMap<>();
        Map<Endpoint, Attendance> attending = new LinkedHashMap<>();
        all(BackupEntry.Affiliated.class, entries).forEach(entry -> {
            if (!entry.clients().isEmpty()) {
                affiliated.put(entry.user(), entry.clients());
            }
            entry.confirmations().ifPresent(own -> {
                aware.putAll(own.aware());
                attending.putAll(own.attending());
            });
        });
        all(BackupEntry.Participant.class, entries)
                .forEach(entry -> legs.put(entry.leg().id(), entry.leg()));
        return all(BackupEntry.State.class, entries)
                .findAny()
                .map(entry -> entry.state() instanceof GroupState group
                        ? with(
                                group,
                                Collections.unmodifiableMap(affiliated),
                                Collections.unmodifiableMap(legs),
                                Collections.unmodifiableMap(aware),
                                Collections.unmodifiableMap(attending))
                        : entry.state());
    }

    /** Puts back the dialogs, subscriptions and timers. The caller restores the state and the unsent messages. */
    public static void restore(Cell cell, List<BackupEntry> entries, Cells cells) {
        all(BackupEntry.Dialog.class, entries).forEach(entry -> {
            cell.dialogs.restore(entry.leg());
            cells.own(entry.leg().id(), cell.key);
            entry.partner()
                    .ifPresent(partner -> cell.partnerLegs.put(entry.leg().id(), partner));
        });
        all(BackupEntry.Watch.class, entries).map(BackupEntry.Watch::snapshot).forEach(cell.notifier::restore);
        all(BackupEntry.Timer.class, entries)
                .forEach(entry -> cell.timers.start(
                        entry.timer(),
                        Duration.between(cells.environment.scheduler().now(), entry.deadline())));
    }
}
