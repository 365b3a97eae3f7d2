package org.mcptt.operations.view;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.operations.ControlRoom;
import org.mcptt.api.operations.Switchboard;
import org.mcptt.operations.records.Row;
import org.mcptt.operations.source.Sources;

/** The tables of the server itself. */
final class ServerViews {
    private static final List<Map.Entry<String, String>> FIGURES = List.of(
            Map.entry("signedIn", "mcptt_signed_in_clients"),
            Map.entry("calls", "mcptt_calls"),
            Map.entry("groupsInEmergency", "mcptt_groups_in_emergency"),
            Map.entry("alerts", "mcptt_emergency_alerts"),
            Map.entry("dialogs", "mcptt_dialogs"),
            Map.entry("mediaLegs", "mcptt_media_legs"),
            Map.entry("queuedEvents", "mcptt_queued_events"));

    private final Sources sources;
    private final TableQuery query;

    ServerViews(Sources sources, TableQuery query) {
        this.sources = sources;
        this.query = query;
    }

    ControlRoom.Table status() {
        List<String> errors = sources.parts().stream()
                .flatMap(part -> part.obstacles().stream())
                .distinct()
                .toList();
        Map<String, Long> readings = new HashMap<>();
        sources.parts().forEach(part -> readings.putAll(part.readings()));
        Row row = new Row()
                .with("domain", sources.switchboard().settings().domain())
                .with("ready", errors.isEmpty())
                .with("errors", errors)
                .with(
                        "warnings",
                        sources.parts().stream()
                                .flatMap(part -> part.complaints().stream())
                                .distinct()
                                .toList());
        FIGURES.forEach(figure -> row.with(figure.getKey(), readings.getOrDefault(figure.getValue(), 0L)));
        return query.of(Stream.of(row.with("time", Instant.now())));
    }

    ControlRoom.Table partners() {
        Set<String> silent = sources.switchboard().silentPartners();
        return query.of(sources.switchboard().settings().partners().stream()
                .map(partner -> new Row()
                        .with("name", partner.name())
                        .with("address", partner.address())
                        .with("answers", !silent.contains(partner.name()))
                        .with("mutualAid", partner.mutualAid())
                        .with("users", partner.users())
                        .with("groups", partner.groups())));
    }

    ControlRoom.Table routes() {
        return query.of(
                sources
                        .routes()
                        .get()
                        .orElseThrow(() -> new IllegalStateException("no router is installed"))
                        .routes()
                        .stream()
                        .map(route -> new Row()
                                .with("id", route.id())
                                .with("from", route.from())
                                .with("source", route.source())));
    }

    ControlRoom.Table policies() {
        return query.of(sources.switchboard().extensions().stream()
                .map(each -> new Row()
                        .with("kind", each.kind())
                        .with("name", each.name())
                        .with("ranking", each.ranking())
                        .with("faults", each.faults())
                        .with("complaint", each.complaint())));
    }

    ControlRoom.Table procedures() {
        return query.of(
                sources.switchboard().slices().stream(),
                each -> Stream.of(each.procedure(), each.key()),
                Comparator.comparing(Switchboard.HeldSlice::procedure).thenComparing(Switchboard.HeldSlice::key),
                each -> new Row()
                        .with("procedure", each.procedure())
                        .with("key", each.key())
                        .with("installed", each.installed())
                        .with("version", each.version())
                        .with("bytes", each.bytes())
                        .with("summary", each.summary()));
    }
}
