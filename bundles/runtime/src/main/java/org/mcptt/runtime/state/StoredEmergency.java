package org.mcptt.runtime.state;

import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.state.Declaration;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.Endpoint;
import org.mcptt.api.state.Immutable;

/** The stored values of a group's emergency state, its alerts, and the cancellations that are still being delivered. */
final class StoredEmergency {
    private StoredEmergency() {}

    /** The state alone, under the name of its urgency, or nothing while all is normal. */
    static Map<Urgency, EmergencyState> inProgress(EmergencyState state) {
        return state.urgency() == Urgency.NORMAL
                ? Map.of()
                : Map.of(
                        state.urgency(), new EmergencyState(state.urgency(), state.users(), state.expires(), Map.of()));
    }

    /** The history under an empty name, or nothing. */
    static Map<String, EmergencyState.History> history(EmergencyState state) {
        return state.past().map(history -> Map.of("", history)).orElse(Map.of());
    }

    static void writeHistory(ValueWriter out, EmergencyState.History history) {
        out.optional(history.began(), out::time);
        out.list(
                history.declared().entrySet(), entry -> out.text(entry.getKey()).time(entry.getValue()));
        out.list(
                history.cancelled().values(),
                ended -> out.text(ended.of().kind().name())
                        .text(ended.of().user())
                        .time(ended.of().since())
                        .text(ended.by())
                        .time(ended.at())
                        .optional(ended.patch(), out::text));
        out.list(history.absent(), client -> out.text(client.user()).text(client.client()));
    }

    static EmergencyState.History readHistory(ValueReader in) {
        Optional<Instant> began = in.optional(in::time);
        Map<McpttId, Instant> declared = new LinkedHashMap<>();
        in.list(() -> Map.entry(new McpttId(in.text()), in.time()))
                .forEach(entry -> declared.put(entry.getKey(), entry.getValue()));
        Map<Declaration.Subject, EmergencyState.Cancellation> cancelled = new LinkedHashMap<>();
        in.list(() -> new EmergencyState.Cancellation(
                        new Declaration(Declaration.Kind.valueOf(in.text()), new McpttId(in.text()), in.time()),
                        new McpttId(in.text()),
                        in.time(),
                        in.optional(in::text).map(GroupId::new)))
                .forEach(ended -> cancelled.put(ended.of().subject(), ended));
        return new EmergencyState.History(
                began,
                Collections.unmodifiableMap(declared),
                Collections.unmodifiableMap(cancelled),
                Immutable.setOf(in.list(() -> new Endpoint(new McpttId(in.text()), new ClientId(in.text())))));
    }

    static void writeState(ValueWriter out, EmergencyState state) {
        out.text(state.urgency().name()).texts(state.users()).optional(state.expires(), out::time);
    }

    static EmergencyState readState(ValueReader in) {
        return new EmergencyState(Urgency.valueOf(in.text()), in.texts(McpttId::new), in.optional(in::time), Map.of());
    }

    static void writeAlert(ValueWriter out, EmergencyState.Alert alert) {
        out.time(alert.raised())
                .optional(
                        alert.location(),
                        report -> out.flag(report.emergency())
                                .optional(
                                        report.coordinate(),
                                        place -> out.text(place.latitude()).text(place.longitude()))
                                .texts(report.content()));
    }

    static EmergencyState.Alert readAlert(ValueReader in) {
        return new EmergencyState.Alert(
                in.time(),
                in.optional(() -> new LocationInfo.Report(
                        Optional.empty(),
                        in.flag(),
                        in.optional(() -> new LocationInfo.Coordinate(
                                Double.parseDouble(in.text()), Double.parseDouble(in.text()))),
                        List.copyOf(in.texts(Function.identity())))),
                false);
    }
}
